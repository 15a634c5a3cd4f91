"""The thread pools in which requests compute. Quick runs have priority, and what cannot start soon is refused.

Nothing is counted by address, since a whole class may share one.
"""

import contextlib
import contextvars
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import TypeVar

from cachetools import FIFOCache

from cvdash.server import affinity, client
from cvdash.server.overruns import OverrunError, Watchdog

_Result = TypeVar("_Result")

# Not the lowest priority, 19: a thread that gets no CPU may be holding the interpreter's lock.
_LOWER, _LOWEST = 3, 9
_LONGEST_DEFERRAL = 2.0
_CLIENT_CHECK_SECONDS = 0.5
# The weight of the latest task in the moving average of tasks' durations.
_LATEST_WEIGHT = 0.05
_CALM_SECONDS = 3
# Twice what the costliest run of the quick pool, and of the medium pool, is estimated to take.
_QUICK_SECONDS, _MEDIUM_SECONDS = 0.06, 1.2
_REMEMBERED_OVERRUNS = 1000
_MAX_DOWNLOADS = 4


class Busy(Exception):  # noqa: N818
    """There is no room for this work now."""

    message = "The server is busy. Try again in a moment."


class ClientLeft(Busy):
    """The work was dropped, because nobody waits for it any more."""


def _start_thread(niceness: int) -> None:
    # On Linux a priority belongs to a thread; elsewhere it would slow the whole process.
    if niceness and sys.platform == "linux":
        affinity.release_thread()
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), niceness)


class Pool:
    """A few threads, and a bounded queue for them. Threads start on first use, and so after any fork.

    Work is refused at once if `waiting` tasks are queued, or if the queue looks like taking half of `longest_wait`
    seconds. So only a bad forecast leads to the later refusal, after `longest_wait`. While the pool that this one is
    `behind` has a queue, each task is deferred for up to two seconds.

    Estimates can be wrong. With `overrun=(seconds, pool)`, a run that has computed for longer than that while others
    wait is stopped, and starts again in the other pool.
    """

    def __init__(
        self,
        threads: int,
        waiting: int,
        longest_wait: float,
        *,
        niceness: int = 0,
        behind: "Pool | None" = None,
        overrun: "tuple[float, Pool] | None" = None,
    ) -> None:
        self.capacity = threads + waiting
        self._executor = ThreadPoolExecutor(threads, initializer=_start_thread, initargs=(niceness,))
        self._threads, self._longest_wait, self.behind = threads, longest_wait, behind
        self._tasks, self._mean_seconds = 0, 0.0
        self._lock = threading.Lock()
        self._backlog, self._no_queue = threading.Event(), threading.Event()
        self._no_queue.set()
        self._slower: Pool | None = overrun[1] if overrun else None
        self._watchdog = Watchdog(overrun[0] if overrun else math.inf, self._backlog)
        self._overran: FIFOCache[int, bool] = FIFOCache(_REMEMBERED_OVERRUNS)

    @property
    def is_full(self) -> bool:
        expected_wait = (self._tasks - self._threads) * self._mean_seconds / self._threads
        return self._tasks >= self.capacity or expected_wait > self._longest_wait / 2

    def check_room(self) -> None:
        """Raises `Busy` if more work would be refused now."""
        if self.is_full:
            raise Busy

    def _enter(self) -> bool:
        """Takes a place, and says whether it is in the queue."""
        with self._lock:
            self.check_room()
            self._tasks += 1
            if queued := self._tasks > self._threads:
                self._no_queue.clear()
                self._backlog.set()
            return queued

    def _leave(self) -> None:
        with self._lock:
            self._tasks -= 1
            if not self._tasks:
                self._backlog.clear()
                self._no_queue.set()

    def start(self, work: Callable[[], _Result]) -> "Future[_Result]":
        """`work` sees the caller's request and app, as the caller does."""
        queued, deadline = self._enter(), time.monotonic() + self._longest_wait

        def task() -> _Result:
            try:
                began = time.monotonic()
                if self.behind:
                    self.behind._no_queue.wait(min(_LONGEST_DEFERRAL, deadline - began))
                if time.monotonic() > deadline:
                    raise Busy
                if queued and client.has_left():
                    raise ClientLeft
                result = work()
                # A task that was left to run long would have given way to a queue, so it says little about waits.
                seconds = min(time.monotonic() - began, 2 * self._watchdog.seconds)
                self._mean_seconds += _LATEST_WEIGHT * (seconds - self._mean_seconds)
                return result
            finally:
                self._leave()

        return self._executor.submit(contextvars.copy_context().run, task)

    def run(self, work: Callable[[], _Result], cancel: Callable[[], object] | None = None, *, key: str = "") -> _Result:
        """Waits for `work`. If the client leaves meanwhile, the request's runs are stopped and `cancel` is called.

        Work whose `key` has overrun before goes straight to the slower pool, as when a refused page asks again.
        """
        if self._slower is None:
            return self._wait(self.start(work), cancel)
        if not (key and hash(key) in self._overran):
            try:
                return self._wait(self.start(partial(self._watchdog.run, work)), cancel)
            except OverrunError:
                with self._lock:
                    self._overran[hash(key)] = True
        return self._slower.run(work, cancel, key=key)

    def _wait(self, future: "Future[_Result]", cancel: Callable[[], object] | None) -> _Result:
        while not _done_within(future, _CLIENT_CHECK_SECONDS):
            if client.has_left():
                if future.cancel():
                    self._leave()
                client.stop_flag()[0] = True
                if cancel:
                    cancel()
                raise ClientLeft
        return future.result()


def _done_within(future: "Future[_Result]", seconds: float) -> bool:
    with contextlib.suppress(TimeoutError):
        future.exception(seconds)
    return future.done()


class Retries:
    """Gives each refused request its own time to come back, or a crowd's retries alone would fill the server.

    The times are `spacing` seconds apart, and at most `max_wait` seconds away. After a few seconds with no refusal,
    the crowd has gone, and the waits start short again.
    """

    def __init__(self, spacing: float = 0.03, max_wait: float = 30) -> None:
        self._spacing, self._max_wait = spacing, max_wait
        self._last_refusal = self._last_retry = -math.inf

    def next_wait(self) -> int:
        """In seconds, for `Retry-After`."""
        now = time.monotonic()
        booked = max(self._last_retry - now, 0) if now - self._last_refusal < _CALM_SECONDS else 0
        wait = min(booked + self._spacing, self._max_wait)
        self._last_refusal, self._last_retry = now, now + wait
        return math.ceil(wait)


class Pools:
    def __init__(self) -> None:
        self.retries = Retries()
        self.strip_retries = Retries(spacing=0.5, max_wait=120)
        """A page asks for no strip until its time has come, so a busy worker has about two a second to refuse."""
        self.slow = Pool(2, 18, 10, niceness=_LOWEST)
        self.medium = Pool(2, 40, 6, niceness=_LOWER, overrun=(_MEDIUM_SECONDS, self.slow))
        """For sliders whose runs would hold up the quick ones, as in the plane."""
        self.quick = Pool(2, 200, 3, overrun=(_QUICK_SECONDS, self.medium))
        """Two workers' queues hold 400 users who move a slider at the same moment."""
        self.slow.behind = self.quick
        self.spare = Pool(1, 0, 0.5, niceness=_LOWEST, behind=self.quick)
        """For what a page can do without."""
        self.long = Pool(1, 0, 10, niceness=_LOWEST)
        """For work of many seconds, which must not starve the maps."""
        self.downloads = Pool(1, _MAX_DOWNLOADS - 1, math.inf, niceness=_LOWEST, behind=self.quick)
        """For the chunks of large exports. It has room for all that hold one of the `download_places`."""
        self.download_places = threading.BoundedSemaphore(_MAX_DOWNLOADS)

    @property
    def capacity(self) -> int:
        """The most requests that can be computing or queued. Each keeps one of the server's threads."""
        return sum(pool.capacity for pool in vars(self).values() if isinstance(pool, Pool))
