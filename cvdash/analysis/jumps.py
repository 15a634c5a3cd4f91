"""Thresholds: the values of a parameter at which the outcome jumps."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from cvdash.analysis import axes, driver, ensembles, likeness, provenance, refinement, workers
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.numbers import digits_for
from cvdash.analysis.threshold_results import Interval, Threshold, Thresholds, finite, interval
from cvdash.model.outcome import Final, SoftFinal, farthest_move
from cvdash.model.own_functions import Function, OwnFunctions
from cvdash.scenario import InputError, Scenario

SCAN = 65
_PRECISION = 1e-4
_SMALLEST_JUMP = 0.01
# A smooth change shrinks as its bracket is halved, and a jump does not. This many more halvings tell them apart.
_PROOF_HALVINGS = 14
# Where the groups change there is a threshold in any case, and a change that outlasts these is as good as a cliff.
_CLIFF_HALVINGS = 4
# A threshold that moves by this many times its precision in a longer run was found before the candidates had settled.
_NOTICEABLE_SHIFT = 20
_MOST_RUNS = 20_000

Runner = Callable[[Scenario, Sequence[dict[str, Any]]], list[Cell]]
Variant = Callable[[Scenario], Scenario]
"""Makes a further change to a scenario, once that has its value of the varied path."""


class _Point(NamedTuple):
    value: float
    final: Final


def never_settle(*finals: Final) -> bool:
    return all(isinstance(final, SoftFinal) and final.motion == "cycling" for final in finals)


def digits_within(low: float, high: float) -> int:
    """How many significant digits to give a jump that was looked for in this range."""
    return digits_for([low, high], parts=10)


def _grouped(final: Final) -> set[frozenset[int]]:
    return set(map(frozenset, final.groups))


def _setting(**changes: Any) -> Variant:
    return partial(Scenario.with_changes, changes=changes)


_FINER: dict[str, Variant] = {
    "particles": lambda scenario: refinement.with_particles(scenario, 2 * scenario.particles),
    "smoothing": lambda scenario: scenario.with_changes({"smoothing": scenario.smoothing / 2}),
    "duration": lambda scenario: scenario.with_changes({"duration": 2 * scenario.duration}),
}


class Search:
    """Looks for jumps along one path, within a bounded number of runs.

    Unless `exchange` is false, endings that differ only by an exchange of alike candidates count as the same.
    """

    def __init__(
        self,
        scenario: Scenario,
        path: str,
        low: float,
        high: float,
        run: Runner,
        most_runs: int = _MOST_RUNS,
        *,
        exchange: bool = True,
    ) -> None:
        self._scenario, self._path, self._run = scenario, path, run
        self._spec = axes.number_at(scenario, path)
        self._width = high - low
        self._precision = 1 if self._spec.whole else _PRECISION * min(self._width, 1)
        self._most_runs, self._runs = most_runs, 0
        self._exchange = exchange and scenario.choice == "soft"
        self.failures: dict[float, str] = {}

    def _rounded(self, value: float) -> float:
        return round(value) if self._spec.whole else value

    def _points(self, values: Sequence[float]) -> list[_Point | None]:
        self._runs += len(values)
        if self._runs > self._most_runs:
            raise InputError(
                self._path,
                f"Locating the jumps in {self._path} passed the limit of {self._most_runs:,} runs. Narrow the range.",
            )
        values = list(map(self._rounded, values))
        found = list(zip(values, self._run(self._scenario, [{self._path: value} for value in values]), strict=True))
        self.failures |= {value: cell.error for value, cell in found if isinstance(cell, Failure)}
        return [None if isinstance(cell, Failure) else _Point(value, cell) for value, cell in found]

    def _varied(self, variant: Variant, value: float) -> _Point | None:
        try:
            scenario = variant(self._scenario.with_changes({self._path: self._rounded(value)}))
        except InputError:
            return None
        (cell,) = self._run(scenario, [{}])
        return None if isinstance(cell, Failure) else _Point(self._rounded(value), cell)

    def _matched(self, one: _Point, other: _Point) -> Final:
        if not self._exchange:
            return other.final
        return likeness.matched(self._scenario.with_changes({self._path: one.value}), one.final, other.final)[0]

    def _distance(self, one: _Point, other: _Point) -> float:
        return farthest_move(one.final, self._matched(one, other))

    def _regroups(self, one: _Point, other: _Point) -> bool:
        return one.final.groups != self._matched(one, other).groups

    def _differ(self, low: _Point, high: _Point) -> bool:
        # Where candidates who never settle are at the end is only a matter of when the run stops.
        if never_settle(low.final, high.final):
            return False
        return self._regroups(low, high) or self._distance(low, high) > _SMALLEST_JUMP

    def _is_cliff(self, low: _Point, high: _Point) -> bool:
        regroups = self._regroups(low, high)
        for _ in range(0 if self._spec.whole else _CLIFF_HALVINGS if regroups else _PROOF_HALVINGS):
            if self._distance(low, high) <= _SMALLEST_JUMP:
                return False
            if not (middle := self._points([(low.value + high.value) / 2])[0]):
                return regroups
            upper = self._distance(middle, high) > self._distance(low, middle)
            low, high = (middle, high) if upper else (low, middle)
        return self._differ(low, high) and self._distance(low, high) > _SMALLEST_JUMP

    def _brackets(self, values: Sequence[float]) -> Iterator[tuple[_Point, _Point]]:
        """Halve every bracket whose ends differ, a round at a time, until each is narrow or its ends agree."""
        pairs = list(pairwise(self._points(values)))
        while open_ := [(low, high) for low, high in pairs if low and high and self._differ(low, high)]:
            wide = [(low, high) for low, high in open_ if high.value - low.value > self._precision]
            yield from ((low, high) for low, high in open_ if high.value - low.value <= self._precision)
            middles = self._points([(low.value + high.value) / 2 for low, high in wide])
            pairs = [
                half
                for ends, middle in zip(wide, middles, strict=True)
                for half in pairwise((ends[0], middle, ends[1]))
            ]

    def _follow(self, variant: Variant, jump: Threshold, reach: float) -> float:
        """Where the jump lies in the variant: step away until the outcome flips, then halve.

        It is ±∞ if the outcome does not flip within `reach`, and NaN if a run fails or the flip is no jump.
        """
        sides = [
            _Point(math.floor(jump.value) if self._spec.whole else jump.value, f) for f in (jump.below, jump.above)
        ]

        def is_above(point: _Point) -> bool:
            far_below, far_above = (
                (_grouped(side.final) != _grouped(self._matched(side, point)), self._distance(side, point))
                for side in sides
            )
            return far_above < far_below

        if not (near := self._varied(variant, jump.value)):
            return math.nan
        started_above, stride = is_above(near), 16 * self._precision
        direction = -1 if started_above else 1
        low, high = max(jump.value - reach, self._spec.low), min(jump.value + reach, self._spec.high)
        while True:
            if (target := self._rounded(min(max(near.value + direction * stride, low), high))) == near.value:
                return direction * math.inf
            if not (far := self._varied(variant, target)):
                return math.nan
            if is_above(far) != started_above:
                break
            near, stride = far, 2 * stride
        while abs(far.value - near.value) > self._precision:
            if not (middle := self._varied(variant, (near.value + far.value) / 2)):
                return math.nan
            near, far = (middle, far) if is_above(middle) == started_above else (near, middle)
        return (near.value + far.value) / 2 if self._differ(near, far) else math.nan

    def _moves_at_the_end(self, point: _Point) -> bool:
        if isinstance(point.final, SoftFinal):
            return point.final.motion != "settled"
        earlier = self._varied(lambda each: each.with_changes({"duration": 0.9 * each.duration}), point.value)
        return bool(earlier and farthest_move(earlier.final, point.final) > _SMALLEST_JUMP)

    def _described(self, low: _Point, high: _Point, *, is_cliff: bool) -> Threshold:
        kind, value = "cliff" if is_cliff else "smooth", (low.value + high.value) / 2
        jump = Threshold(value, low.final, high.final, {}, self._distance(low, high), kind)
        reach = max(self._width, abs(value) / 2)
        shifts = {
            name: math.nan if name == self._path else self._follow(variant, jump, reach) - value
            for name, variant in _FINER.items()
        }
        # A slow drift hardly shows in the last tenth of a run, but it shifts the threshold.
        drifts = abs(shifts["duration"]) > (1 if self._spec.whole else _NOTICEABLE_SHIFT * _PRECISION)
        still_moving = drifts or self._moves_at_the_end(low) or self._moves_at_the_end(high)
        sensitivity = {name: finite(shift) for name, shift in shifts.items()}
        return replace(jump, sensitivity=sensitivity, still_moving=still_moving)

    def among(self, values: Sequence[float]) -> list[Threshold]:
        """The jumps between the first and the last of the rising `values`."""
        brackets = sorted(self._brackets(values), key=lambda ends: ends[0].value)
        return [
            self._described(low, high, is_cliff=is_cliff)
            for low, high in brackets
            if (is_cliff := self._is_cliff(low, high)) or self._regroups(low, high)
        ]

    def over_polls(self, jump: Threshold, sample: int, draws: int) -> Interval:
        """A small poll moves a jump much farther than the numerics do, so this looks well beyond the range."""
        reach = 2 * max(self._width, abs(jump.value))
        found = [self._follow(_setting(sample=sample, seed=seed), jump, reach) for seed in range(draws)]
        return interval(found, sample)


def _polls(scenario: Scenario, path: str, sample: int | None, draws: int | None) -> tuple[int, int] | None:
    if sample is None and draws is None:
        return None
    if path in ("sample", "seed"):
        raise InputError("draws", f"A jump in {path} has no interval over polls, since each poll sets {path} itself.")
    people = ensembles.sampled(scenario, sample).sample or 0
    return people, ensembles.checked_draws(ensembles.USUAL_DRAWS if draws is None else draws)


def thresholds(
    scenario: Scenario,
    path: str,
    low: float,
    high: float,
    *,
    scan: int = SCAN,
    sample: int | None = None,
    draws: int | None = None,
    forces: Sequence[Function] | None = None,
    strategies: Mapping[int, Function] | None = None,
    progress: Callable[[int], object] | None = None,
) -> Thresholds:
    """Find the values of one parameter at which the outcome jumps, each to within 1e-4.

    A jump is a change in who ends together, or final positions that still differ by 0.01 as the bracket shrinks.

    Args:
        scenario: What the values are applied to.
        path: The parameter, such as "loyalty", "candidates.1.opportunism" or "candidates.*.opportunism".
        low: Where the search begins.
        high: Where it ends.
        scan: How many evenly spaced values to try first. Two jumps that undo each other between neighbours are missed.
        sample: With this or `draws`, each jump is located again in random polls, and gets an `interval`. It is the
            number of people in each poll: by default the scenario's `sample`, or else 1,000.
        draws: How many polls; by default, 100.
        forces: As for `simulate`.
        strategies: As for `simulate`.
        progress: Called with the size of each batch of runs.

    Returns:
        The `Thresholds`: each jump, with its size and how far finer numerics or a longer run move it; warnings; and
        any runs that failed.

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
    own, polls = OwnFunctions.validated(scenario, forces, strategies), _polls(scenario, path, sample, draws)
    engines: set[str] = set()
    with workers.threads(None, scenario, own) as pool:

        def run(variant: Scenario, changes: Sequence[dict[str, Any]]) -> list[Cell]:
            places = [driver.Place(*each) for each in enumerate(changes)]
            size = len(places) // pool.size + 1
            chunks = (places[first : first + size] for first in range(0, len(places), size))
            cells = driver.in_order(driver.run(pool, variant, chunks), lambda cell: cell)
            engines.update(cell.engine for cell in cells if not isinstance(cell, Failure))
            if progress:
                progress(len(cells))
            return cells

        search = Search(scenario, path, low, high, run, exchange=not own)
        found = search.among(axes.Span(path, low, high, scan).axis(scenario).values)
        if polls:
            found = [replace(jump, interval=search.over_polls(jump, *polls)) for jump in found]
    return Thresholds(path, found, search.failures, scenario, provenance.one_engine(engines))
