"""Reading a survey, or an election's table. The file passes through memory alone: no cache, no log and no disk.

The body is a line of JSON with the user's corrections, and then the file. In the address, a proxy would log the
corrections; and Flask would spool a form's file to disk.
"""

import inspect
import itertools
import logging
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import Any, NoReturn

from flask import Blueprint, Response, abort, jsonify, request

from cvdash.scenario import InputError, files
from cvdash.scenario.errors import show, suggest
from cvdash.server.jobs import Job, tasks
from cvdash.server.pools import Busy, Pool
from cvdash.server.routes import fits
from cvdash.server.service import LARGEST_BODY, service
from cvdash.surveys import Limits, read_survey
from cvdash.surveys.formats import too_large
from cvdash.surveys.options import FILE_OPTIONS, MEGABYTE

routes = Blueprint("data", __name__, url_prefix="/ui")
routes.register_blueprint(fits.routes)

_CORRECTIONS = sorted(inspect.signature(read_survey).parameters.keys() - {"source", "limits"})
# So much is read in a moment, and is not worth the second that a child process takes to start.
_SMALL = 300_000
_SMALL_LIMITS = {"file_bytes": _SMALL, "unpacked_bytes": _SMALL, "cells": _SMALL, "seconds": 5}
_PIECE = 64_000
_UPLOAD_SECONDS = 600

# In a worker's memory, counted in files of the largest size.
_MOST_HELD = 3
# Large files have a pool of their own, so that they wait for no fit. They are read one at a time.
_large_files = Pool(1, 20, 60)

_log = logging.getLogger(__name__)


def _refuse(status: int, error: dict[str, Any]) -> NoReturn:
    response = jsonify(error=error)
    response.status_code = status
    abort(response)


def _corrections(line: bytes, allowed: Sequence[str]) -> dict[str, Any]:
    try:
        corrections = files.parse_json(line.decode()) if line.endswith(b"\n") else None
    except (InputError, UnicodeError):
        corrections = None
    if not isinstance(corrections, dict):
        raise InputError(
            "body", f"The body must start with a line of JSON corrections, of up to {LARGEST_BODY:,} bytes."
        )
    for name in corrections:
        if name not in allowed:
            raise InputError("body", f"{show(name)} is not a correction. {suggest(name, allowed)}")
    return corrections


def _pieces(most: int) -> Iterator[bytes]:
    """The body as it arrives. One that trickles must not keep its memory for ever."""
    deadline, size = time.monotonic() + _UPLOAD_SECONDS, 0
    while piece := request.stream.read(_PIECE):
        size += len(piece)
        _check_size(size - LARGEST_BODY, most)
        if time.monotonic() > deadline:
            _refuse(408, {"field": "file", "message": f"The upload took over the limit of {_UPLOAD_SECONDS} s."})
        yield piece
    # gunicorn ends a body without complaint where its client left, and part of a file may read as a whole one.
    if size < (request.content_length or 0):
        raise InputError("file", "The upload was cut off. Try again.")


def _check_size(size: int, most: int) -> None:
    if size > most:
        _refuse(413, {"field": "file", "message": too_large(most)})


class _Upload:
    """A large file in memory. Only bytes that have arrived count, so that stalled uploads do not shut others out."""

    _held_by_all = 0
    _lock = threading.Lock()

    def __init__(self, most: int) -> None:
        self.pieces: list[bytes] = []
        self.size, self._most_held = 0, _MOST_HELD * most

    def add(self, piece: bytes) -> None:
        with self._lock:
            if _Upload._held_by_all + len(piece) > self._most_held:
                raise Busy
            _Upload._held_by_all += len(piece)
        self.size += len(piece)
        self.pieces.append(piece)

    def close(self) -> None:
        with self._lock:
            _Upload._held_by_all -= self.size


def _read_small(task: str, data: bytes, corrections: dict[str, Any]) -> dict[str, Any] | None:
    """None for a workbook that turns out to unpack to more than a little."""
    read = partial(getattr(tasks, task), data, corrections, _SMALL_LIMITS)
    outcome = service().pools.slow.run(partial(tasks.outcome, read))
    return None if "over_limit" in outcome.get("error", ()) else outcome


def _read_large(
    task: str, data: bytes, rest: Iterator[bytes], corrections: dict[str, Any], most: int
) -> dict[str, Any]:
    with closing(_Upload(most)) as upload:
        for piece in itertools.chain([data], rest):
            upload.add(piece)
        _check_size(upload.size, most)
        job = Job(task, {"corrections": corrections, "limits": vars(Limits.for_files_of(most))}, upload.pieces)
        return _large_files.run(job.run, job.cancel)


def _read(task: str, allowed: Sequence[str]) -> Response:
    """`task` names a function of jobs/tasks.py, and `allowed` the corrections that it takes."""
    most = service().settings.max_upload_mb * MEGABYTE
    request.max_content_length = most + LARGEST_BODY + _PIECE
    _check_size((request.content_length or 0) - LARGEST_BODY, most)
    pieces, start = _pieces(most), b""
    while len(start) <= LARGEST_BODY + _SMALL and (piece := next(pieces, b"")):
        start += piece
    end_of_line = start.find(b"\n", 0, LARGEST_BODY) + 1
    corrections, data = _corrections(start[:end_of_line], allowed), start[end_of_line:]
    outcome = _read_small(task, data, corrections) if len(data) <= _SMALL else None
    outcome = outcome or _read_large(task, data, pieces, corrections, most)
    if "fault" in outcome:
        _log.error("Reading a survey failed. %s", outcome["fault"])
    if "error" in outcome:
        _refuse(400 if outcome["error"]["field"] else 422, outcome["error"])
    return jsonify(outcome["result"])


@routes.post("/survey")
def survey() -> Response:
    return _read("read", _CORRECTIONS)


@routes.post("/election")
def election() -> Response:
    return _read("read_election", FILE_OPTIONS)
