"""The median voter."""

import numpy as np

from cvdash.arrays import Array
from cvdash.model.systems import TIE
from cvdash.scenario.fields import Point

_MOST_ITERATIONS = 200
_NEGLIGIBLE_WEIGHT = 1e-12


def _on_the_line(x: Array, w: Array, sigma: float) -> float:
    """The opinion, as a function of the weight below it, at ½. If that function jumps there, the middle of the jump.

    It is linear between two neighbouring particles, unless there is a gap in the electorate. One particle may hold a
    whole camp, so that slope spans no more weight than the lighter of the two has.
    """
    order = np.argsort(x)
    order = order[w[order] > _NEGLIGIBLE_WEIGHT]
    x, w = x[order], w[order] / w.sum()
    edges, span = np.cumsum(w)[:-1], np.minimum(w[:-1], w[1:]) * (np.diff(x) <= 2 * sigma)
    weight_below = np.concatenate([[0], np.column_stack([edges - span / 2, edges + span / 2]).ravel(), [1]])
    return float(np.interp([(1 - TIE) / 2, (1 + TIE) / 2], weight_below, x.repeat(2)).mean())


def median(x: Array, w: Array, sigma: float) -> Point:
    """On the line, the opinion with half of the voters on each side.

    In the plane no point need do that in every direction, so it is the geometric median: the point with the least sum
    of the soft choice's distances, √(|X_i − y|² + σ²). It is found by Weiszfeld's iteration.
    """
    if x.ndim == 1:
        return _on_the_line(x, w, sigma)
    point = w @ x / w.sum()
    for _ in range(_MOST_ITERATIONS):
        pull, before = w / np.sqrt(np.sum((x - point) ** 2, axis=1) + sigma**2), point
        point = pull @ x / pull.sum()
        if np.abs(point - before).max() < 1e-6:
            break
    return point.tolist()
