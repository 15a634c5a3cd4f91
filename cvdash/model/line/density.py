"""The smoothed density on a grid, in O(particles + points), and the clusters in it."""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, compiled, entry, vectorised
from cvdash.model.line.symmetry import is_mirrored
from cvdash.model.outcome import SMALLEST_CLUSTER, Cluster
from cvdash.model.special import count_below, evenly_spaced

_POINTS_PER_WIDTH = 3
_CUTOFF_WIDTHS = 5
_TAPS = 5
_ROUNDING = 1e-12
_MOST_POINTS = 1_000_000


class DensityGrid(NamedTuple):
    """Evenly spaced points, and what it takes to smooth particles onto them."""

    low: float
    spacing: float
    taps: Array
    """The smoothing normal curve, sampled at the grid's spacing."""
    bins: Array
    """Room for the weight at each point, with a margin of half the taps on each side."""
    moments: Array
    """Room for Σ w, Σ w d and Σ w d² in each bin, where d is a particle's offset from the point, in cells."""


def _grid(low: float, high: float, width: float, most_points: int = _MOST_POINTS) -> tuple[DensityGrid, int]:
    count = min(math.ceil((high - low) / width * _POINTS_PER_WIDTH) + 1, most_points)
    spacing = (high - low) / (count - 1)
    # Binning adds a variance of a quarter of a cell squared, so the taps leave that out.
    cells = math.sqrt(max(width / spacing, 1) ** 2 - 0.25)
    half = _TAPS * math.ceil(_CUTOFF_WIDTHS * cells / _TAPS)
    side = [math.exp(-((j / cells) ** 2) / 2) for j in range(half, 0, -1)]
    taps = np.array([*side, 1.0, *reversed(side)]) / ((1 + 2 * sum(side)) * spacing)
    room = np.zeros((4, count + 2 * half))
    return DensityGrid(float(low), spacing, taps, room[0], room[1:]), count


def density_grid(low: float, high: float, width: float, most_points: int = _MOST_POINTS) -> tuple[DensityGrid, Array]:
    """A grid and its points. Where it cannot resolve a smoothing of `width`, it smooths by its own spacing."""
    grid, count = _grid(low, high, width, most_points)
    return grid, evenly_spaced(low, high, count)


@vectorised
def _convolve(bins: Array, taps: Array, density: Array) -> None:
    """Each pass takes several taps and their mirror images, since storing costs more than the arithmetic."""
    half = len(taps) // 2
    middle = bins[half:]
    for j in range(len(density)):
        density[j] = taps[half] * middle[j]
    for tap in range(0, half, _TAPS):
        left, right = bins[tap:], bins[2 * half - tap - _TAPS + 1 :]
        heights = (taps[tap], taps[tap + 1], taps[tap + 2], taps[tap + 3], taps[tap + 4])
        for j in range(len(density)):
            total = density[j]
            for k in range(_TAPS):
                total += heights[k] * (left[j + k] + right[j + _TAPS - 1 - k])
            density[j] = total


@vectorised
def _bin(grid: DensityGrid, x: Array, weight: Array, used: int) -> None:
    """Share each particle among three bins, as (½ - d)²/2, ¾ - d² and (½ + d)²/2: a quadratic B-spline.

    Only the first `used` bins are filled in.
    """
    bins, mass, first, second = grid.bins, grid.moments[0], grid.moments[1], grid.moments[2]
    for j in range(min(used + 1, len(bins))):
        mass[j] = first[j] = second[j] = 0.0
    half, per_cell = len(grid.taps) // 2, 1 / grid.spacing
    for i in range(count_below(x, grid.low + (used + 0.5 - half) * grid.spacing) if used < len(bins) else len(x)):
        place = min(max((x[i] - grid.low) * per_cell + half, 1.0), len(bins) - 2.0)
        nearest = np.floor(place + 0.5)
        node, d = np.uint64(np.int64(nearest)), place - nearest
        mass[node] += weight[i]
        first[node] += weight[i] * d
        second[node] += weight[i] * d * d
    for j in range(min(used - 1, len(bins) - 2)):
        from_left = mass[j] / 8 + (second[j] + first[j]) / 2
        from_right = mass[j + 2] / 8 + (second[j + 2] - first[j + 2]) / 2
        bins[j + 1] = max(from_left + from_right + (0.75 * mass[j + 1] - second[j + 1]), 0.0)


@compiled
def find_density(grid: DensityGrid, x: Array, weight: Array, density: Array) -> None:
    """f(x) = Σ w_i N(x; X_i, σ²), by binning the particles and convolving."""
    n, points = count_below(x, np.inf), len(density)
    centred = abs(2 * grid.low + (points - 1) * grid.spacing) < _ROUNDING
    needed = (points + 1) // 2 if centred and is_mirrored(x[:n], weight[:n], _ROUNDING) else points
    _bin(grid, x[:n], weight, needed + len(grid.taps) - 1)
    _convolve(grid.bins, grid.taps, density[:needed])
    for j in range(needed, points):
        density[np.uint64(j)] = density[np.uint64(points - 1 - j)]


@entry
def _cut(grid: DensityGrid, x: Array, weight: Array, room: Array) -> int:
    """Cut at each valley lower than half of the peaks on both sides. A shallow dip does not end a peak.

    Returns the number of pieces. The last two rows of `room` get each one's Σ w and Σ w X.
    """
    density, mass, moment = room[0], room[1], room[2]
    find_density(grid, x, weight, density)
    peak, valley, piece, i = 0.0, 0, 0, 0
    for j in range(len(density) + 1):
        ended = j == len(density)
        if ended or density[valley] < min(peak, density[j]) / 2:
            while i < len(x) and (ended or x[i] <= grid.low + valley * grid.spacing):
                mass[piece] += weight[i]
                moment[piece] += weight[i] * x[i]
                i += 1
            peak, valley, piece = density[j - ended], j, piece + 1
        elif density[j] > peak:
            peak, valley = density[j], j
        elif density[j] < density[valley]:
            valley = j
    return piece


def clusters(x: Array, weight: Array, width: float) -> list[Cluster]:
    grid, count = _grid(float(x[0]) - width, float(x[-1]) + width, width)
    room = np.zeros((3, count))
    masses, moments = room[1:, : _cut(grid, x, weight, room)].tolist()
    return [
        Cluster(moment / mass, min(mass, 1.0))
        for mass, moment in zip(masses, moments, strict=True)
        if mass >= SMALLEST_CLUSTER
    ]
