"""The end of a run, for every combination of some parameters' values."""

import itertools
import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cvdash import display
from cvdash.analysis import axes, cells, workers
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell, Failure
from cvdash.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure
    from xarray import Dataset

_CHUNK_WORK = 150.0
# Enough chunks under way to keep every worker busy while the oldest is awaited.
_CHUNKS_PER_WORKER = 3


@dataclass(frozen=True)
class Sweep:
    """`cells` holds a `Final`, or a `Failure` with its `error`, for each combination; the last axis varies fastest."""

    axes: list[Axis]
    cells: list[Cell]
    scenario: Scenario | None = field(default=None, compare=False)
    """What the axes' values were applied to."""

    def __repr__(self) -> str:
        sizes = " × ".join(f"{axis.path} ({len(axis.values):,})" for axis in self.axes)
        failed = sum(isinstance(cell, Failure) for cell in self.cells)
        return f"<Sweep of {sizes}{f'; {failed:,} failed' if failed else ''}>"

    def to_dict(self) -> dict[str, Any]:
        """The sweep as `cvdash sweep --format json` prints it.

        Returns:
            Plain data: `axes` and `cells`.

        >>> cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2]}).to_dict()["axes"]
        [{'path': 'loyalty', 'values': [1.0, 1.2]}]
        """
        return {"axes": [axis._asdict() for axis in self.axes], "cells": [cell.to_dict() for cell in self.cells]}

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash sweep --format csv`, in the order of `cells`.

        Returns:
            A row for each cell. One that failed has its `error`, and NaN for its results.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2]}).to_dataframe()[["loyalty", "outcome"]]
           loyalty   outcome
        0      1.0     apart
        1      1.2  together
        """
        return display.dataframe(self)

    def to_xarray(self) -> "Dataset":
        """The cells as arrays, with a dimension for each varied path.

        Returns:
            A Dataset with `outcome`, `error` and the numbers of a `Final`, in which `clusters` is a count. `positions`
            and `shares` have the further dimension `candidate`, and points in the plane have `axis`. A cell that
            failed holds NaN, as does `winner` where there is none.

        Raises:
            ModuleNotFoundError: If xarray is not installed.

        >>> swept = cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2], "open_mindedness": [0.2, 0.3, 0.4]})
        >>> dict(swept.to_xarray().positions.sizes)
        {'loyalty': 2, 'open_mindedness': 3, 'candidate': 2}
        """
        return display.dataset(self)  # type: ignore[no-any-return]

    def plot(self, color: str = "grouping") -> "Figure":
        """Draw where the candidates end against one parameter, or a map of the outcomes over two.

        Args:
            color: What colours a map: "grouping", "winner", "gap", "turnout" or "clusters".

        Returns:
            A Plotly figure. Cells that failed are left blank.

        Raises:
            InputError: For an unknown `color`, or if more than two parameters vary.

        >>> [trace.name for trace in cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2]}).plot().data]
        ['Left', 'Right']
        """
        return display.figure(self, color)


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
    """Run a scenario to its end, for every combination of some parameters' values.

    Args:
        scenario: What the values are applied to.
        vary: The values for each path, such as "loyalty" or "candidates.1.opportunism".
        workers: How many threads to use; by default, one for each core.
        scheduler: The address of a Dask cluster to use instead.
        progress: Called now and then with the number of cells done, and their total.

    Returns:
        The `Sweep`. A cell that cannot be run is a `Failure`, and the rest go on.

    Raises:
        ScenarioError: For a path that cannot be varied, a value that it does not allow, or too many cells.
        InputError: For a bad number of `workers`, or a `scheduler` that cannot be used.

    >>> swept = cvdash.sweep(cvdash.Scenario(), {"loyalty": [1.0, 1.1, 1.2]})
    >>> swept, [len(cell.groups) for cell in swept.cells]
    (<Sweep of loyalty (3)>, [2, 2, 1])
    """
    varied = axes.all_listed(scenario, vary)
    total = math.prod(len(axis.values) for axis in varied)
    done: dict[int, Cell] = {}
    with closing(stream(scenario, varied, workers, scheduler)) as finished:
        for chunk in finished:
            done.update((where.number, cell) for where, cell in chunk)
            if progress:
                progress(len(done), total)
    return Sweep(varied, [done[number] for number in range(total)], scenario)
