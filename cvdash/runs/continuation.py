"""The scenario that carries a run on."""

import math
from collections.abc import Mapping
from typing import Any

from cvdash.scenario import Scenario, ScenarioError, paths, timeline
from cvdash.scenario.catalogue import pattern
from cvdash.scenario.errors import show
from cvdash.scenario.scheduling import parsed

# These are times themselves, so they are set directly, and not by the timeline.
_SCHEDULED = ("candidates.*.enters", "candidates.*.leaves", "primary")


def carried_on(scenario: Scenario, changes: Mapping[str, Any], longer: float) -> Scenario:
    """With the changes made at the scenario's end, and a duration that is this much longer."""
    if not isinstance(changes, Mapping):
        raise ScenarioError("changes", f"changes is {show(changes)}, but must map each path to its new value.")
    end, data = scenario.duration, scenario.to_dict()
    direct: dict[str, Any] = {"duration": end + parsed(scenario, "duration", longer), "timeline": data["timeline"]}
    for given, value in changes.items():
        for path in paths.expand(data, str(given)):
            before = paths.value_at(data, path)
            if pattern(path) in _SCHEDULED:
                direct[path] = parsed(scenario, path, value)
                if min(math.inf if time is None else time for time in (before, direct[path])) < end:
                    raise ScenarioError(
                        path, f"{path} cannot have that change, since that would alter the run before t = {end:g}."
                    )
            elif pattern(path) in timeline.CHANGEABLE:
                direct["timeline"].append({"time": end, "path": path, "value": parsed(scenario, path, value)})
            else:
                raise ScenarioError(path, f"{path} cannot change during a run. These can: {timeline.IN_WORDS}.")
    return scenario.with_changes(direct)
