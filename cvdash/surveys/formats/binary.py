"""Formats that need a library. It runs in a child process, within the limits: see `binary_readers`."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.formats import decoding
from cvdash.surveys.formats.budget import Budget, megabytes
from cvdash.surveys.formats.delimited import Rows, Text
from cvdash.surveys.formats.grid import Grid

WORKBOOK = "Excel"
_MARKS = {
    WORKBOOK: rb"\xd0\xcf\x11\xe0",
    # Before version 13, a Stata file began with its format's number, its byte order and a 1.
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "SPSS": rb"\$FL[23]",
    "SPSS portable": rb"(?=.{0,200}SPSS PORT FILE).{400,520}S\s*P\s*S\s*S\s*P\s*O\s*R\s*T|.{450,480}SPSSPORT[A-Z]8/",
    "SAS": rb"\0{12}\xc2\xea\x81\x60\xb3\x14\x11\xcf",
    "SAS transport": rb"HEADER RECORD\*{7}LIB",
    "R": rb"RD[XAB][23]\r?\n|X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n",
    "Parquet": rb"PAR1\x15",
    "Feather": rb"ARROW1\0\0|FEA1\0|\xff\xff\xff\xff..\0\0\x10\0\0\0",
}
# Imported by its own name, the package of readers starts without cvdash and numba.
_START = "import sys; sys.path.append(sys.argv[1]); from binary_readers.main import main; main(*sys.argv[2:])"
_ENVIRONMENT = {
    # Each thread, and each pool of memory, would reserve its share of the memory limit.
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MALLOC_ARENA_MAX": "1",
    "ARROW_DEFAULT_MEMORY_POOL": "system",
    "RUST_BACKTRACE": "0",
}
_ADVICE = "Save the columns you need as CSV."


def kind_of(data: bytes) -> str | None:
    return next((kind for kind, mark in _MARKS.items() if re.match(mark, data, re.DOTALL)), None)


def _reply(data: bytes, kind: str, budget: Budget, *, raw_text: bool) -> dict[str, Any]:
    limits = budget.limits
    request = json.dumps({"kind": kind, "raw_text": raw_text, "limits": vars(limits)})
    try:
        done = subprocess.run(
            [sys.executable, "-P", "-B", "-c", _START, str(Path(__file__).parent), request],
            input=data,
            capture_output=True,
            timeout=budget.seconds(),
            env=os.environ | _ENVIRONMENT,
        )
    except subprocess.TimeoutExpired:
        budget.refuse("seconds")
    if done.returncode:
        if b"Cell limit exceeded" in done.stderr:
            budget.refuse("cells")
        greedy = re.search(rb"(?i)memory|bad_alloc|failed to map segment", done.stderr)
        cause = f"needs over {megabytes(limits.memory_bytes)} of memory" if greedy else "is damaged or has a password"
        raise SurveyError("file", f"The {kind} file {cause}. {_ADVICE}")
    reply: dict[str, Any] = json.loads(done.stdout)
    if "passed" in reply:
        budget.refuse(reply["passed"])
    if "lacks" in reply:
        raise SurveyError("file", f"Reading {kind} files needs {reply['lacks']}: pip install 'cvdash[formats]'.")
    if "refused" in reply:
        raise SurveyError("file", f"The {kind} file {reply['refused']}. {_ADVICE}")
    return reply


def _texts(value: Any) -> list[str]:
    if isinstance(value, dict | list):
        return [text for each in (value.values() if isinstance(value, dict) else value) for text in _texts(each)]
    return [value] if value else []


def _mapped(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {change(name): _mapped(each, change) for name, each in value.items()}
    return [_mapped(each, change) for each in value] if isinstance(value, list) else value and change(value)


def _decoded(tables: list[dict[str, Any]], encoding: str | None, notes: list[str]) -> list[dict[str, Any]]:
    """Raw text has one character for each of the file's bytes."""
    if encoding:
        chosen = decoding.checked(encoding, b"")
        if chosen.decode(b"a,1\n") != "a,1\n":
            raise SurveyError("encoding", f"encoding is {show(encoding)}, which no file of this kind can have.")
    else:
        foreign = (text for text in _texts(tables) if not text.isascii())
        chosen = decoding.guessed("\n".join(["", *foreign]).encode("latin-1", "replace"), notes)
    return list(
        _mapped(tables, lambda text: text if text.isascii() else chosen.decode(text.encode("latin-1", "replace")))
    )


def grids(data: bytes, kind: str, budget: Budget, encoding: str | None, notes: list[str]) -> list[Grid]:
    reply = _reply(data, kind, budget, raw_text=bool(encoding))
    found = []
    for table in _decoded(reply["tables"], encoding, notes) if reply["raw_text"] else reply["tables"]:
        text = table.pop("csv").encode(errors="replace")
        budget.check_lines(text)
        found.append(Grid(Rows(Text(text, decoding.Encoding("utf-8")), ","), **table))
    return found
