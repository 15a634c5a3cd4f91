"""One step of the voters, who are never very stiff and so can take long explicit steps."""

from typing import NamedTuple

import numpy as np

from cvdash.model import electorate, forces, noise, passage
from cvdash.model.forces import Forces, find_velocities
from cvdash.model.jit import Array, copy, kernel
from cvdash.model.noise import Noise
from cvdash.model.passage import Crowd, Passage
from cvdash.scenario import Scenario

# Up to this many of the fastest force's time units, a third-order step closes gaps without reversing them.
_LONGEST_STEP = 1.5
# Particles in a camp end up closer than rounding can tell; that is no overtaking.
_ROUNDING = 1e-9


class Voters(NamedTuple):
    forces: Forces
    noise: Noise
    passage: Passage
    crowd: Crowd
    weight: Array
    origin: Array
    stage: Array
    second: Array
    third: Array
    route: Array
    """Where each candidate is taken to be over the step: a quadratic in the fraction of it that has passed."""
    longest_step: float


def longest_step(scenario: Scenario, stiffness: float) -> float:
    return noise.STEP / max(stiffness, 1.0) if scenario.noise else _LONGEST_STEP / max(stiffness, 1e-3)


def of(scenario: Scenario) -> Voters:
    scatter, x, weight = noise.of(scenario, *electorate.particles(scenario.electorate, scenario.particles))
    acting = forces.of(scenario)
    steps, crowd = passage.starting(x, weight, on_grid=scenario.noise > 0)
    stage, second, third = np.zeros((3, len(x)))
    route = np.zeros((len(scenario.candidates), 3))
    route[:, 0] = acting.charisma.position
    longest = longest_step(scenario, forces.stiffness(acting))
    return Voters(acting, scatter, steps, crowd, weight, x, stage, second, third, route, longest)


@kernel
def velocities(voters: Voters, x: Array, fraction: float, out: Array) -> None:
    route = voters.route
    for k in range(len(route)):
        voters.forces.charisma.position[k] = route[k, 0] + fraction * (route[k, 1] + fraction * route[k, 2])
    find_velocities(voters.forces, x, voters.weight, voters.origin, out)


@kernel
def _move(target: Array, x: Array, step: float, velocity: Array) -> None:
    for i in range(len(x)):
        target[i] = x[i] + step * velocity[i]


@kernel
def _restore_order(x: Array) -> float:
    """Returns the worst overtaking that it undid."""
    disordered = False
    for i in range(len(x) - 1):
        disordered |= x[i] > x[i + 1]
    worst = 0.0
    if disordered:
        for i in range(len(x) - 1):
            if x[i] > x[i + 1]:
                worst = max(worst, x[i] - x[i + 1])
                x[i + 1] = x[i]
    return worst


@kernel
def take_step(voters: Voters, midpoint: np.bool_) -> float:
    """Fill in the passage over its span, by the midpoint rule or by Bogacki and Shampine's 3(2) pair.

    Returns the error estimate; for the midpoint rule, 0 unless voters overtook each other. A plain `bool` for
    `midpoint` would be a literal to numba, which would compile everything below twice.
    """
    here, stage, second, third = voters.passage, voters.stage, voters.second, voters.third
    x, first, end, last = here.x, here.velocity, here.next_x, here.next_velocity
    step = here.span[1] - here.span[0]
    if here.on_grid:
        noise.before_drift(voters.noise, step, voters.weight, voters.origin)
    if here.on_grid or voters.forces.charisma.stiffness > 0 or here.span[0] == 0:
        velocities(voters, x, 0.0, first)
    _move(stage, x, step / 2, first)
    velocities(voters, stage, 0.5, second)
    if midpoint:
        _move(end, x, step, second)
    else:
        _move(stage, x, 0.75 * step, second)
        velocities(voters, stage, 0.75, third)
        for i in range(len(x)):
            end[i] = x[i] + step * (2 / 9 * first[i] + 1 / 3 * second[i] + 4 / 9 * third[i])
    overtaking = _restore_order(end)
    velocities(voters, end, 1.0, last)
    error = 0.0
    if midpoint:
        overtaking = max(overtaking, _restore_order(stage))
        error = overtaking if overtaking > _ROUNDING else 0.0
    else:
        for i in range(len(x)):
            error = max(error, step * abs(-5 / 72 * first[i] + second[i] / 12 + third[i] / 9 - last[i] / 8))
    if here.on_grid:
        noise.after_drift(voters.noise, step, voters.forces.stubbornness.rate, x, end, voters.origin)
        noise.final_weights(voters.noise, here.next_weight)
    return error


@kernel
def accept_step(voters: Voters) -> None:
    here = voters.passage
    if here.on_grid:
        noise.accept(voters.noise)
        copy(here.weight, here.next_weight)
    else:
        copy(here.x, here.next_x)
        copy(here.velocity, here.next_velocity)
