"""Voters' histories that are kept for reuse, so that a change to loyalty or to a candidate does not solve them again.

A history is the result of each evaluation of the peers' pull, in order: the one costly part of the voters' steps.
Those steps are deterministic, so a run that reads its pulls from a history repeats them to the last bit.
"""

import threading
from collections.abc import Hashable
from typing import Any

from cachetools import LRUCache
from numpy.typing import NDArray

from cvdash.scenario import Scenario

MOST_BYTES = 48_000_000
"""Of all the histories that a process keeps: on the line, one for every other stop of the open-mindedness slider."""
LONGEST_BYTES = MOST_BYTES // 5
"""Of one. Only the start of a longer one is kept, which is where the particles are most."""
_ENTRY_BYTES = 10_000

History = NDArray[Any]


def _size(history: History) -> int:
    return history.nbytes + _ENTRY_BYTES


# For its size, a history saves over ten times as much work in the plane. So the line's get the room that is left.
_of_line: LRUCache[Hashable, History] = LRUCache(MOST_BYTES, getsizeof=_size)
_of_plane: LRUCache[Hashable, History] = LRUCache(MOST_BYTES * 3 // 4, getsizeof=_size)
_lock = threading.Lock()


def depends_on_candidates(scenario: Scenario) -> bool:
    """Charisma draws the voters, and a collision that stops the run cuts their history short."""
    return scenario.collision == "stop" or any(candidate.charisma for candidate in scenario.candidates)


def find(key: Hashable) -> History | None:
    with _lock:
        found: History | None = (_of_plane if key in _of_plane else _of_line).get(key)
        return found


def keep(key: Hashable, history: History, dimensions: int = 1) -> None:
    with _lock:
        (_of_line if dimensions == 1 else _of_plane)[key] = history
        while _of_line.currsize + _of_plane.currsize > MOST_BYTES:
            _of_line.popitem()


def clear() -> None:
    with _lock:
        _of_line.clear()
        _of_plane.clear()
