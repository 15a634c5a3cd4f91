"""The end of a run, for every combination of some parameters' values."""

import itertools
import json
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from cvdash import display, engine
from cvdash.analysis import axes, cells, driver, provenance, workers
from cvdash.analysis.axes import Axis, Vary
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.driver import Finished, Place
from cvdash.model.own_functions import Function, OwnFunctions
from cvdash.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure
    from xarray import Dataset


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

    @property
    def engine(self) -> str | None:
        """Which engine made the cells: `plain`, `compiled` or `mixed`. It is None if they all failed."""
        return provenance.engine_of(self.cells)

    def to_dict(self) -> dict[str, Any]:
        """The sweep as `cvdash sweep --format json` prints it.

        Returns:
            Plain data: `cvdash`, which is the version, `scenario`, `engine`, `axes` and `cells`.

        >>> cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2]}).to_dict()["axes"]
        [{'path': 'loyalty', 'values': [1.0, 1.2]}]
        """
        return _document(self.scenario, self.engine, self.axes, [cell.to_dict() for cell in self.cells])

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
            color: What colours a map: "grouping", "winner", "gap", "turnout" or "clusters"; a system, such as "borda",
                for the winner under it; or "upset", for where the Condorcet winner loses. A sweep over one
                parameter and `seed` is drawn as the chance of each grouping or winner.

        Returns:
            A Plotly figure. Cells that failed are left blank.

        Raises:
            InputError: For an unknown `color`, or if more than two parameters vary.

        >>> [trace.name for trace in cvdash.sweep(cvdash.Scenario(), {"loyalty": [1, 1.2]}).plot().data]
        ['Left', 'Right']
        """
        return display.figure(self, color)


def _document(
    scenario: Scenario | None, made_by: str | None, varied: Sequence[Axis], endings: list[dict[str, Any]]
) -> dict[str, Any]:
    """The shape of a sweep's JSON. `json_pieces` relies on the cells coming last."""
    return {**provenance.keys(scenario, made_by), "axes": [axis._asdict() for axis in varied], "cells": endings}


def json_pieces(scenario: Scenario, varied: Sequence[Axis], finished: Iterable[Finished]) -> Iterator[str]:
    """`Sweep.to_dict` as text. Cells are encoded as they come in: one call for all would stall other threads."""
    encode, engines = json.JSONEncoder(allow_nan=False).encode, set[str]()

    def as_text(cell: Cell) -> str:
        if not isinstance(cell, Failure):
            engines.add(cell.engine)
        return encode(cell.to_dict())

    texts = driver.in_order(finished, as_text)
    yield encode(_document(scenario, provenance.one_engine(engines), varied, [])).removesuffix("]}")
    yield from ((", " if number else "") + text for number, text in enumerate(texts))
    yield "]}"


def place(varied: Sequence[Axis], indices: Sequence[int]) -> Place:
    number, changes = 0, dict[str, Any]()
    for axis, index in zip(varied, indices, strict=True):
        number = number * len(axis.values) + index
        changes |= axis.changes(index)
    return Place(number, changes)


def chunks(scenario: Scenario, varied: Sequence[Axis], pool_size: int) -> Iterator[list[Place]]:
    """Axes that change the voters vary slowest, so that neighbouring cells share them."""
    shared, sizes = cells.shared_axes(scenario, varied), [len(axis.values) for axis in varied]
    order = sorted(range(len(varied)), key=shared.__getitem__)
    back = [order.index(number) for number in range(len(varied))]
    sharing = math.prod(itertools.compress(sizes, shared))
    size = min(cells.chunk_size(scenario, sharing, cells.CHUNK_WORK), math.ceil(math.prod(sizes) / pool_size))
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
    scenario: Scenario,
    varied: Sequence[Axis],
    threads: int | None,
    scheduler: str | None,
    progress: Callable[[int, int], object] | None = None,
    own: OwnFunctions = engine.NO_FUNCTIONS,
) -> Generator[Finished, None, None]:
    """A sweep's chunks as they finish, on this machine or on a cluster. Closing it stops the work."""
    done, total = 0, math.prod(len(axis.values) for axis in varied)
    with workers.anywhere(scenario, own, threads, scheduler) as pool:
        for chunk in driver.run(pool, scenario, chunks(scenario, varied, pool.size)):
            yield chunk
            done += len(chunk)
            if progress:
                progress(done, total)


def sweep(
    scenario: Scenario,
    vary: Vary,
    *,
    forces: Sequence[Function] | None = None,
    strategies: Mapping[int, Function] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Sweep:
    """Run a scenario to its end, for every combination of some parameters' values.

    Args:
        scenario: What the values are applied to.
        vary: The values for each path, such as "loyalty", "system" or "candidates.*.opportunism". A tuple of paths
            is one axis, along which they change together. Each of its values is a tuple with an entry for each path,
            or a single value for them all.
        forces: As for `simulate`.
        strategies: As for `simulate`.
        workers: How many threads to use. By default there is one for each core, or just one with your own functions.
        scheduler: The address of a Dask cluster to use instead.
        progress: Called now and then with the number of cells done, and their total.

    Returns:
        The `Sweep`. A cell that cannot be run is a `Failure`, and the rest go on.

    Raises:
        ScenarioError: For a path that cannot be varied, a value that it does not allow, or too many cells.
        InputError: For a bad number of `workers`, or a `scheduler` that cannot be used. An exception in a function of
            yours reaches you unchanged, unless it is raised on a cluster.

    >>> swept = cvdash.sweep(cvdash.Scenario(), {"loyalty": [1.0, 1.1, 1.2]})
    >>> swept, [len(cell.groups) for cell in swept.cells]
    (<Sweep of loyalty (3)>, [2, 2, 1])
    """
    varied = axes.all_listed(scenario, vary)
    own = OwnFunctions.validated(scenario, forces, strategies)
    with closing(stream(scenario, varied, workers, scheduler, progress, own)) as finished:
        return Sweep(varied, driver.in_order(finished, lambda cell: cell), scenario)
