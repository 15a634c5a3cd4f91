"""The endings of any list of scenarios."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, overload

from cvdash import display, engine
from cvdash.analysis import cells, driver, provenance
from cvdash.analysis import workers as pools
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.driver import Place
from cvdash.model.own_functions import Function, OwnFunctions
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.presets import PRESETS
from cvdash.scenario.scenario import changes_from_default
from cvdash.version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, repr=False)
class Batch(Sequence[Cell]):
    """The result of `simulate_many`: a sequence with a `Final`, or a `Failure` with its `error`, for each scenario."""

    scenarios: list[Scenario | None]
    """None where what was given is no valid scenario."""
    cells: list[Cell]

    def __repr__(self) -> str:
        failed = sum(isinstance(cell, Failure) for cell in self.cells)
        return (
            f"<Batch of {len(self):,} {'run' if len(self) == 1 else 'runs'}{f'; {failed:,} failed' if failed else ''}>"
        )

    def __len__(self) -> int:
        return len(self.cells)

    @overload
    def __getitem__(self, index: int) -> Cell: ...
    @overload
    def __getitem__(self, index: slice) -> list[Cell]: ...
    def __getitem__(self, index: int | slice) -> Cell | list[Cell]:
        return self.cells[index]

    @property
    def engine(self) -> str | None:
        """As for a `Sweep`."""
        return provenance.engine_of(self.cells)

    def to_dict(self) -> dict[str, Any]:
        """The batch as `cvdash batch --format json` prints it.

        Returns:
            Plain data: `cvdash`, which is the version, `engine`, `scenarios` and `cells`.

        >>> cvdash.simulate_many(["/?loyalty=2"]).to_dict()["cells"][0]["groups"]
        [[0, 1]]
        """
        return {
            "cvdash": __version__,
            "engine": self.engine,
            "scenarios": [scenario and scenario.to_dict() for scenario in self.scenarios],
            "cells": [cell.to_dict() for cell in self.cells],
        }

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash batch --format csv`.

        Returns:
            A row for each scenario: every setting that is not the same in all of them, a sweep's columns, and `link`.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> cvdash.simulate_many(["/?loyalty=1", "/?loyalty=2"]).to_dataframe()[["loyalty", "outcome"]]
           loyalty   outcome
        0      1.0     apart
        1      2.0  together
        """
        return display.dataframe(self)


def read(given: object) -> Scenario | Failure:
    try:
        if isinstance(given, Scenario | Failure):
            return given
        if isinstance(given, str):
            return Scenario.from_preset(given) if given in PRESETS else Scenario.from_link(given)
        return Scenario.from_dict(given)  # type: ignore[arg-type]
    except InputError as error:
        return Failure(error.message)


def _chunks(scenarios: Mapping[int, Scenario], pool_size: int) -> Iterator[list[Place]]:
    """Those that have the same voters come together, so that the voters are solved once."""
    by_voters: dict[Hashable, list[int]] = {}
    for number, scenario in scenarios.items():
        by_voters.setdefault(engine.voters_key(scenario), []).append(number)
    chunk: list[Place] = []
    work, max_size = 0.0, math.ceil(len(scenarios) / pool_size)
    for number in (number for numbers in by_voters.values() for number in numbers):
        chunk.append(Place(number, changes_from_default(scenarios[number])))
        work += cells.cost(scenarios[number])
        if work >= cells.CHUNK_WORK or len(chunk) == max_size:
            yield chunk
            chunk, work = [], 0.0
    if chunk:
        yield chunk


def simulate_many(
    scenarios: Iterable[Scenario | str | Mapping[str, Any]],
    *,
    forces: Sequence[Function] | None = None,
    strategies: Mapping[int, Function] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Batch:
    """Run each of some scenarios to its end. They need have nothing in common.

    Args:
        scenarios: Each is a `Scenario`, a link, a preset's name or a dictionary of fields.
        forces: As for `simulate`. They act in every run.
        strategies: As for `simulate`. A scenario that lacks a candidate whom they name fails.
        workers: As for `sweep`.
        scheduler: As for `sweep`.
        progress: Called now and then with the number of runs done, and their total.

    Returns:
        The `Batch`, in the order given. A scenario that is not valid or cannot be run is a `Failure`, and the rest
        go on.

    Raises:
        InputError: If `scenarios` is not a list of them; and as for `sweep`.

    >>> endings = cvdash.simulate_many([cvdash.Scenario(loyalty=2), "/?loyalty=0", "fig2a"])
    >>> endings, endings[0].groups
    (<Batch of 3 runs; 1 failed>, [[0, 1]])
    """
    if isinstance(scenarios, str | bytes | Mapping | Scenario) or not isinstance(scenarios, Iterable):
        raise InputError("scenarios", f"scenarios is {show(scenarios)}, but must be a list of scenarios.")
    given = list(map(read, scenarios))
    valid = {number: each for number, each in enumerate(given) if isinstance(each, Scenario)}
    found: dict[int, Cell] = {number: each for number, each in enumerate(given) if isinstance(each, Failure)}
    if valid:
        own = OwnFunctions.validated(max(valid.values(), key=lambda each: len(each.candidates)), forces, strategies)
        last = max((index for index, _ in own.strategies), default=-1)
        lacking = Failure(f"strategies has the key {last}, but this scenario has no such candidate.")
        found |= {number: lacking for number, each in valid.items() if len(each.candidates) <= last}
        runnable = {number: each for number, each in valid.items() if number not in found}
        with pools.anywhere(Scenario(), own, workers, scheduler) as pool:
            for chunk in driver.run(pool, Scenario(), _chunks(runnable, pool.size)):
                found |= {place.number: cell for place, cell in chunk}
                if progress:
                    progress(len(found), len(given))
    return Batch([valid.get(number) for number in range(len(given))], [found[number] for number in range(len(given))])
