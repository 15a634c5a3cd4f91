"""The child's side: a line of JSON and then a file come in; lines of progress and then the outcome go out."""

import contextlib
import json
import os
import sys
import threading
import time
from typing import Any

from cvdash.server.jobs import tasks

_BEAT_SECONDS = 0.1
_NICENESS = 15


class Reporter:
    """Reports on a steady beat, so that the child soon learns of its parent's death from the broken pipe."""

    def __init__(self) -> None:
        self._done = 0.0
        self._lock = threading.Lock()
        threading.Thread(target=self._beat, daemon=True).start()

    def hear(self, done: float) -> None:
        self._done = done

    def say(self, message: dict[str, Any], *, last: bool = False) -> None:
        with self._lock:
            try:
                print(json.dumps(message), flush=True)
            except OSError:
                last = True
            if last:
                os._exit(0)

    def _beat(self) -> None:
        while True:
            time.sleep(_BEAT_SECONDS)
            self.say({"progress": self._done})


def main() -> None:
    if sys.platform != "win32":
        import resource

        # A core dump would put the file's contents on disk.
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, 0, _NICENESS)
    order = json.loads(sys.stdin.buffer.readline())
    data, reporter = sys.stdin.buffer.read(), Reporter()
    task = {
        "read": lambda: tasks.read(data, **order["settings"]),
        "fit": lambda: tasks.fit(progress=reporter.hear, **order["settings"]),
    }[order["task"]]
    reporter.say(tasks.outcome(task), last=True)


if __name__ == "__main__":
    main()
