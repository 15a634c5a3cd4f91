"""Changing a scenario from some time on, so that the run before that time stays as it was."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from cvdash.scenario import lists, paths, timeline
from cvdash.scenario.catalogue import field_at, pattern
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import Change
from cvdash.scenario.scenario import Scenario
from cvdash.scenario.specs import Number, Spec

TIMES = ("timeline.*.time", "candidates.*.enters", "candidates.*.leaves", "primary")
"""The fields that say when something happens."""

SET_DIRECTLY = (
    *TIMES,
    *("timeline.*.path", "timeline.*.value", "candidates.*.party"),
    *("duration", "axes.*", "candidates.*.name", "candidates.*.color"),
)
"""These have one value for the whole run, and may be edited whatever time the other changes apply from."""

_SLIDER_STOPS = 100


def parsed(scenario: Scenario, path: str, value: Any) -> Any:
    try:
        return field_at(path, scenario.dimensions).spec.parse(value)
    except ValueError as error:
        raise ScenarioError(path, f"{path} {error}.") from None


def timing(path: str) -> str | None:
    """`changeable` if a timeline can set the path, and `direct` if it is one of `SET_DIRECTLY`."""
    return "changeable" if pattern(path) in timeline.CHANGEABLE else "direct" if pattern(path) in SET_DIRECTLY else None


def time_step(duration: float) -> float:
    """A round step for a slider of times: 1, 2 or 5 times a power of ten."""
    wanted = max(duration, 1e-6) / _SLIDER_STOPS
    power = math.floor(math.log10(wanted))
    return max(step for digit in (0.5, 1, 2, 5) if (step := float(f"{digit}e{power}")) <= wanted)


def target(scenario: Scenario, path: str) -> str:
    """For a path such as `timeline.0.value`, the path that the entry sets. Any other is returned as it is."""
    if pattern(path) != "timeline.*.value" or "*" in path:
        return path
    return scenario.timeline[int(path.split(".")[1])].path.replace("*", "0")


def spec_in(scenario: Scenario, path: str) -> Spec:
    """A path's spec in this scenario: a time slides over the run, and a change's value over its own setting's range."""
    setting = target(scenario, path)
    spec = field_at(setting, scenario.dimensions).spec
    if not isinstance(spec, Number) or spec.slider is None:
        return spec
    if pattern(path) in TIMES:
        return replace(spec, slider=(0, scenario.duration, time_step(scenario.duration)))
    _, high, step = spec.slider
    return replace(spec, slider=(step, high, step)) if setting == "noise" != path else spec


def usual_range(scenario: Scenario, path: str) -> tuple[float, float] | None:
    """For a sweep of a time or of a change's value: a range in which every cell can be run."""
    if pattern(path) not in (*TIMES, "timeline.*.value"):
        return None
    low, high, step = getattr(spec_in(scenario, path), "slider", None) or (0, 1, 0)
    if pattern(path) in TIMES:
        # What is set for the very end never happens.
        high -= step
    match path.split("."):
        case ["candidates", index, "enters"] if (leaves := scenario.candidates[int(index)].leaves) is not None:
            high = min(high, max(leaves - step, leaves / 2))
        case ["candidates", index, "leaves"]:
            low = scenario.candidates[int(index)].enters + step
    return round(low, 9), round(max(high, low + step), 9)


def changeable(scenario: Scenario) -> list[str]:
    """Every number of this scenario that a timeline can set. A point in the plane has two."""
    found: list[str] = []
    for path, value in paths.flatten(scenario.to_dict()):
        if pattern(path) in timeline.CHANGEABLE and (path != "noise" or value):
            found += [f"{path}.0", f"{path}.1"] if isinstance(value, list) else [path]
    return found


def _value_at(scenario: Scenario, path: str, time: float) -> Any:
    return paths.value_at(timeline.at(scenario, time).to_dict(), path)


def _has_yet_to_enter(scenario: Scenario, path: str, time: float) -> bool:
    match path.split("."):
        case ["candidates", index, *_] if index.isdecimal() and int(index) < len(scenario.candidates):
            return scenario.candidates[int(index)].enters >= time
    return False


def _cannot_change(path: str) -> ScenarioError:
    return ScenarioError(path, f"{path} cannot change during a run. Choose “Done” to set it for the whole run.")


def validated_time(scenario: Scenario, time: Any) -> float:
    """The time from which a page's changes apply. At 0 they are ordinary changes."""
    if type(time) not in (int, float) or not 0 <= time < scenario.duration:
        end = f"{scenario.duration:g}"
        raise ScenarioError("from", f"A change cannot start at t = {show(time)}, since the run lasts from 0 to {end}.")
    return float(time)


def _with_change(scenario: Scenario, time: float, path: str, value: Any) -> list[dict[str, Any]]:
    """The timeline, in which a later change to the same path at the same time takes the earlier one's place."""
    entries = [change.model_dump() for change in scenario.timeline]
    at_once = [
        entry for entry in entries if entry["time"] == time and entry["path"].split(".")[0] == path.split(".")[0]
    ]
    for entry in reversed(at_once):
        if entry["path"] == path:
            entry["value"] = value
            return entries
        # One that also covers this path would override the earlier entry.
        if "*" in entry["path"] or path.startswith(f"{entry['path']}."):
            break
    return [*entries, {"time": time, "path": path, "value": value}]


def changes_from(scenario: Scenario, time: float, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The ordinary changes that make these ones apply from `time` on."""
    changes = _with_fitting_values(scenario, changes)
    if not time:
        return dict(changes)
    direct: dict[str, Any] = {}
    data = scenario.to_dict()
    for path, given in ((path, changes[each]) for each in changes for path in paths.expand(data, each)):
        paths.locate(data, path)
        if timing(path) == "direct" or _has_yet_to_enter(scenario, path, time):
            direct[path] = given
            continue
        if timing(path) is None:
            raise _cannot_change(path)
        value = parsed(scenario, path, given)
        if path == "noise" and not (value and scenario.noise):
            raise ScenarioError(path, "noise can change during a run only from one value over 0 to another.")
        # Each coordinate of a point is a change of its own, so that it has a slider and can be swept.
        parts = {f"{path}.{axis}": each for axis, each in enumerate(value)} if isinstance(value, tuple) else {}
        moved = {part: each for part, each in parts.items() if each != _value_at(scenario, part, time)}
        for part, each in (moved if parts else {path: value}).items():
            direct["timeline"] = _with_change(scenario, time, part, each)
            scenario = scenario.model_copy(update={"timeline": tuple(Change(**entry) for entry in direct["timeline"])})
    return direct


def _with_fitting_values(scenario: Scenario, changes: Mapping[str, Any]) -> dict[str, Any]:
    """An entry of the timeline that is given another path gets that path's own value, and so changes nothing yet."""
    fitted = dict(changes)
    for path, setting in changes.items():
        if len(changes) == 1 and pattern(path) == "timeline.*.path" and setting in changeable(scenario):
            entry = path.removesuffix(".path")
            time = paths.value_at(scenario.to_dict(), f"{entry}.time")
            fitted[f"{entry}.value"] = _value_at(scenario, setting, time)
    return fitted


def with_one_more(scenario: Scenario, time: float, path: str) -> Scenario:
    """A candidate who enters at `time`, an outlet that opens then, or a change that is made then."""
    longer = lists.with_one_more(scenario, path)
    if not time:
        return longer
    entry = f"{path}.{paths.value_at(scenario.to_dict(), path)}"
    if path == "candidates":
        return longer.with_changes({f"{entry}.enters": time})
    if path == "timeline":
        return longer.with_changes({f"{entry}.time": time, f"{entry}.value": _value_at(scenario, "loyalty", time)})
    if path != "media":
        raise _cannot_change(path)
    opening = changes_from(longer, time, {f"{entry}.strength": longer.media[-1].strength})
    return longer.with_changes({**opening, f"{entry}.strength": 0})


def without(scenario: Scenario, time: float, entry: str) -> Scenario:
    """Only what has had no part in the run until `time` may be removed."""
    if time and not (entry.startswith("timeline.") or _has_yet_to_enter(scenario, entry, time)):
        name = entry.rpartition(".")[0]
        instead = {"candidates": "Let them drop out, or choose", "media": "Set its strength to 0, or choose"}
        raise ScenarioError(
            name, f"That would change the run before t = {time:g}. {instead.get(name, 'Choose')} “Done” first."
        )
    return lists.without(scenario, entry)


def link_without(link: str, path: str | None) -> str:
    """A link's query without a setting that was refused. A change needs all its fields, so it is left out whole."""
    entry = re.fullmatch(r"timeline\.(\d{1,4})\.\w+", path or "")
    kept = []
    for pair in link.split("&"):
        key, _, value = pair.partition("=")
        other = re.fullmatch(r"timeline\.(\d{1,4})(\.\w+)", key)
        if key == path or (entry and other and other[1] == entry[1]):
            continue
        if entry and other and int(other[1]) > int(entry[1]):
            kept.append(f"timeline.{int(other[1]) - 1}{other[2]}={value}")
        elif entry and key == "timeline" and value in map(str, range(int(entry[1]) + 1, 100)):
            kept.append(f"timeline={int(value) - 1}")
        else:
            kept.append(pair)
    return "&".join(kept)
