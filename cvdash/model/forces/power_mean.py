"""The power mean M = (Σ a u^p / Σ a)^(1/p) of opinions u, which are measured from a zero to make them positive."""

import math
from typing import NamedTuple

from cvdash.model.forces.interaction import cell_width
from cvdash.model.jit import Array, compiled, vectorised
from cvdash.model.line import electorate
from cvdash.model.special import exp, log
from cvdash.scenario import Scenario

_GEOMETRIC = 1e-6
# For smaller powers u^p is so near 1 that the digits which matter would be lost. u^p - 1 keeps them.
_SMALL_POWER = 1e-3


class PowerMean(NamedTuple):
    power: float
    zero: float
    floor: float
    """The least that u can be."""


def zero_of(scenario: Scenario) -> float:
    return min(-1.0, electorate.interval(scenario.electorate)[0], *(outlet.position for outlet in scenario.media))


def of(scenario: Scenario) -> PowerMean:
    power = scenario.mean_power if abs(scenario.mean_power) >= _GEOMETRIC else 0.0
    return PowerMean(power, float(zero_of(scenario)), cell_width(scenario) / 2)


@compiled
def measured(mean: PowerMean, opinion: float) -> float:
    """u."""
    return max(opinion - mean.zero, mean.floor)


@vectorised
def transform(p: float, values: Array) -> None:
    """Replace each u by φ(u), where φ(M) is the arithmetic mean of φ(u)."""
    if p == 0:
        for i in range(len(values)):
            values[i] = log(values[i])
    elif abs(p) < _SMALL_POWER:
        for i in range(len(values)):
            values[i] = math.expm1(p * math.log(values[i]))
    else:
        for i in range(len(values)):
            values[i] = exp(p * log(values[i]))


@vectorised
def transform_back(p: float, values: Array) -> None:
    if p == 0:
        for i in range(len(values)):
            values[i] = exp(values[i])
    elif abs(p) < _SMALL_POWER:
        for i in range(len(values)):
            values[i] = math.exp(math.log1p(values[i]) / p)
    else:
        for i in range(len(values)):
            values[i] = exp(log(values[i]) / p)
