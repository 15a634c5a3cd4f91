"""What moves voters, apart from each other. None of it is in the paper.

    dX_i/dt = equation (4) + the sum of the `FORCES`

A force takes the settings in force and a `Moment`, and returns an array like `x`, or 0 when it is off.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.model.geometry import as_rows, squared_length
from cvdash.model.voters import SHORTEST_REACH, eta
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Candidate, Point


class Moment(NamedTuple):
    """What a force may depend on."""

    time: float
    x: Array
    w: Array
    origin: Array
    """X_i(0)."""
    positions: Array
    """Of all the candidates, in the scenario's order."""
    running: Sequence[int]
    """The indices of those who are in the race."""


Force = Callable[[Scenario, Moment], Array | float]


def pull(x: Array, toward: Point, strength: float, reach: float) -> Array | float:
    """Equation (4), for one point that has the weight `strength`."""
    if not strength or reach < SHORTEST_REACH:
        return 0.0
    d = as_rows(toward - x)
    return (strength * eta(np.sqrt(squared_length(d)), reach)[:, None] * d).reshape(x.shape)


def reach_of(scenario: Scenario, candidate: Candidate) -> float:
    return scenario.open_mindedness if candidate.reach is None else candidate.reach


def charisma(scenario: Scenario, now: Moment) -> Array | float:
    """Candidates draw in the voters within their reach."""
    running = ((scenario.candidates[k], now.positions[k]) for k in now.running)
    return sum(pull(now.x, position, each.charisma, reach_of(scenario, each)) for each, position in running)


def media(scenario: Scenario, now: Moment) -> Array | float:
    """So do outlets, which stand still."""
    return sum(pull(now.x, outlet.position, outlet.strength, outlet.reach) for outlet in scenario.media)


def stubbornness(scenario: Scenario, now: Moment) -> Array | float:
    """λ (X_i(0) − X_i): each voter is drawn back to where they started."""
    return scenario.stubbornness * (now.origin - now.x)


FORCES: list[Force] = [charisma, media, stubbornness]


def fastest_rate(scenario: Scenario) -> float:
    """How fast all the forces together can close a gap between two voters. It bounds the time step."""
    pulls = [(outlet.strength, outlet.reach) for outlet in scenario.media]
    pulls += [(candidate.charisma, reach_of(scenario, candidate)) for candidate in scenario.candidates]
    peers = 1.0 if scenario.open_mindedness else 0.0
    return peers + scenario.stubbornness + sum(strength for strength, reach in pulls if reach >= SHORTEST_REACH)
