"""One explicit step of the voters, whose equations are never very stiff, and the cubic that interpolates it.

The method is Bogacki and Shampine's 3(2) pair (1989), or the paper's midpoint rule, which is its first two stages.
Arrays are flat, and only their first `size` entries are in use.
"""

from typing import Any

import numpy as np

from cvdash.model import space
from cvdash.model.jit import Array, compiled, vectorised

LONGEST_STEP = 1.5
"""Up to this many of the fastest force's time units, a third-order step closes gaps without reversing them."""


@compiled
def _euler(target: Array, x: Array, step: float, velocity: Array) -> None:
    for i in range(len(x)):
        target[i] = x[i] + step * velocity[i]


@compiled
def advance(voters: Any, size: int, midpoint: np.bool_) -> None:
    """Set the interpolant's `next_x` from its `x` and `velocity`."""
    interpolant = voters.interpolant
    x, next_x, stage = interpolant.x[:size], interpolant.next_x[:size], voters.stage[:size]
    k1, k2, k3 = interpolant.velocity[:size], voters.k2[:size], voters.k3[:size]
    step = interpolant.span[1] - interpolant.span[0]
    _euler(stage, x, step / 2, k1)
    space.velocities(voters, stage, 0.5, k2)
    if midpoint:
        _euler(next_x, x, step, k2)
        return
    _euler(stage, x, 0.75 * step, k2)
    space.velocities(voters, stage, 0.75, k3)
    for i in range(size):
        next_x[i] = x[i] + step * (2 / 9 * k1[i] + 1 / 3 * k2[i] + 4 / 9 * k3[i])


@compiled
def error(voters: Any, size: int) -> float:
    """The largest difference from the pair's second-order result. It needs the interpolant's `next_velocity`."""
    interpolant = voters.interpolant
    k1, k2, k3, k4 = interpolant.velocity, voters.k2, voters.k3, interpolant.next_velocity
    step, largest = interpolant.span[1] - interpolant.span[0], 0.0
    for i in range(size):
        largest = max(largest, step * abs(-5 / 72 * k1[i] + k2[i] / 12 + k3[i] / 9 - k4[i] / 8))
    return largest


@vectorised
def hermite_positions(interpolant: Any, time: float, x: Array) -> None:
    """Set `x` by the cubic that has the right position and velocity at both ends of the step."""
    length = interpolant.span[1] - interpolant.span[0]
    s = (time - interpolant.span[0]) / length
    start, end, first, last = interpolant.x, interpolant.next_x, interpolant.velocity, interpolant.next_velocity
    a, b, c = s * s * (3 - 2 * s), length * s * (1 - s) ** 2, length * s * s * (s - 1)
    for i in range(len(x)):
        x[i] = start[i] + a * (end[i] - start[i]) + b * first[i] + c * last[i]


@vectorised
def hermite_fluxes(interpolant: Any, time: float, first_entry: int, weight: Array, flux: Array) -> None:
    """Set `flux` to `weight` times that cubic's derivative, for the entries from `first_entry` on."""
    length = interpolant.span[1] - interpolant.span[0]
    s = (time - interpolant.span[0]) / length
    start, end = interpolant.x[first_entry:], interpolant.next_x[first_entry:]
    first, last = interpolant.velocity[first_entry:], interpolant.next_velocity[first_entry:]
    a, b, c = 6 * s * (1 - s) / length, (1 - s) * (1 - 3 * s), s * (3 * s - 2)
    for i in range(len(weight)):
        flux[i] = weight[i] * (a * (end[i] - start[i]) + b * first[i] + c * last[i])
