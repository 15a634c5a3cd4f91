"""The voters' density, equation (6), on a grid of points."""

import math
from typing import Any, NamedTuple

import numpy as np

from cvdash.arrays import Array, Indices
from cvdash.model.votes import normal_density

SHARING_VARIANCE = 0.25
"""Sharing a particle among three nodes can add the same variance wherever it lands, if that is a quarter of a cell
squared."""

_POINTS_PER_SIGMA = 3
_CUTOFF_SIGMAS = 5


def density(points: Array, x: Array, w: Array, sigma: float) -> Array:
    """Equation (6): f = Σ_i w_i N(X_i, σ²), at some points on the line."""
    return normal_density((points[:, None] - x) / sigma) / sigma @ w


def _normal_curves(points: Array, centres: Array, masses: Array, sigma: float) -> Any:
    """A sparse matrix with a row for each centre: the heights of its normal curve at the `points`."""
    from scipy.sparse import csr_array

    spacing = points[1] - points[0]
    width = max(spacing, sigma)
    half = math.ceil(_CUTOFF_SIGMAS * width / spacing)
    count = min(2 * half + 1, len(points))
    first = (np.rint((centres - points[0]) / spacing) - half).clip(0, len(points) - count)
    near = first.astype(int)[:, None] + np.arange(count)
    heights = masses[:, None] / width * normal_density((points[near] - centres[:, None]) / width)
    return csr_array((heights.ravel(), near.ravel(), count * np.arange(len(near) + 1)), (len(near), len(points)))


def density_in_the_plane(axes: Array, x: Array, w: Array, sigma: float) -> Array:
    """By x and then by y, on the grid whose two `axes` are given. Where that cannot resolve σ, its spacing is used.

    A normal density in the plane is the product of one on each axis, so the sum is a product of matrices.
    """
    across = _normal_curves(axes[0], x[:, 0], w, sigma)
    upward = _normal_curves(axes[1], x[:, 1], np.ones(len(w)), sigma)
    found: Array = (across.T @ upward).toarray(order="C")
    return found


def share_out(nodes: Array, x: Array, w: Array, band: Indices | int, bands: int, variance: float) -> Array:
    """Put each particle on its three nearest nodes, keeping its mean and adding `variance` cells squared, if it can.

    The result has a row for each node, and a column for each of the `bands` that the particles belong to.
    """
    place = ((x - nodes[0]) / (nodes[1] - nodes[0])).clip(0, len(nodes) - 1)
    nearest = np.floor(place + 0.5).astype(int)
    offset = place - nearest
    outer = np.maximum(variance + offset**2, np.abs(offset))
    weights = np.zeros(len(nodes) * bands)
    for side, part in ((-1, (outer - offset) / 2), (0, 1 - outer), (1, (outer + offset) / 2)):
        weights += np.bincount((nearest + side).clip(0, len(nodes) - 1) * bands + band, w * part, len(weights))
    return weights.reshape(len(nodes), bands)


class Grid(NamedTuple):
    """Evenly spaced points on the line, with what it takes to find equation (6) on them in O(n)."""

    points: Array
    kernel: Array
    """The normal curve, sampled at the grid's spacing."""

    @classmethod
    def spanning(cls, low: float, high: float, sigma: float, most_points: int) -> "Grid":
        """Where it cannot resolve σ, it smooths by its own spacing."""
        count = min(math.ceil((high - low) / sigma * _POINTS_PER_SIGMA) + 1, most_points)
        spacing = (high - low) / (count - 1)
        # Sharing the particles among the points has already added some variance.
        cells = math.sqrt(max(sigma / spacing, 1) ** 2 - SHARING_VARIANCE)
        half = math.ceil(_CUTOFF_SIGMAS * cells)
        kernel = normal_density(np.arange(-half, half + 1) / cells)
        return cls(np.linspace(low, high, count), kernel / (kernel.sum() * spacing))

    def density(self, x: Array, w: Array) -> Array:
        """Share the particles among the points, and convolve."""
        weights, half = share_out(self.points, x, w, 0, 1, SHARING_VARIANCE)[:, 0], len(self.kernel) // 2
        return np.convolve(weights, self.kernel)[half:-half]
