"""The paper's force: voters drift toward those whom they nearly agree with."""

from typing import NamedTuple

import numpy as np

from cvdash.model.jit import Array, vectorised
from cvdash.scenario import Scenario


class Peers(NamedTuple):
    reach: float
    stiffness: float
    sums: Array
    """Room for the running sums of w, wx and wx²."""


def of(scenario: Scenario) -> Peers:
    reach = scenario.open_mindedness
    return Peers(reach, 1.0 if reach else 0.0, np.zeros((scenario.particles + 1, 3)))


@vectorised
def add(peers: Peers, x: Array, weight: Array, velocity: Array) -> None:
    """dX_i/dt += Σ_j w_j η(|z_j|; ν) z_j, with z_j = X_j - X_i.

    Within reach η(|z|; ν) z = z - z|z|/ν, which is quadratic on each side. So the sum is
    Σ w z - (Σ_right w z² - Σ_left w z²)/ν, and running sums of w, wX and wX² give it exactly, in O(n).
    """
    reach, sums, n = peers.reach, peers.sums, np.uint64(len(x))
    if reach < 1e-12:
        return
    # Unsigned indices spare each access the test for counting from the end.
    zero, one = np.uint64(0), np.uint64(1)
    # Measuring from the middle keeps the sums small, and so their differences accurate.
    centre = x[len(x) // 2]
    mass = first = second = 0.0
    for i in range(n):
        d = x[i] - centre
        mass += weight[i]
        first += weight[i] * d
        second += weight[i] * d * d
        sums[i + one, 0], sums[i + one, 1], sums[i + one, 2] = mass, first, second
    low = high = zero
    for i in range(n):
        # In reach are the particles from `low` to i - 1 on the left, and from i + 1 to `high` - 1 on the right.
        while low < i and x[low] < x[i] - reach:
            low += one
        while high < n and x[high] <= x[i] + reach:
            high += one
        d = x[i] - centre
        after = i + one
        left, right = sums[i, 0] - sums[low, 0], sums[high, 0] - sums[after, 0]
        left_first, right_first = sums[i, 1] - sums[low, 1], sums[high, 1] - sums[after, 1]
        squares = (sums[high, 2] - sums[after, 2]) - (sums[i, 2] - sums[low, 2])
        linear = left_first + right_first - d * (left + right)  # Σ w z
        # Σ_right w z² - Σ_left w z²
        quadratic = squares - 2 * d * (right_first - left_first) + d * d * (right - left)
        # No pull exceeds ν/4; with a tiny ν, rounding could.
        velocity[i] += min(max(linear - quadratic / reach, -reach / 4), reach / 4)
