"""Sums over a voter's neighbours, Σ_j η(|X_j − X_i|) t_j, which is the costly part of equation (4).

`all_pairs` says what they are. On the line, running sums give the same values in O(n log n).
"""

from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.model.geometry import as_rows

_PAIRS_AT_ONCE = 50_000


class Interaction(NamedTuple):
    """η(z) is 0 beyond `reach`, and rises to 1 over the last `edge` before it. Or else it is exp(−z/reach)."""

    reach: float
    edge: float
    exponential: bool = False

    def at(self, z: Array) -> Array:
        if not self.reach:
            return np.zeros_like(z)
        return np.exp(-z / self.reach) if self.exponential else ((self.reach - z) / self.edge).clip(0, 1)


def all_pairs(eta: Interaction, x: Array, terms: Array) -> Array:
    """`terms` has a row for each particle, and a column for each sum. Rows are taken in blocks, to bound the memory."""
    from scipy.spatial.distance import cdist

    points, rows = as_rows(x), _PAIRS_AT_ONCE // len(x) + 1
    return np.concatenate([eta.at(cdist(points[i : i + rows], points)) @ terms for i in range(0, len(x), rows)])


def _piecewise_linear(eta: Interaction, x: Array, terms: Array) -> Array:
    """η is a difference of two tents, and a tent's sum is a second difference of F(y) = Σ_j t_j max(y − X_j, 0)."""
    x = x - x[len(x) // 2]
    mass, moment = (np.cumsum(np.vstack([0 * terms[0], each]), axis=0) for each in (terms, terms * x[:, None]))

    def ramp(y: Array) -> Array:
        below = np.searchsorted(x, y)
        values: Array = y[:, None] * mass[below] - moment[below]
        return values

    flat = max(eta.reach - eta.edge, 0)
    return (ramp(x + eta.reach) + ramp(x - eta.reach) - ramp(x + flat) - ramp(x - flat)) / eta.edge


def _exponential(reach: float, x: Array, terms: Array) -> Array:
    """Each pass doubles how many particles, on each side, a sum has taken in."""
    from_left, from_right, span = terms.copy(), terms.copy(), 1
    while span < len(x):
        decay = np.exp((x[:-span] - x[span:]) / reach)[:, None]
        from_left[span:] += decay * from_left[:-span]
        from_right[:-span] += decay * from_right[span:]
        span *= 2
    return from_left + from_right - terms


def sums(eta: Interaction, x: Array, terms: Array, *, from_the_right: bool = False) -> Array:
    """Sum `from_the_right` if the terms on the left are huge, so that they do not swamp the others."""
    if x.ndim == 2:
        return all_pairs(eta, x, terms)
    x = -x if from_the_right else x
    order, found = np.argsort(x, kind="stable"), np.empty_like(terms)
    if eta.exponential:
        found[order] = _exponential(eta.reach, x[order], terms[order])
    else:
        found[order] = _piecewise_linear(eta, x[order], terms[order])
    return found
