"""Keeping each worker on a core of its own, on Linux.

A worker's threads take turns at the interpreter's lock. If they also move between cores, each turn begins with an empty
processor cache, and a crowd's requests take longer.
"""

import contextlib
import os
import sys

_all_cores: set[int] = set()
"""Empty, unless this process has been pinned."""


def pin_worker(number: int, workers: int) -> None:
    """For this thread, and those that it starts. With cores to spare, the system is left to find the idle ones."""
    if sys.platform == "linux" and len(cores := os.sched_getaffinity(0)) == workers > 1:
        with contextlib.suppress(OSError):
            os.sched_setaffinity(0, {sorted(cores)[number % workers]})
            _all_cores.update(cores)


def release_thread() -> None:
    """For a thread of long work, which runs mostly without that lock, and so can use any idle core."""
    if sys.platform == "linux" and _all_cores:
        with contextlib.suppress(OSError):
            os.sched_setaffinity(0, _all_cores)
