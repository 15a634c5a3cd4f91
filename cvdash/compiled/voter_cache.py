"""The voters' steps in recent runs, so that a change to loyalty or to a candidate does not solve them again."""

import threading
from collections.abc import Hashable
from typing import NamedTuple

from cachetools import LRUCache

from cvdash.compiled.steps import Steps
from cvdash.compiled.voters.arrays import Arrays
from cvdash.model.campaign import Voters

# For their size, steps save over ten times as much work in the plane, so the line's must not push them out.
MOST_BYTES = {1: 20_000_000, 2: 32_000_000}


class Entry(NamedTuple):
    """One stage."""

    blocks: list[Steps]
    voters: Voters
    arrays: Arrays | None
    """At its end, if another stage follows."""
    work: float
    nbytes: int


_caches: dict[int, "LRUCache[Hashable, Entry]"] = {
    space: LRUCache(size, lambda entry: entry.nbytes) for space, size in MOST_BYTES.items()
}
_lock = threading.Lock()


def find(dimensions: int, key: Hashable) -> Entry | None:
    with _lock:
        return _caches[dimensions].get(key)


def keep(dimensions: int, key: Hashable, entry: Entry) -> None:
    with _lock:
        if entry.nbytes <= MOST_BYTES[dimensions]:
            _caches[dimensions][key] = entry


def clear() -> None:
    with _lock:
        for cache in _caches.values():
            cache.clear()
