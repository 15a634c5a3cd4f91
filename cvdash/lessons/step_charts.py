"""What a step shows beside its text: the settings in its `step` block, checked."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from cvdash.analysis import axes
from cvdash.scenario import InputError, Scenario, links, lists, paths, scheduling
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.specs import Choice, Number, Switch

FORMAT_VERSION = 1
_STAGE_CHARTS = ("electorate", "votes", "paths", "shares")
CHARTS = (*_STAGE_CHARTS, "density", "count")
_MOST_CHANGES = 2
# Browsers slow down under more charts than this makes.
_MOST_PANELS = 4


class _Block(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", strict=True)

    scenario: str = ""

    @classmethod
    def read(cls, text: str) -> Self:
        try:
            settings = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            raise InputError("block", f"This block is not valid TOML. Counting from its start: {error}.") from None
        cls._check_first(settings)
        for name in settings:
            if name not in cls.model_fields:
                raise InputError(name, f"{show(name)} is not a setting here. {suggest(name, cls.model_fields)}")
        try:
            return cls(**settings)
        except ValidationError as error:
            problem = error.errors()[0]
            name = ".".join(map(str, problem["loc"]))
            raise InputError(name, f"{name} is {show(problem['input'])}. {problem['msg']}.") from None

    @classmethod
    def _check_first(cls, settings: Mapping[str, Any]) -> None:
        """Nothing, unless a kind of block has something that explains all its other faults."""


class LessonBlock(_Block):
    version: int

    @classmethod
    def _check_first(cls, settings: Mapping[str, Any]) -> None:
        if settings.get("version") != FORMAT_VERSION:
            given = show(settings["version"]) if "version" in settings else "missing"
            raise InputError("version", f"version is {given}, but this release reads version {FORMAT_VERSION}.")


class StepBlock(_Block):
    name: str = ""
    controls: list[str] = []
    charts: list[str] = ["electorate", "votes", "paths"]
    panels: dict[str, str] = Field({}, max_length=_MOST_PANELS)
    snapshots: list[float] = Field([], max_length=_MOST_PANELS)
    landscape: int | None = Field(None, ge=0)
    vary: str = ""
    polls: int | None = None
    before: str | None = None


def differences(usual: Scenario, scenario: Scenario) -> dict[str, Any]:
    """The values of `scenario`, by path, that `usual` does not have."""
    known = dict(paths.flatten(usual.to_dict()))
    return {path: value for path, value in paths.flatten(scenario.to_dict()) if known.get(path) != value}


@dataclass(frozen=True)
class Exhibit:
    scenario: Scenario
    block: StepBlock
    panels: dict[str, dict[str, str]]
    """Each panel's title, and its changes to the scenario."""

    @classmethod
    def from_blocks(cls, lesson: LessonBlock, block: StepBlock) -> Self:
        scenario = Scenario().with_changes(links.changes_in(lesson.scenario) | links.changes_in(block.scenario))
        panels = {title: links.changes_in(link) for title, link in block.panels.items()}
        for changes in panels.values():
            scenario.with_changes(changes)
        for path in block.controls:
            paths.locate(scenario.to_dict(), path)
            spec = scheduling.spec_in(scenario, path) if path.startswith("timeline.") else field_at(path).spec
            if not (isinstance(spec, Choice | Switch) or (isinstance(spec, Number) and spec.slider)):
                raise InputError("controls", f"{path} cannot be a control: it has no slider, menu or switch.")
        for chart in block.charts:
            if chart not in CHARTS:
                raise InputError("charts", f"{show(chart)} is not a chart. {suggest(chart, CHARTS)}")
        if "density" in block.charts and scenario.dimensions == 2:
            raise InputError("charts", "The chart density needs dimensions 1. In the plane, use snapshots.")
        for moment in block.snapshots:
            if not 0 <= moment <= scenario.duration:
                raise InputError("snapshots", f"A snapshot is at {moment:g}, outside 0 to {scenario.duration:g}.")
        if block.landscape is not None and block.landscape >= (count := len(scenario.candidates)):
            raise InputError("landscape", f"landscape is {block.landscape}, but the {count} candidates count from 0.")
        if block.vary:
            axes.parse_span(scenario, block.vary)
        if block.polls is not None:
            scenario.with_changes({"sample": block.polls})
        return cls(scenario, block, panels)

    @property
    def stage_parts(self) -> list[str]:
        return [chart for chart in _STAGE_CHARTS if chart in self.block.charts]

    @property
    def plays(self) -> bool:
        """Whether any of its charts follows a playhead."""
        return bool(self.stage_parts) or self.block.landscape is not None or "count" in self.block.charts

    def run_before(self, previous: Scenario | None) -> Scenario | None:
        """The run to draw faint behind this one: what `before` gives, or else that of the `previous` step.

        A step that changes more than two fields, or the number of candidates, is a new experiment and has none.
        Nor has one with polls, whose runs are the faint ones.
        """
        has_other_runs = self.panels or self.block.polls
        if self.block.before is not None:
            previous = self.scenario.with_changes(links.changes_in(self.block.before))
        elif previous is None or has_other_runs or lists.structure(previous) != lists.structure(self.scenario):
            return None
        changed = differences(self.scenario, previous).keys() - {"duration"}
        return previous if changed and (self.block.before or len(changed) <= _MOST_CHANGES) else None
