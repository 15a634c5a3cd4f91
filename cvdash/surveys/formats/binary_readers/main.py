"""The child process's entry point."""

import contextlib
import json
import sys

from . import arrow, r, statistical, workbooks
from .output import Output, OversizeError, RefusedError, Reply


def _read(data: bytes, kind: str, output: Output, *, raw_text: bool) -> Reply:
    if kind == "Excel":
        return workbooks.read(data, output)
    if kind == "R":
        return r.read(data, output)
    if kind in ("Parquet", "Feather"):
        return arrow.read(data, output)
    return statistical.read(data, kind, output, raw_text=raw_text)


def main(request_json: str) -> None:
    request = json.loads(request_json)
    if sys.platform != "win32":
        import resource

        # A core dump would put the file's contents on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (request["limits"]["memory_bytes"],) * 2)
    reply: object
    try:
        output = Output(request["limits"])
        reply = _read(sys.stdin.buffer.read(), request["kind"], output, raw_text=request["raw_text"])
    except OversizeError as error:
        reply = {"passed": str(error)}
    except RefusedError as error:
        reply = {"refused": str(error)}
    except ModuleNotFoundError as error:
        reply = {"lacks": str(error.name).partition(".")[0]}
    json.dump(reply, sys.stdout)
