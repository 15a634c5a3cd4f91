"""Work of many seconds, done in a child process: reading a large survey, and fitting.

Both are mostly Python, and in a thread they would keep the interpreter's lock from everyone's sliders. A child can
also be ended at once, and takes its memory with it. `__main__` is the child's side.
"""

import contextlib
import json
import os
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from typing import Any

# Enough for the child to compile the model, should its cache be missing.
_MOST_SECONDS = 180
_COMMAND = (sys.executable, "-P", "-m", __name__)
_LOW_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


def _failure(message: str) -> dict[str, Any]:
    return {"error": {"field": None, "message": message}}


class Job:
    """One task. `run` blocks, and any other thread may watch `progress` or call `cancel`."""

    def __init__(self, task: str, settings: Mapping[str, Any], data: Sequence[bytes] = ()) -> None:
        self._input = [json.dumps({"task": task, "settings": settings}).encode() + b"\n", *data]
        self._lock = threading.Lock()
        self._child: subprocess.Popen[bytes] | None = None
        self._cancelled = False
        self.progress = 0.0

    def cancel(self) -> None:
        with self._lock:
            self._cancelled = True
            if self._child:
                self._child.kill()

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            self._child = subprocess.Popen(
                _COMMAND,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                # A library's complaint may quote the file, which is never logged.
                stderr=subprocess.DEVNULL,
                # The very package that the server runs, even if that was found in its working folder.
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                creationflags=_LOW_PRIORITY,
            )
            if self._cancelled:
                self._child.kill()
            return self._child

    def _communicate(self, child: subprocess.Popen[bytes]) -> dict[str, Any] | None:
        assert child.stdin
        assert child.stdout
        with child.stdin:
            child.stdin.writelines(self._input)
        self._input.clear()
        for line in child.stdout:
            message: dict[str, Any] = json.loads(line)
            if "progress" not in message:
                return message
            self.progress = message["progress"]
        return None

    def run(self) -> dict[str, Any]:
        """The child's last message, as `tasks.outcome` gives it."""
        deadline, outcome = threading.Timer(_MOST_SECONDS, self.cancel), None
        deadline.daemon = True
        deadline.start()
        # A child that is ended breaks its pipes, perhaps in the middle of a line.
        with contextlib.suppress(OSError, ValueError), self._start() as child:
            outcome = self._communicate(child)
        deadline.cancel()
        if outcome is None and self._cancelled:
            return _failure(
                f"That took longer than this server's limit of {_MOST_SECONDS} s. The command line has none."
            )
        return outcome or _failure("The server could not finish that, perhaps for want of memory. Try again.")
