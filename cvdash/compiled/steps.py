"""The voters' steps as they are stored, and the voters at any moment within one.

A step is a table with a column for each particle. Particles move along cubics; with noise, they stay on a grid and
their weights change linearly. The table's number of rows tells which kind it is.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array, Indices
from cvdash.compiled.jit import compiled
from cvdash.compiled.special import copy

RUNNING, STOPPED, OUT_OF_WORK, STALLED, STEP_TOO_LONG, CANCELLED = range(6)
"""A record's `status`. `STOPPED` is a proper ending, at the first meet; those after it are failures."""

ON_GRID, ON_LINE, IN_PLANE = 3, 5, 9
"""The rows of a table: the weight, and then the position and the next weight; or else, for each axis, the position and
velocity at the start and at the end."""

W, X, Y, FLUX_X, FLUX_Y, STATE_ROWS = range(6)
"""The rows of a `state`, which is the voters at one moment: w_i, X_i and w_i dX_i/dt.
On the line, X rises and Y is 0."""


class Steps(NamedTuple):
    """Some consecutive steps. Number s runs from `time[s]` to `time[s + 1]`, and its table begins at `offset[s]`."""

    rows: int
    time: Array
    offset: Indices
    tables: Array
    speed: Array
    """Of the fastest voter."""
    merged_into: NDArray[np.int32]
    """In the plane: by step, the column that each of the run's first particles is part of."""


@compiled
def table_of(steps: Steps, number: int) -> Array:
    flat = steps.tables[steps.offset[number] : steps.offset[number + 1]]
    return flat.reshape(steps.rows, len(flat) // steps.rows)


@compiled
def new_state(table: Array, spare_rows: int) -> Array:
    """The voters at the start of a step, standing still; with some more rows to work in."""
    state = np.empty((STATE_ROWS + spare_rows, table.shape[1]))
    copy(state[W], table[0])
    copy(state[X], table[1])
    still = state[Y:STATE_ROWS].reshape(3 * table.shape[1])
    for i in range(len(still)):
        still[i] = 0.0
    if len(table) == IN_PLANE:
        copy(state[Y], table[5])
    return state


@compiled
def interpolate(table: Array, length: float, s: float, state: Array) -> None:
    """Set `state` to the voters when the fraction s of a step of this `length` has passed."""
    weight = table[0]
    if len(table) == ON_GRID:
        # What the nodes to the left lose has flowed past a node, which gives its flux.
        rate, lost = (table[1, 1] - table[1, 0]) / length, 0.0
        for i in range(len(weight)):
            gain = table[2, i] - weight[i]
            state[W, i], state[FLUX_X, i] = weight[i] + s * gain, (lost - gain / 2) * rate
            lost -= gain
        return
    # Hermite's cubic has the right position and velocity at both ends. Then comes its derivative.
    a, b, c = s * s * (3 - 2 * s), length * s * (1 - s) ** 2, length * s * s * (s - 1)
    da, db, dc = 6 * s * (1 - s) / length, (1 - s) * (1 - 3 * s), s * (3 * s - 2)
    for axis in range(len(table) // 4):
        start, first, end, last = table[1 + 4 * axis], table[2 + 4 * axis], table[3 + 4 * axis], table[4 + 4 * axis]
        x, flux = state[X + axis], state[FLUX_X + axis]
        for i in range(len(weight)):
            x[i] = start[i] + a * (end[i] - start[i]) + b * first[i] + c * last[i]
            flux[i] = weight[i] * (da * (end[i] - start[i]) + db * first[i] + dc * last[i])


@compiled
def midpoint_stage(table: Array, length: float, state: Array) -> None:
    """Set `state` to the voters as the midpoint rule has them halfway: half of an Euler step on."""
    if len(table) == ON_GRID:
        interpolate(table, length, 0.5, state)
    for axis in range(len(table) // 4):
        for i in range(table.shape[1]):
            state[X + axis, i] = table[1 + 4 * axis, i] + length / 2 * table[2 + 4 * axis, i]
