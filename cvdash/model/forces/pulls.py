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
    strength = [strength if reach >= 1e-12 else 0.0 for _, strength, reach in points]
    table = np.array([[point[0] for point in points], strength, [point[2] for point in points]], dtype=np.float64)
    return Pulls(table[0], table[1], table[2], float(sum(strength)))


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
