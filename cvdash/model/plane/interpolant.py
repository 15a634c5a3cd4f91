"""The voters at any moment within one of their steps.

Particles merge as a run goes on. With m of them left, an array of points has its first 2m entries in use.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import runge_kutta, space
from cvdash.model.jit import Array, compiled, copy, implements

NOW, BEFORE = range(2)
"""The entries of `counts`: how many particles there are in this step, and how many there were in the last."""


class VoterState(NamedTuple):
    """The voters at one moment: X_i, w_i and w_i dX_i/dt."""

    counts: NDArray[np.int64]
    x: Array
    weight: Array
    flux: Array
    merged_into: NDArray[np.int64]
    """For each particle that the run began with, the one that it is now part of."""
    scratch: Array
    """Room for the sums over particles; see `votes`."""


class Interpolant(NamedTuple):
    """The two ends of a step, between which particles move along cubics."""

    span: Array
    counts: NDArray[np.int64]
    x: Array
    velocity: Array
    next_x: Array
    next_velocity: Array


def starting(x: Array, weight: Array, scratch_rows: int) -> tuple[Interpolant, VoterState]:
    count = len(weight)
    counts, scratch = np.array([count, count], np.int64), np.zeros((scratch_rows, count))
    interpolant = Interpolant(np.zeros(2), counts, x.copy(), np.zeros_like(x), x.copy(), np.zeros_like(x))
    return interpolant, VoterState(
        counts, x.copy(), weight, np.zeros_like(x), np.arange(count, dtype=np.int64), scratch
    )


def in_use(state: VoterState) -> tuple[Array, Array]:
    """The particles that are left: a row for each axis, and their weights."""
    count = state.counts[NOW]
    return state.x[: 2 * count].reshape(2, count), state.weight[:count]


@implements(space.starting_state, Interpolant)
@compiled
def starting_state(interpolant: Interpolant, state: VoterState) -> None:
    copy(state.x[: 2 * state.counts[NOW]], interpolant.x)


@implements(space.interpolate, Interpolant)
@compiled
def interpolate(interpolant: Interpolant, time: float, state: VoterState) -> None:
    count = state.counts[NOW]
    runge_kutta.hermite_positions(interpolant, time, state.x[: 2 * count])
    for first in (0, count):
        runge_kutta.hermite_fluxes(interpolant, time, first, state.weight[:count], state.flux[first:])


@implements(space.top_speed, Interpolant)
@compiled
def top_speed(interpolant: Interpolant) -> float:
    count, velocity, fastest = interpolant.counts[NOW], interpolant.velocity, 0.0
    for i in range(count):
        fastest = max(fastest, velocity[i] ** 2 + velocity[count + i] ** 2)
    return math.sqrt(fastest)


@implements(space.is_discontinuous, Interpolant)
@compiled
def is_discontinuous(interpolant: Interpolant) -> bool:
    """Merging particles changes the gradients a little."""
    return bool(interpolant.counts[NOW] != interpolant.counts[BEFORE])
