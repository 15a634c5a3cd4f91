"""Where the voters start: at the midpoints of m × m equal cells, with m = round(√particles)."""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.model.line.electorate import midpoints
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Electorate

_CAMP_SPREADS = 4
# An empty cell's weight. It lets merged particles have a mean, and keeps single precision clear of subnormal numbers.
_LEAST_WEIGHT = 1e-20


def rectangle(electorate: Electorate) -> Array:
    """A row for each axis, with its least and its greatest opinion."""
    if electorate.shape == "camps":
        centers = np.array([camp.center for camp in electorate.camps])
        margins = _CAMP_SPREADS * np.array([[camp.spread] for camp in electorate.camps])
        return np.stack([(centers - margins).min(axis=0), (centers + margins).max(axis=0)], axis=1)
    if electorate.shape == "histogram":
        return np.array([[edges[0], edges[-1]] for edges in electorate.edges])
    return np.array([[-1.0, 1.0], [-1.0, 1.0]])


def side(scenario: Scenario) -> int:
    return round(math.sqrt(scenario.particles))


def spacing(scenario: Scenario) -> float:
    """A cell's longer side."""
    return float(np.diff(rectangle(scenario.electorate)).max()) / side(scenario)


def _normal_shares(x: Array, center: float, spread: float) -> Array:
    # Relative to the nearest cell, since a narrow camp can fall between cells and underflow everywhere.
    exponent = ((x - center) / spread) ** 2 / 2
    shares: Array = np.exp(exponent.min() - exponent)
    return shares / float(shares.sum())


def _overlaps(edges: Array, cells: int) -> Array:
    """The part of each bin (a column) that falls in each cell (a row)."""
    below = (np.linspace(edges[0], edges[-1], cells + 1)[:, None] - edges[:-1]) / np.diff(edges)
    return np.diff(below.clip(0, 1), axis=0)


def particles(electorate: Electorate, side: int) -> tuple[Array, Array]:
    """The points, flat, and weights that sum to 1. Particle i·side + j is in column i of x and row j of y."""
    x, y = (midpoints(low, high, side) for low, high in rectangle(electorate))
    if electorate.shape == "paper":
        hill = (1 - np.abs(x)) ** 2 * (1 + 2 * np.abs(x))
        weight = np.outer(hill, hill)
    elif electorate.shape == "camps":
        weight, largest = np.zeros((side, side)), max(camp.weight for camp in electorate.camps)
        for camp in electorate.camps:
            along = (
                _normal_shares(axis, center, camp.spread) for axis, center in zip((x, y), camp.center, strict=True)
            )
            weight += camp.weight / largest * np.outer(*along)
    elif electorate.shape == "histogram":
        # Plain sums, since a matrix product would wake a pool of BLAS threads.
        of_x, of_y = (_overlaps(np.array(edges), side) for edges in electorate.edges)
        table = np.array(electorate.weights)
        weight = np.einsum("ib,jb->ij", np.einsum("ia,ab->ib", of_x, table / table.max()), of_y)
    else:
        weight = np.ones((side, side))
    return np.concatenate([np.repeat(x, side), np.tile(y, side)]), (weight / weight.sum()).ravel().clip(_LEAST_WEIGHT)
