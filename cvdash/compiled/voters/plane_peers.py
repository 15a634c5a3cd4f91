"""`model.voters.peer_velocity` in the plane.

There are no running sums here, so the pairs are visited. Three things make that fast. Particles are sorted by x, and
those out of reach in x are skipped. Each pair is visited once, and pulls both ways. And the arithmetic is in single
precision, whose rounding, about 1e-7, is far below the error allowed in a step.
"""

import numpy as np
from numpy.typing import NDArray

from cvdash.arrays import Array, Indices
from cvdash.compiled.cost import EXPONENTIAL_REACH
from cvdash.compiled.jit import Record, compiled, inlined
from cvdash.compiled.special import single_exp

Singles = NDArray[np.float32]

# Runs of particles are made a multiple of this long, since a loop that uses SIMD takes its remainder one at a time.
_BLOCK = 16
_PARTICLES_PER_BIN = 8
_X, _Y, _W, _PULL_X, _PULL_Y, _OWN_W, _ROWS = range(7)


@compiled
def _sort_by_x(x: Array, w: Array, rows: Singles, place: Indices, bin_ends: Indices) -> float:
    """A counting sort into equal bins, which fills in `rows` and each one's `place` there. Returns the bins' size."""
    n, bins = len(w), len(bin_ends) - 1
    low = high = x[0]
    for i in range(n):
        low, high = min(low, x[i]), max(high, x[i])
    width = (high - low) / bins + 1e-100
    for i in range(n):
        place[i] = min(max(int((x[i] - low) / width), 0), bins - 1)
        bin_ends[place[i] + 1] += 1
    for b in range(bins):
        bin_ends[b + 1] += bin_ends[b]
    # Measuring from the middle leaves single precision the most digits.
    middle_x, middle_y = (low + high) / 2, (x[n] + x[2 * n - 1]) / 2
    for i in range(n):
        j = bin_ends[place[i]]
        bin_ends[place[i]] = j + 1
        place[i] = j
        rows[_X, j], rows[_Y, j], rows[_W, j] = x[i] - middle_x, x[n + i] - middle_y, w[i]
    return float(width)


@inlined
def _pull_pairs(rows: Singles, first: int, last: int, eta: tuple[np.float32, ...], exponential: bool) -> None:
    """Between each of a block of sorted particles, from `first` on, and each particle from there to before `last`.

    η(z) is exp(−slope z), or else height − slope z, clipped to between `least` and `most`. Those two are 0 and 1;
    written as constants, they would compile to five instructions instead of a maximum and a minimum.
    """
    height, slope, least, most = eta
    x, y, w, own_weights = rows[_X][first:last], rows[_Y][first:last], rows[_W][first:last], rows[_OWN_W]
    pull_x, pull_y = rows[_PULL_X][first:last], rows[_PULL_Y][first:last]
    # A pair within the block is visited twice, so each visit must pull one way only.
    for i in range(_BLOCK):
        own_weights[i], w[i] = w[i], 0.0
    for i in range(_BLOCK):
        own_x, own_y, own_w = x[i], y[i], own_weights[i]
        sum_x = sum_y = np.float32(0)
        for j in range(len(x)):
            dx, dy = x[j] - own_x, y[j] - own_y
            decline = slope * np.sqrt(dx * dx + dy * dy)
            if exponential:
                sway = single_exp(-decline)
            else:
                sway = height - decline if height - decline > least else least
                sway = sway if sway < most else most
            toward_x, toward_y = sway * dx, sway * dy
            sum_x, sum_y = sum_x + w[j] * toward_x, sum_y + w[j] * toward_y
            pull_x[j] -= own_w * toward_x
            pull_y[j] -= own_w * toward_y
        pull_x[i] += sum_x
        pull_y[i] += sum_y


@compiled
def set_velocity(settings: Record, x: Array, w: Array, velocity: Array) -> None:
    n, bins = len(w), len(w) // _PARTICLES_PER_BIN + 1
    rows = np.zeros((_ROWS, (n // _BLOCK + 2) * _BLOCK), np.float32)
    place, bin_ends = np.zeros(n, np.int64), np.zeros(bins + 1, np.int64)
    width = _sort_by_x(x, w, rows, place, bin_ends)
    bins_in_reach = int(min(settings.reach * (EXPONENTIAL_REACH if settings.exponential else 1) / width + 1, bins))
    least, most = np.float32(rows[_OWN_W, 0]), np.float32(rows[_OWN_W, 0] + 1)
    eta = np.float32(settings.reach / settings.edge), np.float32(1 / settings.edge), least, most
    b = 0
    for first in range(0, n, _BLOCK):
        while bin_ends[b] < min(first + _BLOCK, n):
            b += 1
        # Any extra particles are out of reach, or are padding that has no weight.
        length = (bin_ends[min(b + bins_in_reach, bins - 1)] - first + _BLOCK - 1) // _BLOCK * _BLOCK
        # Each call is inlined, so each kind of η gets a loop with no choice left inside it.
        if settings.exponential:
            _pull_pairs(rows, first, first + length, eta, True)
        else:
            _pull_pairs(rows, first, first + length, eta, False)
        settings.work += _BLOCK * length * settings.pair_cost
    for axis in range(2):
        # The pulls cancel in pairs. Taking out what rounding leaves keeps the mean opinion exactly.
        along, drift = velocity[axis * n :], 0.0
        for i in range(n):
            along[i] = rows[_PULL_X + axis, place[i]]
            drift += w[i] * along[i]
        for i in range(n):
            along[i] -= drift
