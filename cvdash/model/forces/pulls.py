"""Points that draw in the voters within their reach: media outlets, and charismatic candidates."""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, compiled, vectorised
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Point


class Pulls(NamedTuple):
    position: Array
    """In the plane, every x and then every y."""
    strength: Array
    reach: Array
    stiffness: float


_NONE = Pulls(np.zeros(0), np.zeros(0), np.zeros(0), 0.0)


def _pulls(points: list[tuple[Point, float, float]]) -> Pulls:
    if not points:
        return _NONE
    strength = [strength if reach >= 1e-12 else 0.0 for _, strength, reach in points]
    position = np.array([point[0] for point in points], np.float64).T.ravel()
    return Pulls(
        position, np.array(strength, np.float64), np.array([point[2] for point in points]), float(sum(strength))
    )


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
    count = len(pulls.strength)
    for k in range(count):
        position, strength, reach = pulls.position[k], pulls.strength[k], pulls.reach[k]
        if strength > 0 and len(pulls.position) == count:
            for i in range(len(x)):
                d = position - x[i]
                velocity[i] += strength * max(1 - abs(d) / reach, 0.0) * d
        elif strength > 0:
            n, position_y = len(x) // 2, pulls.position[count + k]
            y, velocity_y = x[n:], velocity[n:]
            for i in range(len(y)):
                dx, dy = position - x[i], position_y - y[i]
                pull = strength * max(1 - math.sqrt(dx * dx + dy * dy) / reach, 0.0)
                velocity[i] += pull * dx
                velocity_y[i] += pull * dy
