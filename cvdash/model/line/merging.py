"""Particles that have come together, taken as one in the sums for votes and for the density.

The voters' own equation keeps every particle, so a camp can still be pulled apart. Merging is done afresh in each step.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, compiled, copy

_WIDTH = 0.02
"""Of a cell, as a fraction of σ. Its particles' variance, which merging drops, is at most σ²/10,000."""

OUT_OF_DATE = -1
_NEGLIGIBLE_WEIGHT = 1e-100


class Merged(NamedTuple):
    """Like `Interpolant`, but only the first `size[0]` entries are in use."""

    span: Array
    cells_per_unit: float
    """0 if no particles are to be merged."""
    size: NDArray[np.int64]
    x: Array
    velocity: Array
    next_x: Array
    next_velocity: Array
    weight: Array
    cell: Array
    """Room for a label on each particle."""


def blank(span: Array, particles: int, smoothing: float, allowed: bool) -> Merged:
    cells_per_unit = 1 / (_WIDTH * smoothing) if allowed else 0.0
    return Merged(span, cells_per_unit, np.array([OUT_OF_DATE]), *np.zeros((6, particles)))


@compiled
def merge(merged: Merged, weight: Array, x: Array, velocity: Array, next_x: Array, next_velocity: Array) -> None:
    """Replace those who share a cell at both ends of the step by one particle, at their mean."""
    cell, n = merged.cell, len(x)
    # Both cells' numbers rise with i, so their sum changes when either does. Mirrored voters get mirrored cells.
    for i in range(n):
        cell[i] = np.rint(x[i] * merged.cells_per_unit) + np.rint(next_x[i] * merged.cells_per_unit)
    sharing = 0
    for i in range(n - 1):
        sharing += cell[i] == cell[i + 1]
    if not sharing:
        copy(merged.x, x)
        copy(merged.next_x, next_x)
        copy(merged.weight, weight)
        copy(merged.velocity, velocity)
        copy(merged.next_velocity, next_velocity)
        merged.size[0] = n
        return
    size, one = np.uint64(0), np.uint64(1)
    mass = start = start_velocity = end = end_velocity = 0.0
    for i in range(n):
        mass += weight[i]
        start += weight[i] * x[i]
        start_velocity += weight[i] * velocity[i]
        end += weight[i] * next_x[i]
        end_velocity += weight[i] * next_velocity[i]
        if i == n - 1 or cell[i + 1] != cell[i]:
            if mass > _NEGLIGIBLE_WEIGHT:
                scale = 1 / mass
                merged.weight[size], merged.x[size], merged.next_x[size] = mass, start * scale, end * scale
                merged.velocity[size], merged.next_velocity[size] = start_velocity * scale, end_velocity * scale
                size += one
            mass = start = start_velocity = end = end_velocity = 0.0
    merged.size[0] = size
