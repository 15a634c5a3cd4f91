"""What a step shows beside its text: the settings in its `step` block, checked."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from cvdash.analysis import axes
from cvdash.lessons import prose
from cvdash.scenario import InputError, Scenario, links, paths
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.specs import Choice, Number, Switch

FORMAT_VERSION = 1
CHARTS = ("electorate", "votes", "paths", "shares", "density")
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


@dataclass(frozen=True)
class Exhibit:
    scenario: Scenario
    block: StepBlock
    panels: dict[str, dict[str, str]]
    """Each panel's title, and its changes to the scenario."""

    @classmethod
    def of(cls, lesson: LessonBlock, block: StepBlock) -> Self:
        scenario = Scenario().with_changes(links.changes_in(lesson.scenario) | links.changes_in(block.scenario))
        panels = {title: links.changes_in(link) for title, link in block.panels.items()}
        for changes in panels.values():
            scenario.with_changes(changes)
        for path in block.controls:
            paths.locate(scenario.to_dict(), path)
            spec = field_at(path).spec
            if not (isinstance(spec, Choice | Switch) or (isinstance(spec, Number) and spec.slider)):
                raise InputError("controls", f"{path} cannot be a control: it has no slider, menu or switch.")
        for chart in block.charts:
            if chart not in CHARTS:
                raise InputError("charts", f"{show(chart)} is not a chart. {suggest(chart, CHARTS)}")
        for moment in block.snapshots:
            if not 0 <= moment <= scenario.duration:
                raise InputError("snapshots", f"A snapshot is at {moment:g}, outside 0 to {scenario.duration:g}.")
        if block.landscape is not None and block.landscape >= (count := len(scenario.candidates)):
            raise InputError("landscape", f"landscape is {block.landscape}, but the {count} candidates count from 0.")
        if block.vary:
            axes.parse_span(scenario, block.vary)
        return cls(scenario, block, panels)

    def to_dict(self) -> dict[str, Any]:
        return {
            **self.block.model_dump(exclude={"name", "scenario"}),
            "link": prose.query(self.scenario),
            "panels": [{"title": title, "changes": links.query_of(changes)} for title, changes in self.panels.items()],
        }
