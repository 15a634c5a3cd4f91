"""Particles that have come together count as one, at their mean, so a run gets cheaper as its camps contract.

Every smooth sum over the particles then changes only by the square of a cell's size. On the line, only the stored steps
are merged: the voters' own equation keeps every particle, so a camp can still be pulled apart. In the plane that
equation is the costly part, and particles are merged for good.
"""

import numpy as np

from cvdash.arrays import Array, Indices
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy
from cvdash.compiled.voters.arrays import NEXT_VELOCITY, NEXT_X, VELOCITY, WEIGHT, Arrays, X

_NEGLIGIBLE_WEIGHT = 1e-100
_ON_AXIS = 0.01


@compiled
def on_the_line(rows: Array, cell_width: float) -> tuple[Array, int]:
    """A step's table, of which only so many columns are used. Those who share a cell at both ends of it are one."""
    w, x, velocity, next_x, next_velocity = rows[WEIGHT], rows[X], rows[VELOCITY], rows[NEXT_X], rows[NEXT_VELOCITY]
    n = len(w)
    table, cell = np.empty((5, n)), np.empty(n + 1)
    # Both cells' numbers rise with i, so their sum changes when either does. Mirrored voters get mirrored cells.
    for i in range(n):
        cell[i] = np.rint(x[i] / cell_width) + np.rint(next_x[i] / cell_width)
    cell[n], size = np.inf, np.uint64(0)
    mass = start = first = end = last = 0.0
    for i in range(n):
        mass, start, first = mass + w[i], start + w[i] * x[i], first + w[i] * velocity[i]
        end, last = end + w[i] * next_x[i], last + w[i] * next_velocity[i]
        if cell[i + 1] != cell[i]:
            if mass > _NEGLIGIBLE_WEIGHT:
                table[0, size], table[1, size], table[2, size] = mass, start / mass, first / mass
                table[3, size], table[4, size] = end / mass, last / mass
                size += np.uint64(1)
            mass = start = first = end = last = 0.0
    return table, int(np.int64(size))


@compiled
def _cell_index(offset: float) -> int:
    """Cells are counted outward from the centre, and an axis through it has thin cells of its own.

    So a symmetric electorate stays symmetric, and particles on two sides of a line of symmetry, which the flow may
    yet carry apart, never merge across it.
    """
    index = int(abs(offset)) + 1 if abs(offset) > _ON_AXIS else 0
    return index if offset > 0 else -index


@compiled
def _number_cells(settings: Record, x: Array, new_index: Indices) -> int:
    """Give the particles in each occupied cell one `new_index`. Returns the number of such cells."""
    count, size, occupied = len(new_index), 2, 0
    while size < 2 * count:
        size *= 2
    # A hash table. A row holds a cell's two indices, and then its new index plus one; or 0, if the row is free.
    slots = np.zeros((size, 3), np.int64)
    for i in range(count):
        column = _cell_index((x[i] - settings.centre[0]) / settings.merging_cell)
        row = _cell_index((x[count + i] - settings.centre[1]) / settings.merging_cell)
        slot = ((column * 2654435761 + row * 2246822519) >> 12) & (size - 1)
        while slots[slot, 2] and (slots[slot, 0] != column or slots[slot, 1] != row):
            slot = (slot + 1) & (size - 1)
        if not slots[slot, 2]:
            occupied += 1
            slots[slot, 0], slots[slot, 1], slots[slot, 2] = column, row, occupied
        new_index[i] = slots[slot, 2] - 1
    return occupied


@compiled
def in_the_plane(voters: Arrays) -> None:
    """At the start of a step."""
    settings, rows = voters.settings[0], voters.rows
    count, new_index = settings.count, np.zeros(settings.count, np.int64)
    new_count = _number_cells(settings, rows[X], new_index)
    if new_count == count:
        return
    w, new_w = rows[WEIGHT], np.zeros(new_count)
    for i in range(count):
        new_w[new_index[i]] += w[i]
    for row in range(X, VELOCITY + 1):
        means = np.zeros(2 * new_count)
        for i in range(count):
            j = new_index[i]
            means[j] += w[i] / new_w[j] * rows[row, i]
            means[new_count + j] += w[i] / new_w[j] * rows[row, count + i]
        copy(rows[row][: len(means)], means)
    copy(w[:new_count], new_w)
    for i in range(len(voters.merged_into)):
        voters.merged_into[i] = new_index[voters.merged_into[i]]
    settings.count = new_count
