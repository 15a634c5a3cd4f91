"""Points that draw in the voters within their reach: media outlets, and charismatic candidates."""

from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, compiled, vectorised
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
    """`move` keeps these points with the candidates."""
    usual = scenario.open_mindedness
    return _pulls(
        [(each.start, each.charisma, usual if each.reach is None else each.reach) for each in scenario.candidates]
    )


@compiled
def move(pulls: Pulls, paths: Array, s: float) -> None:
    """Put the points where their `paths` are when the fraction s of the step has passed; see `time_loop`."""
    for k in range(len(paths)):
        pulls.position[k] = paths[k, 0] + s * (paths[k, 1] + s * paths[k, 2])


@vectorised
def add(pulls: Pulls, x: Array, velocity: Array) -> None:
    """dX_i/dt += Σ_k strength_k η(|y_k - X_i|; reach_k) (y_k - X_i), with y_k the points' positions."""
    for k in range(len(pulls.position)):
        position, strength, reach = pulls.position[k], pulls.strength[k], pulls.reach[k]
        if strength > 0:
            for i in range(len(x)):
                d = position - x[i]
                velocity[i] += strength * max(1 - abs(d) / reach, 0.0) * d
