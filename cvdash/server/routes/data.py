"""Reading a survey for the data page. The file passes through memory alone: no cache, no log and no disk.

The body is a line of JSON with the user's corrections, and then the file. In the address, a proxy would log the
corrections; and Flask would spool a form's file to disk.
"""

import inspect
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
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
from cvdash.surveys.options import MEGABYTE

routes = Blueprint("data", __name__, url_prefix="/ui")
routes.register_blueprint(fits.routes)

_CORRECTIONS = sorted(inspect.signature(read_survey).parameters.keys() - {"source", "limits"})
# So much is read in a moment, and is not worth the second that a child process takes to start.
_SMALL = 300_000
_SMALL_LIMITS = {"file_bytes": _SMALL, "unpacked_bytes": _SMALL, "cells": _SMALL, "seconds": 5}
_PIECE = 64_000
_STALL_SECONDS, _UPLOAD_SECONDS = 30, 600

# Large files have a pool of their own, so that they wait for no fit. A worker holds few, and reads one at a time.
_MOST_HELD = 3
_held = threading.Semaphore(_MOST_HELD)
_large_files = Pool(1, _MOST_HELD, 60, background=True)

_log = logging.getLogger(__name__)


def _refuse(status: int, error: dict[str, Any]) -> NoReturn:
    response = jsonify(error=error)
    response.status_code = status
    abort(response)


def _corrections(line: bytes) -> dict[str, Any]:
    try:
        corrections = files.parse_json(line.decode()) if line.endswith(b"\n") else None
    except (InputError, UnicodeError):
        corrections = None
    if not isinstance(corrections, dict):
        raise InputError(
            "body", f"The body must start with a line of JSON corrections, of up to {LARGEST_BODY:,} bytes."
        )
    for name in corrections:
        if name not in _CORRECTIONS:
            raise InputError("body", f"{show(name)} is not a correction. {suggest(name, _CORRECTIONS)}")
    return corrections


def _pieces(most: int) -> Iterator[bytes]:
    """The body as it arrives. One that stalls or trickles must not keep its place for ever."""
    if connection := request.environ.get("gunicorn.socket"):
        connection.settimeout(_STALL_SECONDS)
    deadline, size = time.monotonic() + _UPLOAD_SECONDS, 0
    while piece := request.stream.read(_PIECE):
        size += len(piece)
        _check_size(size - LARGEST_BODY, most)
        if time.monotonic() > deadline:
            _refuse(408, {"field": "file", "message": f"The upload took over the limit of {_UPLOAD_SECONDS} s."})
        yield piece


def _check_size(size: int, most: int) -> None:
    if size > most:
        _refuse(413, {"field": "file", "message": too_large(most)})


@contextmanager
def _room_for_a_large_file() -> Iterator[None]:
    if not _held.acquire(blocking=False):
        raise Busy
    try:
        yield
    finally:
        _held.release()


def _read_small(data: bytes, corrections: dict[str, Any]) -> dict[str, Any] | None:
    """None for a workbook that turns out to unpack to more than a little."""
    read = partial(tasks.read, data, corrections, _SMALL_LIMITS)
    outcome = service().pools.slow.run(partial(tasks.outcome, read))
    return None if "over_limit" in outcome.get("error", ()) else outcome


def _read_large(data: bytes, rest: Iterator[bytes], corrections: dict[str, Any], most: int) -> dict[str, Any]:
    with _room_for_a_large_file():
        pieces = [data, *rest]
        _check_size(sum(map(len, pieces)), most)
        job = Job("read", {"corrections": corrections, "limits": vars(Limits.for_files_of(most))}, pieces)
        return _large_files.run(job.run)


@routes.post("/survey")
def survey() -> Response:
    most = service().settings.max_upload_mb * MEGABYTE
    request.max_content_length = most + LARGEST_BODY + _PIECE
    _check_size((request.content_length or 0) - LARGEST_BODY, most)
    pieces, start = _pieces(most), b""
    while len(start) <= LARGEST_BODY + _SMALL and (piece := next(pieces, b"")):
        start += piece
    end_of_line = start.find(b"\n", 0, LARGEST_BODY) + 1
    corrections, data = _corrections(start[:end_of_line]), start[end_of_line:]
    outcome = _read_small(data, corrections) if len(data) <= _SMALL else None
    outcome = outcome or _read_large(data, pieces, corrections, most)
    if "fault" in outcome:
        _log.error("Reading a survey failed. %s", outcome["fault"])
    if "error" in outcome:
        _refuse(400 if outcome["error"]["field"] else 422, outcome["error"])
    return jsonify(outcome["result"])
