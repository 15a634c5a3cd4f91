"""From a path or bytes to sheets. The kind of file is told by its contents, never by its name."""

import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any, NoReturn, TypeAlias

from cvdash.scenario.errors import show
from cvdash.surveys.errors import OverLimitError, SurveyError
from cvdash.surveys.formats import delimited
from cvdash.surveys.formats.grid import Grid
from cvdash.surveys.options import MEGABYTE, Limits

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_OTHER_FILES = {
    "a PDF": (b"%PDF",),
    "an image": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"),
    "a compressed archive": (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ"),
    "a word processor's document": (b"{\\rtf",),
}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_MOST_PARTS = 5000


def _size(count: int) -> str:
    return f"{count / MEGABYTE:g} MB"


def too_large(most: int) -> str:
    return f"The file is over the limit of {_size(most)}. Save only the columns you need."


def _contents(source: Source, most: int) -> bytes:
    data: bytes | str
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                data = file.read(most + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", "it is no file's name")
            raise SurveyError("file", f"Cannot read {show(str(source))}: {cause}.") from None
    else:
        data = source.read(most + 1)
    data = data.encode(errors="replace") if isinstance(data, str) else data
    if len(data) > most:
        raise OverLimitError(too_large(most))
    return data


def _refuse_size(limit: str, limits: Limits) -> NoReturn:
    most = f"{limits.cells:,} cells" if limit == "cells" else _size(limits.unpacked_bytes)
    raise OverLimitError(f"The file unpacks to more than the limit of {most}. Save only the columns you need.")


def _check_archive(data: bytes, limits: Limits) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            size = sum(part.file_size for part in parts)
            known = len(parts) <= _MOST_PARTS and not _WORKBOOK_PARTS.isdisjoint(archive.namelist())
            usual = all(part.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts)
            # A part that understates its size is cut there, and so fails its checksum.
            sound = known and usual and size <= limits.unpacked_bytes and archive.testzip() is None
    except Exception:
        raise SurveyError("file", "The file is a damaged or incomplete workbook. Save it again.") from None
    if not known:
        delimited.refuse("a ZIP archive or a document")
    if size > limits.unpacked_bytes:
        _refuse_size("unpacked_bytes", limits)
    if not sound:
        raise SurveyError("file", "The file is a damaged workbook. Save it again.")


def _packed_kind(data: bytes) -> str | None:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return "Excel"
    if data.startswith((b"$FL2", b"$FL3")):
        return "SPSS"
    # Before version 13, a Stata file began with its format's number, its byte order and a 1.
    old = len(data) > 3 and 104 <= data[0] <= 115 and data[1] in (1, 2) and data[2] == 1
    return "Stata" if old or data.startswith(b"<stata_dta>") else None


def _unpacked(data: bytes, kind: str, limits: Limits) -> list[dict[str, Any]]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpack.py")), kind, json.dumps(asdict(limits))]
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=limits.seconds,
            # Each thread of NumPy's linear algebra would reserve its share of the memory limit.
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        raise OverLimitError(
            f"The {kind} file took over {limits.seconds:g} s to open. Save the columns you need as CSV."
        ) from None
    if done.returncode:
        if b"Cell limit exceeded" in done.stderr:
            _refuse_size("cells", limits)
        greedy = b"memory" in done.stderr.lower()
        cause = f"needs over {_size(limits.memory_bytes)} of memory" if greedy else "is damaged or has a password"
        raise SurveyError("file", f"The {kind} file {cause}. Save the columns you need as CSV.")
    reply = json.loads(done.stdout)
    if "passed" in reply:
        _refuse_size(reply["passed"], limits)
    return list(reply["sheets"])


def _within(text: bytes, limits: Limits) -> bytes:
    if max(text.count(b"\n"), text.count(b"\r")) > limits.lines:
        raise OverLimitError(f"The file has more than the limit of {limits.lines:,} lines.")
    return text


def grids(source: Source, limits: Limits, encoding: str | None, separator: str | None, notes: list[str]) -> list[Grid]:
    data = _contents(source, limits.file_bytes)
    for what, marks in _OTHER_FILES.items():
        if data.startswith(marks):
            delimited.refuse(what)
    if (kind := _packed_kind(data)) is None:
        return [Grid(delimited.rows_of(_within(data, limits), encoding, separator, notes))]
    if data.startswith(b"PK"):
        _check_archive(data, limits)
    return [
        Grid(
            delimited.Rows(_within(sheet["csv"].encode(errors="replace"), limits), "utf-8", ","),
            sheet["name"],
            sheet.get("labels"),
            sheet.get("meanings", {}),
        )
        for sheet in _unpacked(data, kind, limits)
    ]
