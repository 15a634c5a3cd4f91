"""The unit of a sweep's work: a chunk of cells. The voters that neighbouring cells share are solved only once."""

import contextlib
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from cvdash import engine
from cvdash.analysis.axes import Axis
from cvdash.model.effort import Effort
from cvdash.model.outcome import Final
from cvdash.model.own_functions import OwnFunctions
from cvdash.scenario import InputError, Scenario

CHUNK_WORK = 150.0
"""About how many milliseconds a chunk should take."""

_MOST_CELLS = 500
# A chunk computes its voters once, so it takes enough cells to make that a small part of its work.
_VOTERS_PART = 0.2
# The cost of making a cell's scenario, and of writing its ending.
_OVERHEAD = 0.1


class Failure(NamedTuple):
    """A cell that could not be computed, and why."""

    error: str

    def to_dict(self) -> dict[str, Any]:
        """The cell as it stands in a sweep's JSON.

        Returns:
            Plain data, with the one key `error`.

        >>> list(cvdash.sweep(cvdash.Scenario(), {"time_step": [5]}).cells[0].to_dict())
        ['error']
        """
        return {"error": self.error}


Cell = Final | Failure
Changes = Sequence[Mapping[str, Any]]


def _cell(scenario: Scenario, change: Mapping[str, Any], effort: Effort, own: OwnFunctions) -> Cell:
    try:
        return engine.final(scenario.with_changes(change), effort, own)
    except InputError as error:
        return Failure(error.message)


def run_chunk(
    scenario: Scenario, changes: Changes, effort: Effort, own: OwnFunctions = engine.NO_FUNCTIONS
) -> list[Cell]:
    return [_cell(scenario, change, effort, own) for change in changes]


def _shares_voters(scenario: Scenario, axis: Axis) -> bool:
    """Whether the cells along this axis have the same voters, going by its ends."""
    ends = [each for each in valid(scenario, [axis.changes(0), axis.changes(-1)]) if each != scenario]
    return bool(ends) and all(engine.voters_key(each) == engine.voters_key(scenario) for each in ends)


def shared_axes(scenario: Scenario, axes: Sequence[Axis]) -> list[bool]:
    return [_shares_voters(scenario, axis) for axis in axes]


def valid(scenario: Scenario, changes: Changes) -> list[Scenario]:
    """The scenarios of those cells that can be run. The others cost nothing, and fail one by one."""
    found = []
    for change in changes:
        with contextlib.suppress(InputError):
            found.append(scenario.with_changes(change))
    return found


def cost(scenario: Scenario) -> float:
    """Roughly what one whole run takes, in milliseconds."""
    return sum(engine.estimated_work(scenario))


def grid_cost(sample: Sequence[Scenario], axes: Sequence[Axis]) -> float:
    """Roughly what a sweep takes, judged by a sample of its cells."""
    voters, candidates = (sum(costs) / len(sample) for costs in zip(*map(engine.estimated_work, sample), strict=True))
    sizes, shared = [len(values) for _, values in axes], shared_axes(sample[0], axes)
    histories = math.prod(size for size, is_shared in zip(sizes, shared, strict=True) if not is_shared)
    return histories * voters + math.prod(sizes) * (candidates + _OVERHEAD)


class Budget:
    """A limit on the cost of many runs. Voters that several of them share are charged once, since they are cached."""

    def __init__(self, limit: float) -> None:
        self.spent, self._limit = 0.0, limit
        self._charged: set[Hashable] = set()

    def spend(self, scenarios: Sequence[Scenario]) -> bool:
        """Charges for these runs, and says whether the total is still within the limit."""
        for scenario in scenarios:
            key, (voters, candidates) = engine.voters_key(scenario), engine.estimated_work(scenario)
            self.spent += candidates + (0 if key in self._charged else voters)
            self._charged.add(key)
        return self.spent <= self._limit


def chunk_size(scenario: Scenario, sharing: int, work: float) -> int:
    """How many cells make about `work` milliseconds, when runs of `sharing` cells have the same voters."""
    voters, candidates = engine.estimated_work(scenario)
    each = candidates + _OVERHEAD
    size = max(work / (each + voters / sharing), min(voters / each / _VOTERS_PART, sharing))
    return max(min(round(size), _MOST_CELLS), 1)
