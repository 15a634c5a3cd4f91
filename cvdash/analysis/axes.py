"""What a sweep varies, checked before any work is done."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from cvdash.scenario import Scenario, ScenarioError, paths
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.errors import show
from cvdash.scenario.fields import LINE_ONLY
from cvdash.scenario.scenario import require
from cvdash.scenario.specs import Number, Pair

MOST_CELLS = 10_000_000
_COUNT = Number("", "", low=1, whole=True)


class Axis(NamedTuple):
    path: str
    values: list[float]


def number_at(scenario: Scenario, path: str) -> Number:
    """The spec of a path that can be varied in this scenario."""
    require(scenario)
    paths.locate(scenario.to_dict(), path)
    spec = field_at(path, scenario.dimensions).spec
    if isinstance(spec, Pair):
        raise ScenarioError(path, f"{path} is a pair. Vary one of its coordinates, {path}.0 or {path}.1.")
    if path == "dimensions" or path.endswith(".color"):
        reason = "each space has positions of its own" if path == "dimensions" else "it changes no result"
        raise ScenarioError(path, f"{path} cannot be varied: {reason}.")
    if scenario.dimensions == 2 and path in LINE_ONLY:
        raise ScenarioError(path, f"{path} cannot be varied in the plane: it needs dimensions 1.")
    if not isinstance(spec, Number) or spec.low == spec.high:
        raise ScenarioError(path, f"{path} cannot be varied: it is {spec.allowed}.")
    return spec


def _checked(spec: Number, path: str, value: Any, part: str = "") -> float:
    try:
        number = spec.parse(value)
        if number is None:
            raise spec.refuse(value)
    except ValueError as error:
        raise ScenarioError(path, f"{path} {part}{error}.") from None
    return number


def checked_range(scenario: Scenario, path: str, low: Any, high: Any) -> tuple[float, float]:
    spec = number_at(scenario, path)
    low, high = _checked(spec, path, low), _checked(spec, path, high)
    if low >= high:
        raise ScenarioError(path, f"The range of {path}, {low:g} to {high:g}, is empty: it must rise.")
    return low, high


def check_size(counts: Sequence[int], most: int = MOST_CELLS) -> None:
    if math.prod(counts) > most:
        raise ScenarioError("vary", f"That is {math.prod(counts):,} cells; the limit is {most:,}.")


def _listed(scenario: Scenario, path: str, values: Iterable[Any]) -> Axis:
    spec = number_at(scenario, path)
    axis = Axis(path, [_checked(spec, path, value) for value in values])
    if not axis.values:
        raise ScenarioError(path, f"The range of {path} is empty: it has no values.")
    return axis


def all_listed(scenario: Scenario, vary: Mapping[str, Iterable[Any]]) -> list[Axis]:
    check_distinct(list(vary))
    for path, values in vary.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise ScenarioError(path, f"The values of {path} are {show(values)}, but must be a list of numbers.")
    # Counting first spares checking each value of a sweep that is too large anyway.
    given = {path: list(itertools.islice(values, MOST_CELLS + 1)) for path, values in vary.items()}
    check_size([len(values) for values in given.values()])
    return [_listed(scenario, path, values) for path, values in given.items()]


class Span(NamedTuple):
    """Evenly spaced values, as `--vary` and the map's links give them."""

    path: str
    low: float
    high: float
    size: int

    def axis(self, scenario: Scenario) -> Axis:
        values = np.linspace(self.low, self.high, self.size)
        if number_at(scenario, self.path).whole:
            return Axis(self.path, list(dict.fromkeys(round(value) for value in values.tolist())))
        # 0.3 should be 0.3, and not its neighbour that linspace lands on.
        return Axis(self.path, [min(max(float(f"{value:.15g}"), self.low), self.high) for value in values.tolist()])


def parse_span(scenario: Scenario, text: str, *, counted: bool = True) -> Span:
    """From PATH=FROM:TO:COUNT, or from PATH=FROM:TO when not `counted`."""
    path, _, numbers = text.partition("=")
    path, parts = path.strip(), numbers.split(":")
    if len(parts) != 2 + counted:
        form = "PATH=FROM:TO:COUNT" if counted else "PATH=FROM:TO"
        raise ScenarioError("vary", f"The range is {show(text)}, but must be {form}.")
    number_at(scenario, path)
    count = _checked(_COUNT, path, parts[2], "has a count that ") if counted else 2
    if count == 1 and parts[0] == parts[1]:
        (value,) = _listed(scenario, path, parts[:1]).values
        return Span(path, value, value, 1)
    low, high = checked_range(scenario, path, parts[0], parts[1])
    check_size([int(count)])
    return Span(path, low, high, int(count))


def check_distinct(names: Sequence[str]) -> None:
    if not names:
        raise ScenarioError("vary", "Nothing is varied: give at least one path and its values.")
    for name in names:
        if names.count(name) > 1:
            raise ScenarioError(name, f"{name} is varied twice.")
