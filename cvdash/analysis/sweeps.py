"""The end of a run, for every combination of some parameters' values."""

import itertools
import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cvdash.analysis import axes, cells, workers
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell
from cvdash.scenario import Scenario

_CHUNK_WORK = 150.0
# Enough chunks under way to keep every worker busy while the oldest is awaited.
_CHUNKS_PER_WORKER = 3


@dataclass(frozen=True)
class Sweep:
    """`cells` holds a `Final`, or a `Failure` with its `error`, for each combination; the last axis varies fastest."""

    axes: list[Axis]
    cells: list[Cell] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {"axes": [axis._asdict() for axis in self.axes], "cells": [cell.to_dict() for cell in self.cells]}


class Place(NamedTuple):
    number: int
    """The cell's index in `Sweep.cells`."""
    changes: dict[str, float]


def place(varied: Sequence[Axis], indices: Sequence[int]) -> Place:
    number = 0
    for axis, index in zip(varied, indices, strict=True):
        number = number * len(axis.values) + index
    return Place(number, {axis.path: axis.values[index] for axis, index in zip(varied, indices, strict=True)})


def chunks(scenario: Scenario, varied: Sequence[Axis], pool_size: int) -> Iterator[list[Place]]:
    """Axes that change the voters vary slowest, so that neighbouring cells share them."""
    shared, sizes = cells.shared_axes(scenario, varied), [len(axis.values) for axis in varied]
    order = sorted(range(len(varied)), key=shared.__getitem__)
    back = [order.index(number) for number in range(len(varied))]
    sharing = math.prod(itertools.compress(sizes, shared))
    size = min(cells.chunk_size(scenario, sharing, _CHUNK_WORK), math.ceil(math.prod(sizes) / pool_size))
    # A chunk is whole histories, or an even part of one.
    block = max(size // sharing, 1) * sharing
    size = math.ceil(block / max(round(block / size), 1))
    places = (
        place(varied, [indices[position] for position in back])
        for indices in itertools.product(*(range(sizes[number]) for number in order))
    )
    for _ in range(0, math.prod(sizes), block):
        within = itertools.islice(places, block)
        while chunk := list(itertools.islice(within, size)):
            yield chunk


def stream(
    scenario: Scenario, varied: Sequence[Axis], threads: int | None, scheduler: str | None
) -> Generator[list[tuple[Place, Cell]], None, None]:
    """Finished chunks, in a fixed order, holding only a few at a time. Closing it stops the work."""
    with workers.cluster(scheduler, scenario) if scheduler else workers.threads(threads, scenario.dimensions) as pool:
        under_way: deque[tuple[list[Place], Callable[[], list[Cell]]]] = deque()
        waiting = chunks(scenario, varied, pool.size)
        while True:
            for chunk in itertools.islice(waiting, _CHUNKS_PER_WORKER * pool.size - len(under_way)):
                under_way.append((chunk, pool.start(scenario, [each.changes for each in chunk])))
            if not under_way:
                return
            chunk, wait = under_way.popleft()
            yield list(zip(chunk, wait(), strict=True))


def sweep(
    scenario: Scenario,
    vary: Mapping[str, Iterable[float]],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Sweep:
    """Run `scenario` for every combination of the values in `vary`, which maps paths to values.

    Uses `workers` threads (every core by default), or the Dask cluster at `scheduler`.
    `progress` is called with the number of cells done, and their total.
    """
    varied = axes.all_listed(scenario, vary)
    total = math.prod(len(axis.values) for axis in varied)
    done: dict[int, Cell] = {}
    with closing(stream(scenario, varied, workers, scheduler)) as finished:
        for chunk in finished:
            done.update((where.number, cell) for where, cell in chunk)
            if progress:
                progress(len(done), total)
    return Sweep(varied, [done[number] for number in range(total)])
