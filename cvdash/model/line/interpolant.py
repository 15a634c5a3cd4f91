"""The voters at any moment within one of their steps, as candidates and charts see them."""

from typing import NamedTuple

import numpy as np

from cvdash.model import runge_kutta, space
from cvdash.model.jit import Array, compiled, copy, entry, float_from_bits, implements, vectorised
from cvdash.model.line import merging


class VoterState(NamedTuple):
    """The voters at one moment: X_i, which rises with i; w_i; and w_i dX_i/dt.

    Entries that merging has left unused are at infinity, where no sum reaches them.
    """

    x: Array
    weight: Array
    flux: Array
    lowest: Array = np.zeros(1)
    """The lowest opinion so far."""


class Interpolant(NamedTuple):
    """The two ends of a step. Particles move along cubics; with noise, they stay on a grid and their weights change."""

    span: Array
    """When the step begins and ends."""
    on_grid: bool
    x: Array
    velocity: Array
    next_x: Array
    next_velocity: Array
    weight: Array
    next_weight: Array
    merged: merging.Merged
    latest: Array
    """The time that was last interpolated."""


def starting(x: Array, weight: Array, smoothing: float, on_grid: bool, merge: bool) -> tuple[Interpolant, VoterState]:
    span, still = np.zeros(2), np.zeros((3, len(x)))
    merged = merging.blank(span, len(x), smoothing, merge)
    interpolant = Interpolant(
        span, on_grid, x.copy(), still[0], x.copy(), still[1], weight.copy(), weight.copy(), merged, np.zeros(1)
    )
    return interpolant, VoterState(x.copy(), weight.copy(), still[2], np.array([np.inf]))


@implements(space.starting_state, Interpolant)
@compiled
def starting_state(interpolant: Interpolant, state: VoterState) -> None:
    copy(state.x, interpolant.x)
    copy(state.weight, interpolant.weight)


@vectorised
def _on_grid(interpolant: Interpolant, time: float, state: VoterState) -> None:
    x, weight, flux, _ = state
    # Weights change linearly. What the nodes to the left lose has flowed past a node, which gives its flux.
    length = interpolant.span[1] - interpolant.span[0]
    s = (time - interpolant.span[0]) / length
    rate, lost = (x[1] - x[0]) / length, 0.0
    for i in range(len(x)):
        gain = interpolant.next_weight[i] - interpolant.weight[i]
        weight[i] = interpolant.weight[i] + s * gain
        flux[i] = (lost - gain / 2) * rate
        lost -= gain


@compiled
def every_particle(interpolant: Interpolant, state: VoterState) -> None:
    """After `interpolate`, set `state` to every particle at the same time."""
    if not interpolant.on_grid:
        interpolant.merged.size[0] = merging.OUT_OF_DATE
        copy(state.weight, interpolant.weight)
        runge_kutta.hermite_positions(interpolant, interpolant.latest[0], state.x)
        runge_kutta.hermite_fluxes(interpolant, interpolant.latest[0], 0, state.weight, state.flux)


@entry
def unmerge(interpolant: Interpolant, state: VoterState) -> None:
    """`every_particle`, for Python. Code that was loaded from the disk cannot be linked into other functions."""
    every_particle(interpolant, state)


@compiled
def _merged(interpolant: Interpolant, time: float, state: VoterState) -> None:
    merged = interpolant.merged
    if merged.size[0] == merging.OUT_OF_DATE:
        x, next_x = interpolant.x, interpolant.next_x
        merging.merge(merged, interpolant.weight, x, interpolant.velocity, next_x, interpolant.next_velocity)
        copy(state.weight, merged.weight)
        state.x[merged.size[0] :] = np.inf
    runge_kutta.hermite_positions(merged, time, state.x[: merged.size[0]])
    runge_kutta.hermite_fluxes(merged, time, 0, merged.weight[: merged.size[0]], state.flux)


@implements(space.interpolate, Interpolant)
@compiled
def interpolate(interpolant: Interpolant, time: float, state: VoterState) -> None:
    interpolant.latest[0] = time
    if interpolant.on_grid:
        _on_grid(interpolant, time, state)
    elif interpolant.merged.cells_per_unit:
        _merged(interpolant, time, state)
    else:
        every_particle(interpolant, state)
    state.lowest[0] = min(state.lowest[0], state.x[0])


@implements(space.top_speed, Interpolant)
@compiled
def top_speed(interpolant: Interpolant) -> float:
    # The bits of positive numbers rise with them, and a maximum vectorises only over integers.
    fastest = 0
    for i in range(len(interpolant.x)):
        fastest = max(fastest, int(np.float64(abs(interpolant.velocity[i])).view(np.int64)))
    return float_from_bits(fastest)


@implements(space.is_discontinuous, Interpolant)
@compiled
def is_discontinuous(interpolant: Interpolant) -> bool:
    """On the grid the flux, and so the gradients' derivative by time, jumps from one step to the next."""
    return interpolant.on_grid
