"""A run as a series of stages. Within a stage no setting changes, and nobody enters or leaves."""

import math
from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

from cvdash.scenario import Scenario, timeline

# The voters never feel these, unless they feel the candidates.
_OF_THE_RACE = frozenset(
    {"loyalty", "candidates", "gradient", "turnout", "collision", "choice", "poll_error", "primary", "timeline"}
    | {"system", "seats", "hurdle", "apportionment", "axes"}
)


class Stage(NamedTuple):
    start: float
    end: float
    scenario: Scenario
    """With the settings that are in force."""
    all_settings: list[Scenario]
    """Those of every stage, for whatever is settled once for the whole run."""

    @property
    def before_primary(self) -> bool:
        return self.scenario.primary is not None and self.start < self.scenario.primary

    def fixed_steps(self) -> range:
        """Fixed step number j runs from j × `time_step`. The stage's own ends cut its first and its last."""
        step = self.scenario.time_step or math.inf
        first = math.floor(self.start / step + 1e-9)
        return range(first, max(math.ceil(self.end / step - 1e-9), first + 1))


def times_of_change(scenario: Scenario) -> list[float]:
    """What is set for the end of the run or later never happens."""
    times = {scenario.primary, *(change.time for change in scenario.timeline)}
    for candidate in scenario.candidates:
        times |= {candidate.enters, candidate.leaves}
    return sorted(time for time in times if time and time < scenario.duration)


def stages(scenario: Scenario) -> list[Stage]:
    found: list[Stage] = []
    all_settings: list[Scenario] = []
    for start, end in pairwise([0.0, *times_of_change(scenario), scenario.duration]):
        for change in scenario.timeline:
            if change.time == start:
                scenario = timeline.after(scenario, change)
        all_settings.append(scenario)
        found.append(Stage(start, end, scenario, all_settings))
    return found


def stage_at(scenario: Scenario, time: float) -> Stage:
    return next(stage for stage in reversed(stages(scenario)) if stage.start <= time)


def voters_feel_candidates(scenario: Scenario) -> bool:
    """Charisma draws the voters, and a meet that stops the run cuts their course short."""
    gains_charisma = any(change.value and change.path.endswith(".charisma") for change in scenario.timeline)
    return scenario.collision == "stop" or gains_charisma or any(each.charisma for each in scenario.candidates)


def voters_key(scenario: Scenario) -> Hashable:
    """Scenarios with equal keys have the same voters throughout."""
    if voters_feel_candidates(scenario):
        return tuple(vars(scenario).values())
    changes = (change for change in scenario.timeline if change.path.partition(".")[0] not in _OF_THE_RACE)
    settings = (value for name, value in vars(scenario).items() if name not in _OF_THE_RACE)
    return *settings, *changes, *times_of_change(scenario)
