"""Voters who are their own mirror image, as the paper's are, need only half of each sum."""

import numpy as np

from cvdash.model.jit import Array, vectorised


@vectorised
def is_mirrored(x: Array, weight: Array, slack: float) -> bool:
    """Whether the particles are symmetric about 0, to within `slack` in each position and weight."""
    last, faults = np.uint64(len(x) - 1), 0
    for i in range(np.uint64((len(x) + 1) // 2)):
        faults += not abs(x[i] + x[last - i]) + abs(weight[i] - weight[last - i]) <= slack
    return faults == 0
