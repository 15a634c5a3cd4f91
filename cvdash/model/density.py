"""The smoothed density on a grid, in O(particles + points), and the clusters in it."""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, entry, hot_loop

_POINTS_PER_WIDTH = 3
_BELL_WIDTHS = 6
_TAPS = 3
_SMALLEST_CLUSTER = 0.005


class Lens(NamedTuple):
    low: float
    spacing: float
    bell: Array
    bins: Array


class Cluster(NamedTuple):
    position: float
    weight: float


def lens(low: float, high: float, width: float, most_points: int = 1_000_000) -> tuple[Lens, Array]:
    """A lens and its grid. Where the grid cannot resolve `width`, the lens blurs to what it can."""
    points = min(math.ceil((high - low) / width * _POINTS_PER_WIDTH) + 1, most_points)
    grid = np.linspace(low, high, points)
    spacing = (high - low) / (points - 1)
    # Binning adds a quarter of a cell squared, so the bell leaves that out.
    cells = math.sqrt(max(width / spacing, 1) ** 2 - 0.25)
    half = _TAPS * math.ceil(_BELL_WIDTHS * cells / _TAPS)
    bell = np.exp(-((np.arange(-half, half + 1) / cells) ** 2) / 2)
    return Lens(float(low), spacing, bell / (bell.sum() * spacing), np.zeros(points + 2 * half)), grid


@hot_loop
def _blur(bins: Array, bell: Array, density: Array) -> None:
    """Each pass takes several taps and their mirror images, since storing costs more than the arithmetic."""
    half = len(bell) // 2
    middle = bins[half:]
    for j in range(len(density)):
        density[j] = bell[half] * middle[j]
    for tap in range(0, half, _TAPS):
        left, right = bins[tap:], bins[2 * half - tap - _TAPS + 1 :]
        heights = (bell[tap], bell[tap + 1], bell[tap + 2])
        for j in range(len(density)):
            total = density[j]
            for k in range(_TAPS):
                total += heights[k] * (left[j + k] + right[j + _TAPS - 1 - k])
            density[j] = total


@entry
def add_density(lens: Lens, x: Array, weight: Array, density: Array) -> None:
    bins, bell, one = lens.bins, lens.bell, np.uint64(1)
    half, per_cell = len(bell) // 2, 1 / lens.spacing
    for j in range(len(bins)):
        bins[j] = 0.0
    # A camp's particles share their bins, so they are summed before the bins are touched.
    current, below, middle, above = one, 0.0, 0.0, 0.0
    for i in range(len(x)):
        place = min(max((x[i] - lens.low) * per_cell + half, 1.0), len(bins) - 2.0)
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
    _blur(bins, bell, density)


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
    through, grid = lens(x[0] - width, x[-1] + width, width)
    density, is_cut = np.zeros((2, len(grid)))
    add_density(through, x, weight, density)
    _mark_valleys(density, is_cut)
    piece = np.searchsorted(grid[is_cut > 0], x)
    masses, moments = np.bincount(piece, weight), np.bincount(piece, weight * x)
    return [
        Cluster(moment / mass, min(mass, 1.0))
        for mass, moment in zip(masses.tolist(), moments.tolist(), strict=True)
        if mass >= _SMALLEST_CLUSTER
    ]
