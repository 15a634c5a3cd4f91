"""What a sweep varies, checked before any work is done."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cvdash.scenario import Scenario, ScenarioError, paths, scheduling
from cvdash.scenario.errors import show
from cvdash.scenario.fields import LINE_ONLY
from cvdash.scenario.scenario import require
from cvdash.scenario.specs import Choice, Number, Pair, Switch

MOST_CELLS = 10_000_000
_COUNT = Number("", "", low=1, whole=True)

Vary: TypeAlias = Mapping[Any, Iterable[Any]]
"""The values for each path, or for each tuple of paths that are tied together."""


class Axis(NamedTuple):
    """Paths that are tied together are joined by commas, and each value is then a list with an entry for each path."""

    path: str
    values: list[Any]

    @property
    def paths(self) -> list[str]:
        return self.path.split(",")

    def changes(self, index: int) -> dict[str, Any]:
        value = self.values[index]
        return dict(zip(self.paths, value, strict=True)) if isinstance(value, list) else {self.path: value}

    def untied(self) -> list["Axis"]:
        """An axis for each of the paths."""
        if len(self.paths) == 1:
            return [self]
        return [Axis(path, [value[k] for value in self.values]) for k, path in enumerate(self.paths)]


def all_paths(varied: Iterable[Axis]) -> list[str]:
    return [path for axis in varied for path in axis.paths]


def spec_at(scenario: Scenario, path: str) -> Number | Choice | Switch:
    """The spec of a path that can be varied in this scenario. A star stands for every entry of a list."""
    require(scenario)
    if not isinstance(path, str):
        raise ScenarioError("vary", f"The path is {show(path)}, but must be text, such as 'loyalty'.")
    data = scenario.to_dict()
    first = paths.expand(data, path)[0]
    paths.locate(data, first)
    spec = scheduling.spec_in(scenario, first)
    if isinstance(spec, Pair) and (setting := scheduling.target(scenario, first)) != first:
        raise ScenarioError(path, f"{path} is a pair. Let the change set one coordinate, {setting}.0 or {setting}.1.")
    if isinstance(spec, Pair):
        raise ScenarioError(path, f"{path} is a pair. Vary one of its coordinates, {path}.0 or {path}.1.")
    if path == "dimensions" or path.endswith(".color"):
        reason = "each space has positions of its own" if path == "dimensions" else "it changes no result"
        raise ScenarioError(path, f"{path} cannot be varied: {reason}.")
    if scenario.dimensions == 2 and path in LINE_ONLY:
        raise ScenarioError(path, f"{path} cannot be varied in the plane: it needs dimensions 1.")
    if not isinstance(spec, Number | Choice | Switch) or (isinstance(spec, Number) and spec.low == spec.high):
        raise ScenarioError(path, f"{path} cannot be varied: it is {spec.allowed}.")
    return spec


def number_at(scenario: Scenario, path: str) -> Number:
    """The same, for a path that is to be varied over a range."""
    spec = spec_at(scenario, path)
    if not isinstance(spec, Number):
        raise ScenarioError(path, f"{path} cannot be varied over a range: it is {spec.allowed}.")
    return spec


def checked(spec: Number | Choice | Switch, path: str, value: Any, part: str = "") -> Any:
    try:
        parsed = spec.parse(value.item() if isinstance(value, np.generic) else value)
        if parsed is None and isinstance(spec, Number):
            raise spec.refuse(value)
    except ValueError as error:
        raise ScenarioError(path, f"{path} {part}{error}.") from None
    return parsed


def checked_range(scenario: Scenario, path: str, low: Any, high: Any) -> tuple[float, float]:
    spec = number_at(scenario, path)
    low, high = checked(spec, path, low), checked(spec, path, high)
    if low >= high:
        raise ScenarioError(path, f"The range of {path}, {low:g} to {high:g}, is empty: it must rise.")
    return low, high


def check_size(counts: Sequence[int], most: int = MOST_CELLS) -> None:
    if math.prod(counts) > most:
        raise ScenarioError("vary", f"That is {math.prod(counts):,} cells; the limit is {most:,}.")


def check_distinct(names: Sequence[str]) -> None:
    if not names:
        raise ScenarioError("vary", "Nothing is varied: give at least one path and its values.")
    for name in names:
        if names.count(name) > 1:
            raise ScenarioError(name, f"{name} is varied twice.")


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _one_for_each(tied: Sequence[str], value: Any) -> list[Any]:
    """A single value goes to every path."""
    values = list(value) if _is_list(value) else [value] * len(tied)
    if len(values) != len(tied):
        name = ",".join(tied)
        message = f"{name} has the value {show(value)}, but needs a single value, or one for each of {len(tied)} paths."
        raise ScenarioError(name, message)
    return values


def _listed(scenario: Scenario, tied: Sequence[str], values: Sequence[Any]) -> Axis:
    name, specs = ",".join(tied), [spec_at(scenario, path) for path in tied]
    if not values:
        raise ScenarioError(name, f"The range of {name} is empty: it has no values.")
    if len(tied) == 1:
        return Axis(name, [checked(specs[0], name, value) for value in values])
    return Axis(name, [list(map(checked, specs, tied, _one_for_each(tied, value))) for value in values])


def _paths_in(key: object) -> list[str]:
    if isinstance(key, str):
        return [path.strip() for path in key.split(",")]
    if isinstance(key, tuple) and key and all(isinstance(path, str) for path in key):
        return list(key)
    raise ScenarioError("vary", f"vary has the key {show(key)}, but each must be a path, or a tuple of paths.")


def all_listed(scenario: Scenario, vary: Vary) -> list[Axis]:
    if not isinstance(vary, Mapping):
        raise ScenarioError("vary", f"vary is {show(vary)}, but must map paths to values, as {{'loyalty': [1, 2]}}.")
    keys = list(map(_paths_in, vary))
    check_distinct([path for tied in keys for path in tied])
    for name, values in zip(map(",".join, keys), vary.values(), strict=True):
        if not _is_list(values):
            raise ScenarioError(name, f"The values of {name} are {show(values)}, but must be a list.")
    # Counting first spares checking each value of a sweep that is too large anyway.
    given = [list(itertools.islice(values, MOST_CELLS + 1)) for values in vary.values()]
    check_size(list(map(len, given)))
    return [_listed(scenario, tied, values) for tied, values in zip(keys, given, strict=True)]


class Span(NamedTuple):
    """Evenly spaced values, as `--vary` and the map's links give them."""

    path: str
    low: float
    high: float
    size: int

    def values(self, scenario: Scenario) -> list[float]:
        """As many as `size`, so that whole numbers may repeat."""
        values = np.linspace(self.low, self.high, self.size).tolist()
        if number_at(scenario, self.path).whole:
            return list(map(round, values))
        # 0.3 should be 0.3, and not its neighbour that linspace lands on.
        return [min(max(float(f"{value:.15g}"), self.low), self.high) for value in values]

    def axis(self, scenario: Scenario) -> Axis:
        values = self.values(scenario)
        return Axis(self.path, list(dict.fromkeys(values)) if number_at(scenario, self.path).whole else values)


def parse_span(scenario: Scenario, text: str, *, counted: bool = True) -> Span:
    """From PATH=FROM:TO:COUNT, or from PATH=FROM:TO when not `counted`."""
    path, _, numbers = text.partition("=")
    path, parts = path.strip(), numbers.split(":")
    if len(parts) != 2 + counted:
        form = "PATH=FROM:TO:COUNT" if counted else "PATH=FROM:TO"
        raise ScenarioError("vary", f"The range is {show(text)}, but must be {form}.")
    spec = number_at(scenario, path)
    count = checked(_COUNT, path, parts[2], "has a count that ") if counted else 2
    if count == 1 and parts[0] == parts[1]:
        value = checked(spec, path, parts[0])
        return Span(path, value, value, 1)
    low, high = checked_range(scenario, path, parts[0], parts[1])
    check_size([count])
    return Span(path, low, high, count)
