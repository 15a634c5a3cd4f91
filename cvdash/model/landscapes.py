"""The vote landscape: what a candidate would get at each place, if nobody else moved."""

import math
from collections.abc import Sequence

import numpy as np

from cvdash.arrays import Array
from cvdash.model import strategies, votes
from cvdash.model.soft_choice import Race
from cvdash.scenario import Scenario


def _nearest(scenario: Scenario, x: Array, w: Array, listed: Array, row: int, places: Array) -> Array:
    rivals = np.concatenate([[-np.inf], np.delete(listed, row), [np.inf]])
    # At a rival's very point, the candidate keeps their side.
    after = np.clip(row + 1, np.searchsorted(rivals, places, "left"), np.searchsorted(rivals, places, "right"))
    return votes.between(scenario, x, w, places, (rivals[after - 1] + places) / 2, (rivals[after] + places) / 2)[0]


def _soft(scenario: Scenario, x: Array, w: Array, positions: Array, members: list[int], k: int, place: Array) -> float:
    moved = positions.copy()
    moved[k] = place
    if scenario.candidates[k].strategy == "win":
        contest = strategies.Contest([k], members, w, scenario.system)
        return math.exp(strategies.log_chance_of_winning(scenario, contest, x, moved, k))
    return float(Race(scenario, x, w, moved, members).shares()[members.index(k)])


def heights(scenario: Scenario, x: Array, w: Array, positions: Array, members: Sequence[int], places: Array) -> Array:
    """A row for each of the `members`: their chance of winning if they play to win, and otherwise their share."""
    if scenario.choice == "nearest":
        return np.array(
            [_nearest(scenario, x, w, positions[list(members)], row, places) for row in range(len(members))]
        )
    return np.array([[_soft(scenario, x, w, positions, list(members), k, place) for place in places] for k in members])
