"""ZIP and tar archives, and gzip, bzip2 and xz streams. All are unpacked in memory, a piece at a time."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from cvdash.surveys.errors import SurveyError
from cvdash.surveys.formats.budget import Budget
from cvdash.surveys.formats.grid import refuse

_STREAMS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_DOCUMENT_PARTS = {"[Content_Types].xml", "word/document.xml", "Index/Document.iwa"}
_MOST_MEMBERS = 5000
_PIECE = 1_000_000
_HEAD = 20_000
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError, MemoryError)
_BAD_PACKING = (zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError)


class Member(NamedTuple):
    name: str
    open: Callable[[], Any]

    def head(self) -> bytes:
        with _unless_damaged(), self.open() as stream:
            return bytes(stream.read(_HEAD))

    def contents(self, budget: Budget) -> bytes:
        """The size that an archive states is not believed."""
        whole = io.BytesIO()
        with _unless_damaged(), self.open() as stream:
            while piece := stream.read(_PIECE):
                budget.spend(len(piece))
                whole.write(piece)
        return whole.getvalue()


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except SurveyError:
        raise
    except (*_DAMAGE, *_BAD_PACKING):
        raise SurveyError("file", "The file is damaged or incomplete. Download or save it again.") from None


def stream_in(data: bytes) -> Member | None:
    """The one file in a compressed stream, or None if this is no such stream."""
    for mark, opened in _STREAMS.items():
        if re.match(mark, data):
            return Member("", partial(opened, io.BytesIO(data)))
    return None


def _open_zipped(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> Any:
    if part.flag_bits & 1:
        raise SurveyError("file", "The ZIP archive has a password. Unpack it, and give the table itself.")
    # With other methods, zipfile cannot be made to stop after a given number of bytes.
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise SurveyError("file", "The ZIP archive is packed in an unusual way. Unpack it, and give the table itself.")
    return archive.open(part)


def _check_count(members: int) -> None:
    if members > _MOST_MEMBERS:
        raise SurveyError("file", f"The archive holds over {_MOST_MEMBERS:,} files. Give the table itself.")


def members_of(data: bytes) -> list[Member] | None:
    """None if this is no archive."""
    with _unless_damaged():
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            # Counted by their mark, since listing a million members would itself take much memory.
            _check_count(data.count(b"PK\x01\x02"))
            archive = zipfile.ZipFile(io.BytesIO(data))
            parts = [part for part in archive.infolist() if part.filename and not part.is_dir()]
            return [Member(part.filename, partial(_open_zipped, archive, part)) for part in parts]
        if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
            tape = tarfile.TarFile(fileobj=io.BytesIO(data), errors="replace")
            entries = list(islice(tape, _MOST_MEMBERS + 1))
            _check_count(len(entries))
            return [Member(each.name, partial(tape.extractfile, each)) for each in entries if each.isfile()]
    return None


def is_workbook(members: list[Member]) -> bool:
    """Workbooks and other office documents are ZIP archives too. The latter are refused."""
    by_name = {member.name: member for member in members}
    other_type = "mimetype" in by_name and b"spreadsheet" not in by_name["mimetype"].head()
    workbook = not _WORKBOOK_PARTS.isdisjoint(by_name)
    if other_type or (not workbook and not _DOCUMENT_PARTS.isdisjoint(by_name)):
        refuse("a document")
    return workbook


def check_size(members: list[Member], budget: Budget) -> None:
    for member in members:
        member.contents(budget)
