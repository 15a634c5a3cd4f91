"""Inherent views: each voter is drawn back to where they started."""

from typing import NamedTuple

from cvdash.model.jit import Array, compiled
from cvdash.scenario import Scenario


class Stubbornness(NamedTuple):
    rate: float
    stiffness: float


def of(scenario: Scenario) -> Stubbornness:
    return Stubbornness(scenario.stubbornness, scenario.stubbornness)


@compiled
def add(stubbornness: Stubbornness, x: Array, origin: Array, velocity: Array) -> None:
    """dX_i/dt += λ (X_i(0) - X_i)."""
    if stubbornness.rate > 0:
        for i in range(len(x)):
            velocity[i] += stubbornness.rate * (origin[i] - x[i])
