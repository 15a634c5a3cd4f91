"""The smoothed density on a grid, in O(particles + points), and the clusters in it."""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, entry, vectorised
from cvdash.model.outcome import SMALLEST_CLUSTER, Cluster

_POINTS_PER_WIDTH = 3
_CUTOFF_WIDTHS = 6
_TAPS = 3


class DensityGrid(NamedTuple):
    """Evenly spaced points, and what it takes to smooth particles onto them."""

    low: float
    spacing: float
    taps: Array
    """The smoothing normal curve, sampled at the grid's spacing."""
    bins: Array
    """Room for the weight at each point, with a margin of half the taps on each side."""


def density_grid(low: float, high: float, width: float, most_points: int = 1_000_000) -> tuple[DensityGrid, Array]:
    """A grid and its points. Where it cannot resolve a smoothing of `width`, it smooths by its own spacing."""
    count = min(math.ceil((high - low) / width * _POINTS_PER_WIDTH) + 1, most_points)
    spacing = (high - low) / (count - 1)
    # Binning adds a variance of a quarter of a cell squared, so the taps leave that out.
    cells = math.sqrt(max(width / spacing, 1) ** 2 - 0.25)
    half = _TAPS * math.ceil(_CUTOFF_WIDTHS * cells / _TAPS)
    taps = np.exp(-((np.arange(-half, half + 1) / cells) ** 2) / 2)
    grid = DensityGrid(float(low), spacing, taps / (taps.sum() * spacing), np.zeros(count + 2 * half))
    return grid, np.linspace(low, high, count)


@vectorised
def _convolve(bins: Array, taps: Array, density: Array) -> None:
    """Each pass takes several taps and their mirror images, since storing costs more than the arithmetic."""
    half = len(taps) // 2
    middle = bins[half:]
    for j in range(len(density)):
        density[j] = taps[half] * middle[j]
    for tap in range(0, half, _TAPS):
        left, right = bins[tap:], bins[2 * half - tap - _TAPS + 1 :]
        heights = (taps[tap], taps[tap + 1], taps[tap + 2])
        for j in range(len(density)):
            total = density[j]
            for k in range(_TAPS):
                total += heights[k] * (left[j + k] + right[j + _TAPS - 1 - k])
            density[j] = total


@entry
def find_density(grid: DensityGrid, x: Array, weight: Array, density: Array) -> None:
    """f(x) = Σ w_i N(x; X_i, σ²): share each particle among three bins by a quadratic B-spline, and convolve."""
    bins, taps, one = grid.bins, grid.taps, np.uint64(1)
    half, per_cell = len(taps) // 2, 1 / grid.spacing
    for j in range(len(bins)):
        bins[j] = 0.0
    # A camp's particles share their bins, so they are summed before the bins are touched.
    current, below, middle, above = one, 0.0, 0.0, 0.0
    for i in range(len(x)):
        place = min(max((x[i] - grid.low) * per_cell + half, 1.0), len(bins) - 2.0)
        node = np.uint64(np.int64(place + 0.5))
        if node != current:
            bins[current - one] += below
            bins[current] += middle
            bins[current + one] += above
            current, below, middle, above = node, 0.0, 0.0, 0.0
        offset = place - np.int64(node)
        below += weight[i] * (0.5 - offset) ** 2 / 2
        middle += weight[i] * (0.75 - offset * offset)
        above += weight[i] * (0.5 + offset) ** 2 / 2
    bins[current - one] += below
    bins[current] += middle
    bins[current + one] += above
    _convolve(bins, taps, density)


@entry
def _mark_valleys(density: Array, is_cut: Array) -> None:
    """Mark each valley lower than half of the peaks on both sides. A shallow dip does not end a peak."""
    peak, valley = 0.0, 0
    for j in range(len(density)):
        if density[valley] < min(peak, density[j]) / 2:
            is_cut[valley] = 1
            peak, valley = density[j], j
        elif density[j] > peak:
            peak, valley = density[j], j
        elif density[j] < density[valley]:
            valley = j


def clusters(x: Array, weight: Array, width: float) -> list[Cluster]:
    grid, points = density_grid(x[0] - width, x[-1] + width, width)
    density, is_cut = np.zeros((2, len(points)))
    find_density(grid, x, weight, density)
    _mark_valleys(density, is_cut)
    piece = np.searchsorted(points[is_cut > 0], x)
    masses, moments = np.bincount(piece, weight), np.bincount(piece, weight * x)
    return [
        Cluster(moment / mass, min(mass, 1.0))
        for mass, moment in zip(masses.tolist(), moments.tolist(), strict=True)
        if mass >= SMALLEST_CLUSTER
    ]
