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

# Not the least priority: a thread that is put aside may be holding the interpreter's lock.
_BACKGROUND_NICENESS = 8
_LONGEST_YIELD = 1.0


class Busy(Exception):  # noqa: N818
    """There is no room for this work now."""

    message = "The server is busy. Try again in a moment."


def _step_aside() -> None:
    # On Linux a priority belongs to a thread; elsewhere it would slow the whole process.
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), _BACKGROUND_NICENESS)


class Pool:
    """A few threads, and a short queue for them. Threads start on first use, and so after any fork.

    Work is shed if the queue is full, or once it has waited for `patience` seconds. It is put off for a while when
    the pool that it is `behind` has a backlog.
    """

    def __init__(
        self, threads: int, waiting: int, patience: float, *, background: bool, behind: "Pool | None" = None
    ) -> None:
        self._executor = ThreadPoolExecutor(threads, initializer=_step_aside if background else None)
        self._threads, self._room, self._patience, self._behind = threads, threads + waiting, patience, behind
        self._held = 0
        self._lock = threading.Lock()
        self._caught_up = threading.Event()
        self._caught_up.set()

    def check_room(self) -> None:
        if self._held == self._room:
            raise Busy

    def _enter(self) -> None:
        with self._lock:
            self.check_room()
            self._held += 1
            if self._held > self._threads:
                self._caught_up.clear()

    def _leave(self) -> None:
        with self._lock:
            self._held -= 1
            if not self._held:
                self._caught_up.set()

    def start(self, work: Callable[[], _Result]) -> "Future[_Result]":
        self._enter()
        deadline = time.monotonic() + self._patience

        def in_turn() -> _Result:
            try:
                if self._behind:
                    self._behind._caught_up.wait(min(_LONGEST_YIELD, deadline - time.monotonic()))
                if time.monotonic() > deadline:
                    raise Busy
                return work()
            finally:
                self._leave()

        return self._executor.submit(in_turn)

    def run(self, work: Callable[[], _Result]) -> _Result:
        return self.start(work).result()


class Pools:
    REQUEST_THREADS = 160
    """More than all pools hold together, so that some are always free to shed load and to serve files."""

    def __init__(self) -> None:
        self.quick = Pool(2, 110, 1.5, background=False)
        """Two workers' queues hold a whole class that moves a slider at the same moment."""
        self.slow = Pool(2, 18, 10, background=True, behind=self.quick)
        self.spare = Pool(1, 0, 0.5, background=True, behind=self.quick)
        """For what a page can do without."""
        self.long = Pool(1, 0, 10, background=True)
        """For work of many seconds, which must not starve the maps."""
