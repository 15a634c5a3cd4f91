"""The camps of voters: the hills of their density that a deep valley separates."""

import itertools
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array, Indices
from cvdash.model.density import Grid, density_in_the_plane
from cvdash.model.geometry import as_rows
from cvdash.scenario.fields import Point

SMALLEST_CLUSTER = 0.005

_MOST_POINTS_ON_THE_LINE, _MOST_POINTS_PER_AXIS = 1_000_000, 1024


class Cluster(NamedTuple):
    """A camp of voters: its mean opinion, and its share of the electorate."""

    position: Point
    weight: float


def regions(density: Array) -> Indices:
    """A label for each point of a grid, on the line or in the plane.

    Each point belongs to the peak that is reached by going uphill from it. Then, from the highest pass down, the two
    regions that meet at a pass are joined, unless it is under half as high as the lower of their peaks.
    """
    # Points are named by their rank in height, which settles ties.
    rising = np.argsort(density, axis=None, kind="stable")
    height, rank = density.ravel()[rising], np.empty_like(rising)
    rank[rising] = np.arange(rank.size)
    rank = rank.reshape(density.shape)
    # Each pair of neighbouring points, with diagonal ones, as two slices of the grid.
    ahead, level, behind = slice(1, None), slice(None), slice(None, -1)
    shifts = list(itertools.product([(ahead, behind), (level, level), (behind, ahead)], repeat=density.ndim))
    pairs = [tuple(zip(*shift, strict=True)) for shift in shifts[: len(shifts) // 2]]

    highest_near = rank.copy()
    for one, other in pairs:
        highest_near[one] = np.maximum(highest_near[one], rank[other])
        highest_near[other] = np.maximum(highest_near[other], rank[one])
    peak_of = _followed(highest_near.ravel()[rising])

    peaks, passes = peak_of[rank], list[tuple[int, int, int]]()
    for one, other in pairs:
        lower = np.minimum(rank[one], rank[other])
        shallow = (peaks[one] != peaks[other]) & (2 * height[lower] >= height[np.minimum(peaks[one], peaks[other])])
        passes += zip(
            lower[shallow].tolist(), peaks[one][shallow].tolist(), peaks[other][shallow].tolist(), strict=True
        )
    for lower, *ends in sorted(passes, reverse=True):
        for side in range(2):
            while peak_of[ends[side]] != ends[side]:
                ends[side] = peak_of[ends[side]]
        if 2 * height[lower] >= height[min(ends)]:
            peak_of[min(ends)] = max(ends)
    return _followed(peak_of)[rank] if passes else peaks


def _followed(pointers: Indices) -> Indices:
    """Where each chain of pointers ends."""
    while ((further := pointers[pointers]) != pointers).any():
        pointers = further
    return pointers


def _region_of_each(x: Array, w: Array, width: float) -> Indices:
    if x.ndim == 1:
        grid = Grid.spanning(x.min() - width, x.max() + width, width, _MOST_POINTS_ON_THE_LINE)
        density, after = grid.density(x, w), np.searchsorted(grid.points, x)
        # The cut is at the valley's lowest point, so a particle goes with the higher of the two points around it.
        found: Indices = regions(density)[after - (density[after - 1] > density[after])]
        return found
    # A square grid around the voters' middle, so that mirrored or transposed voters have the same clusters.
    middle, reach = (x.min(axis=0) + x.max(axis=0)) / 2, np.ptp(x, axis=0).max() / 2
    width = max(width, 4 * reach / _MOST_POINTS_PER_AXIS)
    half = int(np.ceil(2 * reach / width)) + 1
    axes = middle[:, None] + np.arange(-half, half + 1) * width / 2
    column, row = np.rint((x - middle) / (width / 2)).astype(int).T + half
    in_the_plane: Indices = regions(density_in_the_plane(axes, x, w, width))[column, row]
    return in_the_plane


def clusters(x: Array, w: Array, width: float) -> list[Cluster]:
    """Each region that holds enough voters, at its mean, from the left. The density is smoothed by `width`."""
    region = _region_of_each(x, w, width)
    masses = np.bincount(region, w)
    large = np.flatnonzero(masses >= SMALLEST_CLUSTER)
    means = np.array([np.bincount(region, w * along)[large] / masses[large] for along in as_rows(x).T]).T.tolist()
    found = sorted(
        zip(means, masses[large].tolist(), strict=True), key=lambda each: (round(each[0][0], 3), each[0][-1])
    )
    return [Cluster(mean if x.ndim == 2 else mean[0], min(mass, 1.0)) for mean, mass in found]
