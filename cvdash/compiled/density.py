"""`model.density.Grid.density`: share the particles among the grid's points, and convolve."""

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled.jit import compiled
from cvdash.compiled.steps import W, X

# Each pass of the convolution takes this many terms and their mirror images, since storing costs more than arithmetic.
TERMS_PER_PASS = 5


@compiled
def _share_out(state: Array, low: float, spacing: float, margin: int, sums: Array) -> None:
    """Leave each point's weight in row 0 of `sums`. A particle that is d cells from its nearest point gives
    (½ − d)²/2, ¾ − d² and (½ + d)²/2 to the three around it, so each point first gathers Σ w, Σ w d and Σ w d².
    """
    weight, mass, first, second, x, w = sums[0], sums[1], sums[2], sums[3], state[X], state[W]
    for j in range(len(mass)):
        mass[j] = first[j] = second[j] = 0.0
    for i in range(len(x)):
        place = min(max((x[i] - low) / spacing + margin, 1.0), len(mass) - 2.0)
        nearest = np.floor(place + 0.5)
        point, d = np.uint64(np.int64(nearest)), place - nearest
        mass[point] += w[i]
        first[point] += w[i] * d
        second[point] += w[i] * d * d
    for j in range(len(mass) - 2):
        from_left = mass[j] / 8 + (second[j] + first[j]) / 2
        from_right = mass[j + 2] / 8 + (second[j + 2] - first[j + 2]) / 2
        weight[j + 1] = max(from_left + from_right + (0.75 * mass[j + 1] - second[j + 1]), 0.0)


@compiled
def find(state: Array, low: float, spacing: float, kernel: Array, sums: Array, density: Array) -> None:
    """Half of the `kernel` is a multiple of `TERMS_PER_PASS` long. The 4 rows of `sums` have a margin that long."""
    half = len(kernel) // 2
    _share_out(state, low, spacing, half, sums)
    middle = sums[0][half:]
    for j in range(len(density)):
        density[j] = kernel[half] * middle[j]
    for term in range(0, half, TERMS_PER_PASS):
        left, right = sums[0][term:], sums[0][2 * half - term - TERMS_PER_PASS + 1 :]
        heights = (kernel[term], kernel[term + 1], kernel[term + 2], kernel[term + 3], kernel[term + 4])
        for j in range(len(density)):
            total = density[j]
            for k in range(TERMS_PER_PASS):
                total += heights[k] * (left[j + k] + right[j + TERMS_PER_PASS - 1 - k])
            density[j] = total
