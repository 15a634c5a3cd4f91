"""Thresholds: the values of a parameter at which the outcome jumps."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from cvdash import display
from cvdash.analysis import axes, driver, workers
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.numbers import digits_for
from cvdash.model.outcome import Final, SoftFinal, farthest_move
from cvdash.model.own_functions import OwnFunctions
from cvdash.scenario import InputError, Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

SCAN = 65
_PRECISION = 1e-4
_SMALLEST_JUMP = 0.01
# A slope halves with its bracket and a jump does not; this many more halvings tell them apart.
_PROOF_HALVINGS = 14
_MOST_RUNS = 20_000

Runner = Callable[[Scenario, Sequence[dict[str, float]]], list[Cell]]


class _Point(NamedTuple):
    value: float
    final: Final


@dataclass(frozen=True)
class Threshold:
    """A `value` at which the outcome jumps, with the endings just `below` and `above` it."""

    value: float
    below: Final
    above: Final
    sensitivity: dict[str, float | None]
    """How far it moves with twice the `particles`, and with half the `smoothing`; None if it is not found there."""

    def __repr__(self) -> str:
        return f"<Threshold at {self.value:.5g}: groups {self.below.groups} below, {self.above.groups} above>"

    def to_dict(self) -> dict[str, Any]:
        """The jump as it stands in the JSON of `cvdash threshold`.

        Returns:
            Plain data, with a key for each attribute.

        >>> (jump,) = cvdash.thresholds(cvdash.Scenario(), "loyalty", 1, 1.2, scan=3).thresholds
        >>> jump.to_dict()["above"]["groups"]
        [[0, 1]]
        """
        return {**vars(self), "below": self.below.to_dict(), "above": self.above.to_dict()}


@dataclass(frozen=True)
class Thresholds:
    """The jumps that were found along one path, in rising order."""

    path: str
    thresholds: list[Threshold]
    failures: dict[float, str]
    """Values whose run failed, with the reason. A jump beside one may have been missed."""
    scenario: Scenario | None = field(default=None, compare=False)
    """What the values were applied to."""

    def __repr__(self) -> str:
        values = textwrap.shorten(", ".join(f"{each.value:.5g}" for each in self.thresholds) or "none", 80)
        failed = f"; {len(self.failures):,} runs failed" if self.failures else ""
        return f"<Thresholds of {self.path}: {values}{failed}>"

    def to_dict(self) -> dict[str, Any]:
        """The jumps as `cvdash threshold --format json` prints them.

        Returns:
            Plain data: `path`, `thresholds` and `failures`.

        >>> cvdash.thresholds(cvdash.Scenario(), "loyalty", 1.5, 2, scan=3).to_dict()
        {'path': 'loyalty', 'thresholds': [], 'failures': []}
        """
        return {
            "path": self.path,
            "thresholds": [threshold.to_dict() for threshold in self.thresholds],
            "failures": [{"value": value, "error": error} for value, error in self.failures.items()],
        }

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash threshold --format csv`.

        Returns:
            A row for each jump: its value, the outcome on each side, and its sensitivities.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> found = cvdash.thresholds(cvdash.Scenario(), "loyalty", 1, 1.2, scan=3)
        >>> found.to_dataframe().round(2)[["loyalty", "above"]]
           loyalty     above
        0      1.1  together
        """
        return display.dataframe(self)


def never_settle(*finals: Final) -> bool:
    return all(isinstance(final, SoftFinal) and final.motion == "cycling" for final in finals)


def digits_within(low: float, high: float) -> int:
    """How many significant digits to give a jump that was looked for in this range."""
    return digits_for([low, high], parts=10)


def _differ(low: _Point, high: _Point) -> bool:
    # Where candidates who never settle are at the end is only a matter of when the run stops.
    if never_settle(low.final, high.final):
        return False
    return low.final.groups != high.final.groups or farthest_move(low.final, high.final) > _SMALLEST_JUMP


class Search:
    """Looks for jumps along one path, within a bounded number of runs."""

    def __init__(
        self, scenario: Scenario, path: str, low: float, high: float, run: Runner, most_runs: int = _MOST_RUNS
    ) -> None:
        self._scenario, self._path, self._run = scenario, path, run
        self._spec = axes.number_at(scenario, path)
        self._width = high - low
        self._precision = 1 if self._spec.whole else _PRECISION * min(self._width, 1)
        self._most_runs, self._runs = most_runs, 0
        self.failures: dict[float, str] = {}

    def _points(self, scenario: Scenario, values: Sequence[float]) -> list[_Point | None]:
        self._runs += len(values)
        if self._runs > self._most_runs:
            raise InputError(
                self._path,
                f"Locating the jumps in {self._path} passed the limit of {self._most_runs:,} runs. Narrow the range.",
            )
        values = [round(value) if self._spec.whole else value for value in values]
        points: list[_Point | None] = []
        for value, cell in zip(values, self._run(scenario, [{self._path: value} for value in values]), strict=True):
            if isinstance(cell, Failure) and scenario is self._scenario:
                self.failures[value] = cell.error
            points.append(None if isinstance(cell, Failure) else _Point(value, cell))
        return points

    def _between(self, scenario: Scenario, low: _Point, high: _Point) -> _Point | None:
        return self._points(scenario, [(low.value + high.value) / 2])[0]

    def _is_jump(self, scenario: Scenario, low: _Point, high: _Point) -> bool:
        if low.final.groups == high.final.groups and not self._spec.whole:
            for _ in range(_PROOF_HALVINGS):
                if not _differ(low, high) or not (middle := self._between(scenario, low, high)):
                    return False
                upper = farthest_move(middle.final, high.final) > farthest_move(low.final, middle.final)
                low, high = (middle, high) if upper else (low, middle)
        return _differ(low, high)

    def _brackets(self, values: Sequence[float]) -> Iterator[tuple[_Point, _Point]]:
        """Halve every bracket whose ends differ, a round at a time, until each is narrow or its ends agree."""
        pairs = list(pairwise(self._points(self._scenario, values)))
        while open_ := [(low, high) for low, high in pairs if low and high and _differ(low, high)]:
            wide = [(low, high) for low, high in open_ if high.value - low.value > self._precision]
            yield from ((low, high) for low, high in open_ if high.value - low.value <= self._precision)
            middles = self._points(self._scenario, [(low.value + high.value) / 2 for low, high in wide])
            pairs = [
                half
                for ends, middle in zip(wide, middles, strict=True)
                for half in pairwise((ends[0], middle, ends[1]))
            ]

    def _moved(self, changes: dict[str, float], value: float, below: Final, above: Final) -> float | None:
        """How far the jump at `value` moves under the changes: walk until the outcome flips, then halve."""

        def is_above(point: _Point) -> bool:
            far_below, far_above = (
                (side.groups != point.final.groups) + farthest_move(side, point.final) for side in (below, above)
            )
            return far_above < far_below

        try:
            scenario = self._scenario.with_changes(changes)
        except InputError:
            return None
        if self._path in changes or not (near := self._points(scenario, [value])[0]):
            return None
        side, stride = is_above(near), 16 * self._precision
        while True:
            target = min(max(near.value + (-stride if side else stride), self._spec.low), self._spec.high)
            lost = target == near.value or abs(target - value) > max(self._width, abs(value) / 2)
            if lost or not (far := self._points(scenario, [target])[0]):
                return None
            if is_above(far) != side:
                break
            near, stride = far, 2 * stride
        while abs(far.value - near.value) > self._precision:
            if not (middle := self._between(scenario, near, far)):
                return None
            near, far = (middle, far) if is_above(middle) == side else (near, middle)
        return (near.value + far.value) / 2 - value if _differ(near, far) else None

    def among(self, values: Sequence[float]) -> list[Threshold]:
        """The jumps between the first and the last of the rising `values`."""
        found = []
        for low, high in sorted(self._brackets(values), key=lambda ends: ends[0].value):
            if self._is_jump(self._scenario, low, high):
                value = (low.value + high.value) / 2
                variants = {"particles": 2 * self._scenario.particles, "smoothing": self._scenario.smoothing / 2}
                moves = {name: self._moved({name: new}, value, low.final, high.final) for name, new in variants.items()}
                found.append(Threshold(value, low.final, high.final, moves))
        return found


def thresholds(
    scenario: Scenario,
    path: str,
    low: float,
    high: float,
    *,
    scan: int = SCAN,
    progress: Callable[[int], object] | None = None,
) -> Thresholds:
    """Find the values of one parameter at which the outcome jumps, each to within 1e-4.

    A jump is a change in who ends together, or final positions that still differ by 0.01 as the bracket shrinks.

    Args:
        scenario: What the values are applied to.
        path: The parameter, such as "loyalty" or "candidates.1.opportunism".
        low: Where the search begins.
        high: Where it ends.
        scan: How many evenly spaced values to try first. Two jumps that undo each other between neighbours are missed.
        progress: Called with the size of each batch of runs.

    Returns:
        The `Thresholds`: each jump, with how far finer numerics move it, and any runs that failed.

    Raises:
        ScenarioError: For a path that cannot be varied, or a range that is empty or not allowed.
        InputError: For a `scan` that is out of range, or a search that needs over 20,000 runs.

    >>> (jump,) = cvdash.thresholds(cvdash.Scenario(), "loyalty", 0.9, 1.3).thresholds
    >>> round(jump.value, 3), jump.below.groups, jump.above.groups
    (1.102, [[0], [1]], [[0, 1]])
    """
    low, high = axes.checked_range(scenario, path, low, high)
    if not 2 <= scan <= _MOST_RUNS // 2:
        raise InputError("scan", f"scan is {scan}, but must be from 2 to {_MOST_RUNS // 2:,}.")
    with workers.threads(None, scenario, OwnFunctions()) as pool:

        def run(variant: Scenario, changes: Sequence[dict[str, float]]) -> list[Cell]:
            places = [driver.Place(*each) for each in enumerate(changes)]
            size = len(places) // pool.size + 1
            chunks = (places[first : first + size] for first in range(0, len(places), size))
            cells = driver.in_order(driver.run(pool, variant, chunks), lambda cell: cell)
            if progress:
                progress(len(cells))
            return cells

        search = Search(scenario, path, low, high, run)
        return Thresholds(
            path, search.among(axes.Span(path, low, high, scan).axis(scenario).values), search.failures, scenario
        )
