"""The voters' steps in recent runs, so that a change to loyalty or to a candidate does not solve them again."""

import threading
from collections.abc import Hashable
from typing import NamedTuple

from cachetools import LRUCache

from cvdash.compiled.steps import Steps
from cvdash.compiled.voters.arrays import Arrays
from cvdash.model.campaign import Voters

# For their size, steps save over ten times as much work in the plane, so the line's must not push them out.
MOST_BYTES = {1: 32_000_000, 2: 32_000_000}
_BYTES_OF_ENDINGS = 3_000_000
# The Python objects of one ending, which outweigh the numbers of a small run.
_BYTES_OF_OBJECTS = 4000


class Entry(NamedTuple):
    """One stage."""

    blocks: list[Steps]
    voters: Voters
    arrays: Arrays | None
    """At its end, if another stage follows."""
    work: float
    nbytes: int


def size_of_ending(voters: Voters) -> int:
    return _BYTES_OF_OBJECTS + 4 * voters.x.nbytes


_caches: dict[int, "LRUCache[Hashable, Entry]"] = {
    space: LRUCache(size, lambda entry: entry.nbytes) for space, size in MOST_BYTES.items()
}
_endings: "LRUCache[Hashable, Voters]" = LRUCache(_BYTES_OF_ENDINGS, size_of_ending)
_lock = threading.Lock()


def find(dimensions: int, key: Hashable) -> Entry | None:
    with _lock:
        return _caches[dimensions].get(key)


def keep(dimensions: int, key: Hashable, entry: Entry) -> None:
    with _lock:
        if entry.nbytes <= MOST_BYTES[dimensions]:
            _caches[dimensions][key] = entry


def ending(key: Hashable, voters: Voters) -> Voters:
    """These voters, or an earlier run's equal ones, whose clusters are known. They are kept for longer than steps."""
    with _lock:
        return _endings.setdefault(key, voters) if size_of_ending(voters) <= _BYTES_OF_ENDINGS else voters


def clear() -> None:
    with _lock:
        _endings.clear()
        for cache in _caches.values():
            cache.clear()
