"""The median voter."""

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario.fields import Point

_MOST_ITERATIONS = 200


def median(x: Array, w: Array, sigma: float) -> Point:
    """On the line, the opinion with half of the voters on each side.

    In the plane no point need do that in every direction, so it is the geometric median: the point with the least sum
    of the soft choice's distances, √(|X_i − y|² + σ²). It is found by Weiszfeld's iteration.
    """
    if x.ndim == 1:
        order = np.argsort(x)[w[np.argsort(x)] > 1e-12]
        return float(np.interp(w.sum() / 2, np.cumsum(w[order]) - w[order] / 2, x[order]))
    point = w @ x / w.sum()
    for _ in range(_MOST_ITERATIONS):
        pull, before = w / np.sqrt(np.sum((x - point) ** 2, axis=1) + sigma**2), point
        point = pull @ x / pull.sum()
        if np.abs(point - before).max() < 1e-6:
            break
    return point.tolist()
