"""Inherent views: each voter is drawn back to where they started."""

from typing import NamedTuple

from cvdash.model.jit import Array, kernel
from cvdash.scenario import Scenario


class Stubbornness(NamedTuple):
    rate: float
    stiffness: float


def of(scenario: Scenario) -> Stubbornness:
    return Stubbornness(scenario.stubbornness, scenario.stubbornness)


@kernel
def add(stubbornness: Stubbornness, x: Array, origin: Array, velocity: Array) -> None:
    if stubbornness.rate > 0:
        for i in range(len(x)):
            velocity[i] += stubbornness.rate * (origin[i] - x[i])
