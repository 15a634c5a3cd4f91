"""A race: the candidates and the rules that they run under, as one flat record.

Its arrays list the candidates from the left; `who` gives each one's index in the scenario.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cvdash.scenario import Scenario
from cvdash.scenario.fields import MOST_CANDIDATES

TOGETHER, FREEZE, STOP, PASS = range(4)
_RULES = {"together": TOGETHER, "freeze": FREEZE, "stop": STOP, "pass": PASS}

RUNNING, STOPPED, OUT_OF_WORK, STALLED, OVERTAKING, CANCELLED = range(6)

Races = NDArray[Any]

_EACH = (np.float64, MOST_CANDIDATES)
_FLAGS = (np.int64, MOST_CANDIDATES)

RACE = np.dtype(
    [
        ("count", np.int64),
        ("loyalty", np.float64),
        ("smoothing", np.float64),
        ("exponential", np.bool_),
        ("published", np.bool_),
        ("rule", np.int64),
        ("who", np.int64, MOST_CANDIDATES),
        ("opportunism", *_EACH),
        ("fixed", *_FLAGS),
        # Where things stand. Entry k of a flag is about candidates k and k + 1.
        ("status", np.int64),
        ("time", np.float64),
        ("position", *_EACH),
        ("bonded", *_FLAGS),
        # The latest poll: shares, gradients, and each gradient's derivatives by the position of the
        # left neighbour, of the candidate and of the right neighbour, and by time.
        ("share", *_EACH),
        ("gradient", *_EACH),
        ("by_left", *_EACH),
        ("by_own", *_EACH),
        ("by_right", *_EACH),
        ("by_time", *_EACH),
        ("polls", np.int64),
        # What the step control remembers: the next step, mean rates of change over the last one, and
        # the integral of each position over the voters' step, by index in the scenario.
        ("step", np.float64),
        ("pace", *_EACH),
        ("gradient_pace", *_EACH),
        ("swept", *_EACH),
        # What has been reported.
        ("seen_together", *_FLAGS),
        ("last_together", *_EACH),
        ("meets", np.int64),
        ("splits", np.int64),
        # Room to work in.
        ("wanted", *_EACH),
        ("pooled", *_EACH),
        ("rest", *_EACH),
        ("mass", *_EACH),
        ("held", *_FLAGS),
        ("joined", *_FLAGS),
        ("may_join", *_FLAGS),
    ],
    align=True,
)


def of(scenarios: Sequence[Scenario]) -> Races:
    races = np.zeros(len(scenarios), RACE)
    for race, scenario in zip(races, scenarios, strict=True):
        count = len(scenario.candidates)
        order = sorted(range(count), key=lambda index: scenario.candidates[index].start)
        from_left = [scenario.candidates[index] for index in order]
        race["count"] = count
        race["loyalty"], race["smoothing"] = scenario.loyalty, scenario.smoothing
        race["exponential"] = scenario.turnout == "exponential"
        race["published"] = scenario.gradient == "published"
        race["rule"] = _RULES[scenario.collision]
        race["who"][:count] = order
        race["position"][:count] = [each.start for each in from_left]
        race["opportunism"][:count] = [0 if each.fixed else each.opportunism for each in from_left]
        race["fixed"][:count] = [each.fixed for each in from_left]
    side_by_side = np.arange(1, MOST_CANDIDATES) < races["count"][:, None]
    races["seen_together"][:, :-1] = side_by_side & (np.diff(races["position"]) == 0)
    return races
