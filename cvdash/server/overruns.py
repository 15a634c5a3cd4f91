"""Stopping work that has outlasted its estimate, when other work is waiting for its thread."""

import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from cvdash.arrays import Mask
from cvdash.server import client

_Result = TypeVar("_Result")

_CHECK_SECONDS = 0.01


class OverrunError(Exception):
    """The work was stopped before its end. It can be started again elsewhere."""


def _thread_clock() -> Callable[[], float]:
    """This thread's processor time, for another thread to read. A busy machine then does not make a run seem long."""
    if sys.platform == "linux":
        return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
    return time.monotonic


@dataclass(eq=False)
class _Task:
    clock: Callable[[], float]
    deadline: float
    stop: Mask
    overran: bool = False


class Watchdog:
    """While `backlog` is set, it stops each task that has computed for more than `seconds`.

    With no backlog a long task harms nobody, and starting it again would only waste what it has done.
    """

    def __init__(self, seconds: float, backlog: threading.Event) -> None:
        self.seconds, self._backlog = seconds, backlog
        self._tasks: set[_Task] = set()
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def run(self, work: Callable[[], _Result]) -> _Result:
        """Calls `work` in this thread. It is stopped through the request's stop flag, which every run reads."""
        clock = _thread_clock()
        task = _Task(clock, clock() + self.seconds, client.stop_flag())
        with self._lock:
            self._tasks.add(task)
            # Not sooner, since a thread does not survive a fork.
            if self._thread is None:
                self._thread = threading.Thread(target=self._watch, daemon=True)
                self._thread.start()
        try:
            return work()
        except Exception:
            if task.overran:
                raise OverrunError from None
            raise
        finally:
            with self._lock:
                self._tasks.remove(task)
                if task.overran:
                    task.stop[0] = False

    def _watch(self) -> None:
        while self._backlog.wait():
            with self._lock:
                for task in self._tasks:
                    if task.clock() > task.deadline:
                        task.overran = True
                        task.stop[0] = True
            time.sleep(_CHECK_SECONDS)
