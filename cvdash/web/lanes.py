"""Who computes when. Quick runs go first, long work yields to them, and what cannot be served soon is shed.

Nothing is counted by address, since a whole class may share one.
"""

import contextlib
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

_Result = TypeVar("_Result")

_BACKGROUND_NICENESS = 15


class Busy(Exception):  # noqa: N818
    """There is no room for this work now."""


def _step_aside() -> None:
    # On Linux a priority belongs to a thread; elsewhere it would slow the whole process.
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _BACKGROUND_NICENESS)


class Lane:
    """A few threads, and a short queue for them. Threads start on first use, and so after any fork."""

    def __init__(self, threads: int, waiting: int, patience: float, *, background: bool) -> None:
        self._pool = ThreadPoolExecutor(threads, initializer=_step_aside if background else None)
        self._room = threading.Semaphore(threads + waiting)
        self._patience = patience

    def start(self, work: Callable[[], _Result]) -> "Future[_Result]":
        if not self._room.acquire(blocking=False):
            raise Busy
        deadline = time.monotonic() + self._patience

        def unless_stale() -> _Result:
            try:
                if time.monotonic() > deadline:
                    raise Busy
                return work()
            finally:
                self._room.release()

        return self._pool.submit(unless_stale)

    def run(self, work: Callable[[], _Result]) -> _Result:
        return self.start(work).result()


class Lanes:
    REQUEST_THREADS = 80
    """More than all lanes hold together, so that some are always free to shed load and to serve files."""

    def __init__(self) -> None:
        self.quick = Lane(2, 34, 1.5, background=False)
        self.slow = Lane(2, 18, 10, background=True)
        self.spare = Lane(1, 0, 10, background=True)
        """For what a page can do without."""
        self.long = Lane(1, 0, 10, background=True)
        """For work of many seconds, which must not starve the maps."""
