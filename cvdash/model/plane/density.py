"""The smoothed density on a grid, and the clusters in it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model.jit import Array, compiled, entry, vectorised
from cvdash.model.outcome import SMALLEST_CLUSTER, Cluster
from cvdash.model.special import ROOT_TAU, exp

_CUTOFF_WIDTHS = 4.5
_MOST_CLUSTER_POINTS = 1024

Indices = NDArray[np.int64]


class DensityGrid(NamedTuple):
    """Its arrays have an entry, or a row, for each axis."""

    low: Array
    spacing: Array
    width: Array
    """Of the smoothing. Where the grid cannot resolve what was asked for, it is the grid's own spacing."""
    heights: Array
    """Room for one particle's normal curve, at the grid's points."""


def density_grid(extent: Array, width: float, count: int) -> tuple[DensityGrid, Array]:
    """A grid of `count` × `count` points over a rectangle; and those points, as a row for each axis."""
    spacing = (extent[:, 1] - extent[:, 0]) / (count - 1)
    grid = DensityGrid(extent[:, 0].copy(), spacing, np.maximum(spacing, width), np.zeros((2, count)))
    return grid, np.array([np.linspace(low, high, count) for low, high in extent])


@vectorised
def _normal_curve(grid: DensityGrid, axis: np.int64, centre: float) -> tuple[int, int]:
    """Fill in the `heights` along one axis, as far as they matter, and return that range."""
    heights, width = grid.heights[axis], grid.width[axis]
    middle, cells = (centre - grid.low[axis]) / grid.spacing[axis], width / grid.spacing[axis]
    first = int(min(max(np.ceil(middle - _CUTOFF_WIDTHS * cells), 0.0), len(heights)))
    last = int(min(max(np.floor(middle + _CUTOFF_WIDTHS * cells) + 1, 0.0), len(heights)))
    near = heights[first:last]
    for j in range(len(near)):
        near[j] = exp(-(((first + j - middle) / cells) ** 2) / 2) / (ROOT_TAU * width)
    return first, last


@entry
def add_density(grid: DensityGrid, x: Array, weight: Array, density: Array) -> None:
    """f(x, y) = Σ_i w_i N(x; X_i, σ²) N(y; Y_i, σ²), added to `density`, whose first index is x."""
    # Plain 0 and 1 would be literals to numba, which would compile `_normal_curve` for each.
    n = len(weight)
    for i in range(n):
        first, last = _normal_curve(grid, np.int64(0), x[i])
        low, high = _normal_curve(grid, np.int64(1), x[n + i])
        along_y = grid.heights[1][low:high]
        for column in range(first, last):
            height, target = weight[i] * grid.heights[0, column], density[column][low:high]
            for j in range(len(target)):
                target[j] += height * along_y[j]


@compiled
def _peak_of(uphill: Indices, point: int) -> int:
    while uphill[point] != point:
        uphill[point] = uphill[uphill[point]]
        point = uphill[point]
    return point


@entry
def _flood(heights: Array, falling: Indices, side: int, uphill: Indices) -> None:
    """Go down from the top, and leave in `uphill` the highest peak of each point's region: a union–find.

    A point joins the region of its highest neighbour. Two regions that it touches are joined, unless it is under
    half of the lower of their peaks. The grid has a border of points that are not in `falling`.
    """
    around = (-side - 1, -side, -side + 1, -1, 1, side - 1, side, side + 1)
    for point in falling:
        highest = point
        for offset in around:
            if uphill[point + offset] >= 0 and (highest == point or heights[point + offset] > heights[highest]):
                highest = point + offset
        uphill[point] = highest
        for offset in around:
            if uphill[point + offset] >= 0:
                one, other = _peak_of(uphill, point), _peak_of(uphill, point + offset)
                lower, higher = (one, other) if heights[one] < heights[other] else (other, one)
                if heights[point] >= heights[lower] / 2:
                    uphill[lower] = higher
    for point in falling:
        uphill[point] = _peak_of(uphill, point)


def clusters(points: Array, weight: Array, width: float) -> list[Cluster]:
    """`points` has a row for each axis. The clusters are listed by x, and then by y."""
    low, high = points.min(axis=1), points.max(axis=1)
    # A square grid around the voters' middle, so that mirrored or transposed voters have the same clusters.
    reach = (high - low).max() / 2
    width = max(width, 4 * reach / _MOST_CLUSTER_POINTS)
    half = int(np.ceil(2 * reach / width)) + 2
    side, middle = 2 * half + 1, (low + high)[:, None] / 2
    grid, _ = density_grid(middle + np.array([-half, half]) * width / 2, width, side)
    density = np.zeros((side, side))
    add_density(grid, points.ravel(), weight, density)
    density[[0, -1]] = density[:, [0, -1]] = 0
    heights = density.ravel()
    covered = np.flatnonzero(heights > 1e-12 * heights.max())
    region = np.full(side * side, -1, np.int64)
    _flood(heights, covered[np.argsort(-heights[covered])].astype(np.int64), side, region)
    column, row = np.rint((points - middle) / (width / 2)).astype(np.int64) + half
    _, member_of = np.unique(region[column * side + row], return_inverse=True)
    masses, x, y = (np.bincount(member_of, weight * factor).tolist() for factor in (1, *points))
    found = [
        Cluster([x[k] / mass, y[k] / mass], min(mass, 1.0)) for k, mass in enumerate(masses) if mass >= SMALLEST_CLUSTER
    ]
    return sorted(found, key=lambda cluster: (round(cluster.position[0], 3), cluster.position[1]))
