"""Points on the line or in the plane, so that one formula can serve both."""

import numpy as np

from cvdash.arrays import Array


def as_rows(points: Array) -> Array:
    """A row for each point, with one column on the line and two in the plane."""
    return points[:, None] if points.ndim == 1 else points


def offsets(sources: Array, targets: Array) -> Array:
    """Entry [i, j] is the vector from source i to target j."""
    return as_rows(targets)[None, :, :] - as_rows(sources)[:, None, :]


def squared_length(vectors: Array) -> Array:
    squares: Array = np.einsum("...a,...a->...", vectors, vectors)
    return squares
