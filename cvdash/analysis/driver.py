"""The one loop that runs many scenarios: for sweeps and thresholds, on threads, on a cluster or in the server.

It knows nothing of grids. A job is a number and some changes to a base scenario, which may replace any part of it.
"""

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from cvdash.analysis.cells import Cell
from cvdash.analysis.workers import Workers
from cvdash.scenario import Scenario

_Kept = TypeVar("_Kept")

# Enough chunks under way to keep every worker busy while the oldest is awaited.
_CHUNKS_PER_WORKER = 3


class Place(NamedTuple):
    number: int
    """The cell's index among the results."""
    changes: dict[str, Any]


Finished = list[tuple[Place, Cell]]


def run(pool: Workers, scenario: Scenario, chunks: Iterable[list[Place]]) -> Iterator[Finished]:
    """Finished chunks, in the order given. Only a few are held at a time."""
    under_way: deque[tuple[list[Place], Callable[[], list[Cell]]]] = deque()
    waiting = iter(chunks)
    while True:
        for chunk in itertools.islice(waiting, _CHUNKS_PER_WORKER * pool.size - len(under_way)):
            under_way.append((chunk, pool.start(scenario, [each.changes for each in chunk])))
        if not under_way:
            return
        chunk, wait = under_way.popleft()
        yield list(zip(chunk, wait(), strict=True))


def in_order(finished: Iterable[Finished], keep: Callable[[Cell], _Kept]) -> list[_Kept]:
    """What `keep` makes of each cell as it comes in, sorted by the cells' numbers."""
    kept = {place.number: keep(cell) for chunk in finished for place, cell in chunk}
    return [kept[number] for number in range(len(kept))]
