"""What a map varies, over which ranges, and how it is coloured; the defaults; and how a link says so."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Self

from pydantic import TypeAdapter, ValidationError

from cvdash.analysis import axes
from cvdash.charts import timeline
from cvdash.charts.outcomes import CHANCES, COLORINGS
from cvdash.dashboard.page import Address
from cvdash.scenario import InputError, Scenario, identity, links, paths, scheduling
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.specs import Number, Pair

_POINTS = {1: (161, 101), 2: (41, 33)}
"""For each number of dimensions: the points on a map of one parameter, and along each side of a map of two."""
_RANGES = {
    1: {"loyalty": (0.5, 1.5), "open_mindedness": (0.1, 0.5), "time_step": (0.05, 2)},
    2: {"loyalty": (0.4, 1.2), "open_mindedness": (0.4, 1.2), "time_step": (0.05, 2)},
}
"""Where the outcome changes. Any other parameter starts on its slider's range."""
_CHANCE_POINTS = {1: 41, 2: 17}
USUAL_POLLS = "40"
_USUAL_COLORING = next(iter(COLORINGS))
REMOVED = "removed"
"""Stands for the path of an axis whose candidate, camp or outlet was removed."""


class Range(NamedTuple):
    """One axis of a map. Its numbers are text as it was typed, so that a mistake stays there to be corrected."""

    path: str
    low: str = ""
    high: str = ""
    points: str = ""

    @classmethod
    def read(cls, text: str) -> Self:
        """From PATH:FROM:TO:POINTS, in which all but the path may be left out."""
        return cls(*text.split(":")[: len(cls._fields)])

    def with_ends(self, dimensions: int) -> Self:
        try:
            slider = getattr(field_at(self.path, dimensions).spec, "slider", None)
        except InputError:
            slider = None
        low, high, *_ = _RANGES[dimensions].get(self.path) or slider or (0, 1)
        return self._replace(low=self.low or links.spell(low), high=self.high or links.spell(high))

    def within(self, scenario: Scenario) -> Self:
        """With the ends that depend on the scenario, if the parameter is a time or a change's value."""
        ends = self.path in variable_paths(scenario) and scheduling.usual_range(scenario, self.path)
        return (
            self._replace(low=self.low or links.spell(ends[0]), high=self.high or links.spell(ends[1]))
            if ends
            else self
        )

    def zoomed(self, low: float, high: float) -> Self:
        try:
            low, high = max(low, float(self.low)), min(high, float(self.high))
        except ValueError:
            return self
        if not 0 < high - low < math.inf:
            return self
        spec = field_at(self.path).spec
        # Three digits of the new width are plenty, and keep the link short.
        digits = 0 if isinstance(spec, Number) and spec.whole else max(2 - math.floor(math.log10(high - low)), 0)
        low, high = round(low, digits) + 0.0, round(high, digits) + 0.0
        return self._replace(low=links.spell(low), high=links.spell(high)) if low < high else self


class Idea(NamedTuple):
    """A map that is worth a button."""

    label: str
    dimensions: int
    ranges: list[str]


IDEAS = [
    Idea("Figure 3", 1, ["loyalty:0.9:1.3"]),
    Idea("Loyalty and open-mindedness", 1, ["loyalty", "open_mindedness"]),
    Idea("Basins of attraction", 1, ["candidates.0.start", "candidates.1.start"]),
    Idea("Which issue divides them?", 2, ["loyalty"]),
    Idea("Loyalty and open-mindedness", 2, ["loyalty", "open_mindedness"]),
    Idea("Basins of attraction", 2, ["candidates.0.start.0", "candidates.0.start.1"]),
]
"""The first in each space is what the page opens on."""

EXAMPLES = {
    "The spoiler": ("spoiler", "x=candidates.2.start:-1:1&y=candidates.1.start:0:1&color=upset"),
    "The centre squeeze": ("squeeze", "x=candidates.0.start:-0.8:0&y=candidates.2.start:0:0.8&color=upset"),
}
"""Maps that need a scenario of their own: a preset, and the map's settings."""


class Choice(NamedTuple):
    dimensions: int
    """Of the scenario that it was made for, since each space has defaults of its own."""
    ranges: list[Range]
    """Across, and then up if two parameters vary."""
    coloring: str = _USUAL_COLORING
    before_zooms: Sequence[list[Range]] = ()
    before_removal: tuple[str, list[Range]] | None = None
    """If a path is `REMOVED`: the scenario's link and the ranges until then, for Undo."""

    @classmethod
    def from_ranges(cls, dimensions: int, ranges: Sequence[Range], coloring: str | None = None) -> Self:
        choice = cls(dimensions, [each.with_ends(dimensions) for each in ranges])
        if choice.shows_chances:
            choice.ranges[1] = Range("seed", points=ranges[1].points)
        return choice._replace(coloring=coloring) if coloring and coloring in choice.colorings else choice

    @classmethod
    def of_idea(cls, idea: Idea, coloring: str | None = None) -> Self:
        return cls.from_ranges(idea.dimensions, list(map(Range.read, idea.ranges)), coloring)

    @classmethod
    def at(cls, address: Address, scenario: Scenario) -> Self:
        """From the link's `x`, `y` and `color`."""
        usual = next(idea for idea in IDEAS if idea.dimensions == scenario.dimensions).ranges[0]
        # Loyalty does nothing where nobody stands.
        texts = [address.setting("x") or (usual if scenario.candidates else "open_mindedness"), address.setting("y")]
        return cls.from_ranges(
            scenario.dimensions, [Range.read(text).within(scenario) for text in texts if text], address.setting("color")
        )

    @classmethod
    def of_first_mark(cls, scenario: Scenario, coloring: str | None = None) -> Self | None:
        """The map along the time of the first thing that happens during the run, if anything does."""
        ranges = [Range(mark.path).within(scenario) for mark in timeline.marks(scenario)[:1]]
        return cls.from_ranges(scenario.dimensions, ranges, coloring) if ranges else None

    @property
    def shows_chances(self) -> bool:
        """With the seed for its second axis, a map shows the chance of each ending. Its points are then polls."""
        return [each.path for each in self.ranges[1:]] == ["seed"]

    @property
    def colorings(self) -> list[str]:
        return list(CHANCES if self.shows_chances else COLORINGS)

    @property
    def usual_points(self) -> str:
        if self.shows_chances:
            return str(_CHANCE_POINTS[self.dimensions])
        return str(_POINTS[self.dimensions][len(self.ranges) - 1])

    @property
    def settings(self) -> dict[str, str]:
        """The link's `x`, `y` and `color`; empty where it needs none."""
        x, y, *_ = (*(":".join(each).rstrip(":") for each in self.ranges), "")
        return {"x": x, "y": y, "color": "" if self.coloring == _USUAL_COLORING else self.coloring}

    @property
    def spans(self) -> list[str]:
        """As the server and `--vary` take them."""
        spans = [f"{path}={low}:{high}:{points or self.usual_points}" for path, low, high, points in self.ranges]
        if self.shows_chances:
            polls = self.ranges[1].points or USUAL_POLLS
            with contextlib.suppress(ValueError, OverflowError):
                spans[1] = f"seed=0:{int(float(polls)) - 1}:{polls}"
        return spans

    def zoomed(self, ends: Sequence[Sequence[float]]) -> Self:
        ranges = [each.zoomed(*pair) for each, pair in zip(self.ranges, ends, strict=False)]
        ranges += self.ranges[len(ranges) :]
        if ranges == self.ranges:
            return self
        return self._replace(ranges=ranges, before_zooms=[*self.before_zooms, self.ranges])

    def following(self, before: Scenario, after: Scenario) -> Self:
        """The same map of the same candidates, camps and outlets, which may have moved up or down their lists."""
        if self.before_removal and self.before_removal[0] == after.to_link(""):
            return self._replace(ranges=self.before_removal[1], before_zooms=(), before_removal=None)

        present = set(variable_paths(before))

        def moved(ranges: list[Range]) -> list[Range]:
            return [
                each._replace(path=identity.follow(each.path, before, after) or REMOVED)
                if each.path in present
                else each
                for each in ranges
            ]

        choice = self._replace(ranges=moved(self.ranges), before_zooms=list(map(moved, self.before_zooms)))
        lost = any(old.path != new.path == REMOVED for old, new in zip(self.ranges, choice.ranges, strict=True))
        return choice._replace(before_removal=(before.to_link(""), self.ranges)) if lost else choice

    def zoomed_out(self) -> Self:
        *earlier, last = self.before_zooms or [self.ranges]
        return self._replace(ranges=last, before_zooms=earlier)


_CHOICES = TypeAdapter(Choice)


def from_json(stored: Any) -> Choice | None:
    """None for what is no choice, such as one that another version left in the browser."""
    try:
        choice = _CHOICES.validate_python(stored)
    except ValidationError:
        return None
    sizes = {len(ranges) for ranges in (choice.ranges, *choice.before_zooms)}
    return choice if choice.dimensions in _POINTS and sizes <= {1, 2} and choice.coloring in choice.colorings else None


def variable_paths(scenario: Scenario) -> Iterator[str]:
    """Every number that a map can vary. A point in the plane has two."""
    for path, value in paths.flatten(scenario.to_dict()):
        if path == "primary" and value is None and not any(each.party for each in scenario.candidates):
            continue
        is_pair = isinstance(value, list) and isinstance(field_at(path, scenario.dimensions).spec, Pair)
        for each in [f"{path}.0", f"{path}.1"] if is_pair else [path]:
            with contextlib.suppress(InputError):
                axes.number_at(scenario, each)
                yield each
