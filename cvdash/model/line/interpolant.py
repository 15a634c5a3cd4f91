"""The voters at any moment within one of their steps, as candidates and charts see them."""

from typing import NamedTuple

import numpy as np

from cvdash.model import runge_kutta, space
from cvdash.model.jit import Array, compiled, copy, implements, vectorised


class VoterState(NamedTuple):
    """The voters at one moment: X_i, which rises with i; w_i; and w_i dX_i/dt."""

    x: Array
    weight: Array
    flux: Array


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


def starting(x: Array, weight: Array, on_grid: bool) -> tuple[Interpolant, VoterState]:
    interpolant = Interpolant(
        np.zeros(2), on_grid, x.copy(), np.zeros_like(x), x.copy(), np.zeros_like(x), weight.copy(), weight.copy()
    )
    return interpolant, VoterState(x.copy(), weight.copy(), np.zeros_like(x))


@implements(space.starting_state, Interpolant)
@compiled
def starting_state(interpolant: Interpolant, state: VoterState) -> None:
    copy(state.x, interpolant.x)
    copy(state.weight, interpolant.weight)


@implements(space.interpolate, Interpolant)
@vectorised
def interpolate(interpolant: Interpolant, time: float, state: VoterState) -> None:
    x, weight, flux = state
    if not interpolant.on_grid:
        runge_kutta.hermite_positions(interpolant, time, x)
        runge_kutta.hermite_fluxes(interpolant, time, 0, weight, flux)
        return
    # Weights change linearly. What the nodes to the left lose has flowed past a node, which gives its flux.
    length = interpolant.span[1] - interpolant.span[0]
    s = (time - interpolant.span[0]) / length
    rate, lost = (x[1] - x[0]) / length, 0.0
    for i in range(len(x)):
        gain = interpolant.next_weight[i] - interpolant.weight[i]
        weight[i] = interpolant.weight[i] + s * gain
        flux[i] = (lost - gain / 2) * rate
        lost -= gain


@implements(space.top_speed, Interpolant)
@compiled
def top_speed(interpolant: Interpolant) -> float:
    fastest = 0.0
    for i in range(len(interpolant.x)):
        fastest = max(fastest, abs(interpolant.velocity[i]))
    return fastest


@implements(space.is_discontinuous, Interpolant)
@compiled
def is_discontinuous(interpolant: Interpolant) -> bool:
    """On the grid the flux, and so the gradients' derivative by time, jumps from one step to the next."""
    return interpolant.on_grid
