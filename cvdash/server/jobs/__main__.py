"""The child's side: a line of JSON and then a file come in; lines of progress and then the outcome go out."""

import contextlib
import json
import os
import sys
import threading
import time
from typing import Any

from cvdash.server.jobs import tasks

_REPORT_SECONDS = 0.1
_NICENESS = 15


class Reporter:
    """Reports at regular intervals, so that the child soon learns of its parent's death from the broken pipe."""

    def __init__(self) -> None:
        self._done = 0.0
        self._lock = threading.Lock()
        threading.Thread(target=self._report_regularly, daemon=True).start()

    def set_progress(self, done: float) -> None:
        self._done = done

    def send(self, message: dict[str, Any], *, last: bool = False) -> None:
        with self._lock:
            try:
                print(json.dumps(message), flush=True)
            except OSError:
                last = True
            if last:
                os._exit(0)

    def _report_regularly(self) -> None:
        while True:
            time.sleep(_REPORT_SECONDS)
            self.send({"progress": self._done})


def main() -> None:
    if sys.platform != "win32":
        import resource

        # A core dump would put the file's contents on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
    request = json.loads(sys.stdin.buffer.readline())
    data, reporter = sys.stdin.buffer.read(), Reporter()
    task = {
        "read": lambda: tasks.read(data, **request["settings"]),
        "read_election": lambda: tasks.read_election(data, **request["settings"]),
        "fit": lambda: tasks.fit(progress=reporter.set_progress, **request["settings"]),
    }[request["task"]]
    reporter.send(tasks.outcome(task), last=True)


if __name__ == "__main__":
    main()
