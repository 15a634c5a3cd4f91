"""Points that draw in the voters within their reach: media outlets, and charismatic candidates."""

from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, hot_loop
from cvdash.scenario import Scenario


class Pulls(NamedTuple):
    position: Array
    strength: Array
    reach: Array
    stiffness: float


def _pulls(points: list[tuple[float, float, float]]) -> Pulls:
    position, strength, reach = np.array(points, dtype=np.float64).reshape(-1, 3).T.copy()
    strength[reach < 1e-12] = 0
    return Pulls(position, strength, reach, float(strength.sum()))


def of_media(scenario: Scenario) -> Pulls:
    return _pulls([(outlet.position, outlet.strength, outlet.reach) for outlet in scenario.media])


def of_charisma(scenario: Scenario) -> Pulls:
    """The driver moves these points as the candidates move."""
    usual = scenario.open_mindedness
    return _pulls(
        [(each.start, each.charisma, usual if each.reach is None else each.reach) for each in scenario.candidates]
    )


@hot_loop
def add(pulls: Pulls, x: Array, velocity: Array) -> None:
    for k in range(len(pulls.position)):
        position, strength, reach = pulls.position[k], pulls.strength[k], pulls.reach[k]
        if strength > 0:
            for i in range(len(x)):
                d = position - x[i]
                velocity[i] += strength * max(1 - abs(d) / reach, 0.0) * d
