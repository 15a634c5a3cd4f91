"""Particles that have come together are replaced by one, so a run gets cheaper as its camps contract.

Those in one cell of a fine grid merge. The new particle has their weight, and their mean position and velocity, so
every smooth sum over the particles changes only by the square of the cell's size.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, compiled, copy
from cvdash.model.plane import electorate
from cvdash.model.plane.interpolant import BEFORE, NOW, Interpolant, VoterState
from cvdash.scenario import Scenario

# A cell's side is the least of these parts of the smoothing, the starting spacing and the shortest reach of a force.
_OF_SMOOTHING, _OF_SPACING, _OF_REACH = 0.11, 0.23, 0.02
_ON_AXIS = 0.01


class Merging(NamedTuple):
    cell: float
    """The side of a cell; 0 if particles are never to merge."""
    centre: tuple[float, float]
    slots: NDArray[np.int64]
    """A hash table of the occupied cells. Each row is a cell's two indices, and its new particle or -1."""
    new_index: NDArray[np.int64]
    sums: Array


def of(scenario: Scenario, tolerance: float, allowed: bool) -> Merging:
    """Voters at one point may part again if a force depends on more than position, as stubbornness does."""
    count, spacing = electorate.side(scenario) ** 2, electorate.spacing(scenario)
    reaches = [scenario.open_mindedness, *(each.reach for each in scenario.media if each.strength)]
    reaches += [each.reach or 0 for each in scenario.candidates if each.charisma]
    # The step function's edge is one spacing wide, and is then the finest detail of the force.
    of_spacing = _OF_SPACING / (4 if scenario.interaction == "step" else 1)
    side = min(
        _OF_SMOOTHING * scenario.smoothing, of_spacing * spacing, *(_OF_REACH * each for each in reaches if each)
    )
    cell = max(side * math.sqrt(tolerance), 1e-12) if allowed and not scenario.stubbornness else 0.0
    x, y = electorate.rectangle(scenario.electorate).mean(axis=1).tolist()
    return Merging(cell, (x, y), np.zeros((4 * count, 3), np.int64), np.zeros(count, np.int64), np.zeros(2 * count))


@compiled
def _cell_index(offset: float) -> int:
    """Cells are counted outward from the centre, and an axis through it has thin cells of its own.

    So a symmetric electorate stays symmetric, and particles on two sides of a line of symmetry, which the flow may
    yet carry apart, never merge across it.
    """
    index = int(abs(offset)) + 1 if abs(offset) > _ON_AXIS else 0
    return index if offset > 0 else -index


@compiled
def _number_cells(merging: Merging, x: Array, count: int) -> int:
    """Give the particles in each occupied cell one `new_index`. Returns the number of such cells."""
    slots, size, occupied = merging.slots, 2, 0
    while size < 2 * count:
        size *= 2
    for slot in range(size):
        slots[slot, 2] = -1
    for i in range(count):
        column = _cell_index((x[i] - merging.centre[0]) / merging.cell)
        row = _cell_index((x[count + i] - merging.centre[1]) / merging.cell)
        slot = ((column * 2654435761 + row * 2246822519) >> 12) & (size - 1)
        while slots[slot, 2] >= 0 and (slots[slot, 0] != column or slots[slot, 1] != row):
            slot = (slot + 1) & (size - 1)
        if slots[slot, 2] < 0:
            slots[slot, 0], slots[slot, 1], slots[slot, 2] = column, row, occupied
            occupied += 1
        merging.new_index[i] = slots[slot, 2]
    return occupied


@compiled
def _to_means(merging: Merging, points: Array, weight: Array, new_weight: Array) -> None:
    count, new_count = len(weight), len(new_weight)
    sums = merging.sums[: 2 * new_count]
    for j in range(len(sums)):
        sums[j] = 0.0
    for i in range(count):
        j = merging.new_index[i]
        part = weight[i] / new_weight[j]
        sums[j] += part * points[i]
        sums[new_count + j] += part * points[count + i]
    copy(points[: len(sums)], sums)


@compiled
def merge(merging: Merging, interpolant: Interpolant, state: VoterState) -> None:
    """At the start of a step."""
    count = state.counts[BEFORE] = state.counts[NOW]
    new_count = _number_cells(merging, interpolant.x, count) if merging.cell > 0 else count
    if new_count == count:
        return
    weight, new_weight = state.weight[:count], state.scratch[0][:new_count]
    for j in range(new_count):
        new_weight[j] = 0.0
    for i in range(count):
        new_weight[merging.new_index[i]] += weight[i]
    _to_means(merging, interpolant.x, weight, new_weight)
    _to_means(merging, interpolant.velocity, weight, new_weight)
    copy(weight[:new_count], new_weight)
    for i in range(len(state.merged_into)):
        state.merged_into[i] = merging.new_index[state.merged_into[i]]
    state.counts[NOW] = new_count
