"""A scenario's timeline: which settings may change during a run, and the scenario after a change."""

from typing import Any, TypeVar

from cvdash.scenario.catalogue import field_at, pattern
from cvdash.scenario.errors import NeedsSoftError, ScenarioError, show
from cvdash.scenario.fields import Change, ScenarioFields

_Fields = TypeVar("_Fields", bound=ScenarioFields)

CHANGEABLE = (
    *("loyalty", "open_mindedness", "stubbornness", "noise", "poll_error"),
    *(f"media.*.{name}" for name in ("position", "position.*", "strength", "reach")),
    *(f"candidates.*.{name}" for name in ("opportunism", "charisma", "reach", "conviction", "valence")),
)
"""The numbers that do not shape the state of a run, so that the state can carry over when they change."""

IN_WORDS = (
    "loyalty, open_mindedness, stubbornness, noise, poll_error, an outlet's position, strength or reach, "
    "and a candidate's opportunism, charisma, reach, conviction or valence"
)


def _validate_path(scenario: ScenarioFields, path: str, field: str) -> None:
    if pattern(path) not in CHANGEABLE or path.endswith("*"):
        raise ScenarioError(field, f"{field} is {show(path)}, which cannot change during a run. These can: {IN_WORDS}.")
    name, *rest = path.split(".")
    if rest and (count := len(getattr(scenario, name))) <= (0 if rest[0] == "*" else int(rest[0])):
        raise ScenarioError(
            field,
            f"{field} is {path}, but {name} has {count} entries, counted from 0. "
            "Add the entry, or remove this change from the timeline.",
        )
    if rest[2:] and (scenario.dimensions == 1 or int(rest[2]) > 1):
        raise ScenarioError(field, f"{field} is {path}, but a position has no such coordinate.")


def _validate_value(scenario: ScenarioFields, change: Change, field: str) -> None:
    path, value = change.path, change.value
    try:
        field_at(path.replace("*", "0"), scenario.dimensions).spec.parse(value)
    except ValueError as error:
        raise ScenarioError(field, f"{field}, the new {path}, {error}.") from None
    if path == "noise" and not (value and scenario.noise):
        raise ScenarioError(
            field,
            f"{field} is {value:g} and noise is {scenario.noise:g}, but noise can change only between values over 0.",
        )
    if value and path.endswith((".conviction", ".valence")) and scenario.choice != "soft":
        raise NeedsSoftError.because(field, f"{field} sets {path} to {value:g}")


def validate(scenario: ScenarioFields) -> None:
    for index, change in enumerate(scenario.timeline):
        _validate_path(scenario, change.path, f"timeline.{index}.path")
        _validate_value(scenario, change, f"timeline.{index}.value")


def _replaced(holder: Any, steps: list[str], value: Any) -> Any:
    if not steps:
        return value
    step, *rest = steps
    if isinstance(holder, tuple):
        chosen = range(len(holder)) if step == "*" else [int(step)]
        return tuple(_replaced(each, rest, value) if index in chosen else each for index, each in enumerate(holder))
    return holder.model_copy(update={step: _replaced(getattr(holder, step), rest, value)})


def after(scenario: _Fields, change: Change) -> _Fields:
    """The scenario with one of its own changes made. The change was validated with it."""
    changed: _Fields = _replaced(scenario, change.path.split("."), change.value)
    return changed


def at(scenario: _Fields, time: float) -> _Fields:
    """The settings that are in force at a time. Changes at one time are made in the list's order."""
    for change in sorted(scenario.timeline, key=lambda change: change.time):
        if change.time <= time:
            scenario = after(scenario, change)
    return scenario


def without_entry(scenario: ScenarioFields, name: str, removed: int) -> list[dict[str, Any]]:
    """The timeline once a candidate or an outlet is removed, so that each change still names the same one."""
    renumbered = []
    for change in scenario.timeline:
        steps = change.path.split(".")
        if steps[0] == name and steps[1] == str(removed):
            who = scenario.candidates[removed].name if name == "candidates" else f"Outlet {removed + 1}"
            raise ScenarioError(
                name,
                f"{who} cannot be removed, since the timeline changes their {steps[2]} at t = {change.time:g}. "
                "Remove that change first.",
            )
        if steps[0] == name and steps[1] != "*" and int(steps[1]) > removed:
            steps[1] = str(int(steps[1]) - 1)
        renumbered.append({**change.model_dump(), "path": ".".join(steps)})
    return renumbered
