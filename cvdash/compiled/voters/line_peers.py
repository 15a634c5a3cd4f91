"""`model.voters.peer_velocity` on the line, where `x` rises. Every form is exact, and takes O(n).

Indices that count up inside a loop are unsigned, which spares each access the test for counting from the end.
"""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import exp, log
from cvdash.model.voters import SMALL_POWER

_Moments = tuple[float, float, float]
"""Σ w, Σ w X and Σ w X², over the particles before some index."""


@compiled
def _with_particle(sums: _Moments, x: float, w: float) -> _Moments:
    return sums[0] + w, sums[1] + w * x, sums[2] + w * x * x


@compiled
def _tent(nu: float, x: Array, w: Array, velocity: Array) -> None:
    """Equation (4). With z = X_j − X_i, within reach η(|z|) z = z − z|z|/ν, which is quadratic on each side.

    So the sum is Σ w z − (Σ_right w z² − Σ_left w z²)/ν, and running sums of w, wX and wX² give it.
    """
    # Measuring from the middle keeps the sums small, and so their differences accurate.
    n, one, centre = np.uint64(len(x)), np.uint64(1), x[len(x) // 2]
    low = high = np.uint64(0)
    to_low = to_i = to_high = (0.0, 0.0, 0.0)
    for i in range(n):
        # In reach are the particles from `low` to i − 1 on the left, and from i to `high` − 1 on the right.
        while x[low] < x[i] - nu:
            to_low, low = _with_particle(to_low, x[low] - centre, w[low]), low + one
        while high < n and x[high] <= x[i] + nu:
            to_high, high = _with_particle(to_high, x[high] - centre, w[high]), high + one
        d = x[i] - centre
        linear = (to_high[1] - to_low[1]) - d * (to_high[0] - to_low[0])
        # Right minus left, for each of the running sums; and so for Σ w z².
        mass = to_high[0] + to_low[0] - 2 * to_i[0]
        first = to_high[1] + to_low[1] - 2 * to_i[1]
        second = to_high[2] + to_low[2] - 2 * to_i[2]
        # No pull exceeds ν/4; with a tiny ν, rounding could.
        velocity[i] = min(max(linear - (second - d * (2 * first - d * mass)) / nu, -nu / 4), nu / 4)
        to_i = _with_particle(to_i, d, w[i])


@compiled
def _exponential_sums(reach: float, x: Array, w: Array, values: Array, sums: Array) -> None:
    """Crossing a gap multiplies the sum over everyone behind by exp(−gap/ν). One pass comes from each side."""
    n, decay = len(x), np.zeros(len(x))
    for i in range(n - 1):
        decay[i] = exp(min(x[i] - x[i + 1], 0.0) / reach)
    total = weighted = 0.0
    for i in range(n):
        sums[0, i], sums[1, i] = total + w[i], weighted + w[i] * values[i]
        total, weighted = decay[i] * sums[0, i], decay[i] * sums[1, i]
    total = weighted = 0.0
    for i in range(n - 2, -1, -1):
        total, weighted = decay[i] * (total + w[i + 1]), decay[i] * (weighted + w[i + 1] * values[i + 1])
        sums[0, i] += total
        sums[1, i] += weighted


@compiled
def _piecewise_sums(settings: Record, x: Array, w: Array, values: Array, sums: Array) -> None:
    """η is constant near a voter and linear on the two edges, so each piece is a difference of running sums."""
    reach, edge, centre, running = settings.reach, settings.edge, x[len(x) // 2], np.empty((len(x) + 1, 4))
    # Row j minus row i becomes Σ w, Σ w value, and both times X, over the particles from i to j − 1. A negative power's
    # values are huge on the left, so they are summed from the right, where they do not swamp the small ones.
    sign, row = (-1, len(x)) if settings.power < 0 else (1, 0)
    running[row, 0] = running[row, 1] = running[row, 2] = running[row, 3] = s0 = s1 = s2 = s3 = 0.0
    for _ in range(len(x)):
        added, j = np.uint64(min(row, row + sign)), np.uint64(row + sign)
        weight, value, d, row = sign * w[added], values[added], x[added] - centre, row + sign
        s0, s1, s2, s3 = s0 + weight, s1 + weight * value, s2 + weight * d, s3 + weight * value * d
        running[j, 0], running[j, 1], running[j, 2], running[j, 3] = s0, s1, s2, s3

    near, peak, n, one = max(reach - edge, 0.0), min(reach / edge, 1.0), np.uint64(len(x)), np.uint64(1)
    # Particles from `a` to before `b` are on the left edge, from `b` to before `c` near, and on to `e` on the right.
    a = b = c = e = np.uint64(0)
    for i in range(n):
        while a < i and x[a] < x[i] - reach:
            a += one
        while b < i and x[b] < x[i] - near:
            b += one
        while c < n and x[c] <= x[i] + near:
            c += one
        while e < n and x[e] <= x[i] + reach:
            e += one
        own = x[i] - centre
        for k in range(2):
            left = (reach - own) * (running[b, k] - running[a, k]) + (running[b, k + 2] - running[a, k + 2])
            right = (reach + own) * (running[e, k] - running[c, k]) - (running[e, k + 2] - running[c, k + 2])
            sums[k, i] = peak * (running[c, k] - running[b, k]) + (left + right) / edge


@compiled
def _to_power(p: float, u: Array, values: Array) -> None:
    """`model.voters.to_power`. The choice is made outside the loops, so that they can use SIMD."""
    for i in range(len(u)):
        values[i] = log(u[i])
    if abs(p) >= SMALL_POWER:
        for i in range(len(u)):
            values[i] = exp(p * values[i])
    elif p != 0:
        for i in range(len(u)):
            values[i] = math.expm1(p * values[i])


@compiled
def _from_power(p: float, values: Array) -> None:
    if abs(p) >= SMALL_POWER:
        for i in range(len(values)):
            values[i] = log(values[i]) / p
    elif p != 0:
        for i in range(len(values)):
            values[i] = math.log1p(values[i]) / p
    for i in range(len(values)):
        values[i] = exp(values[i])


@compiled
def set_velocity(settings: Record, x: Array, w: Array, velocity: Array) -> None:
    reach, p, n = settings.reach, settings.power, len(x)
    if p == 1 and not settings.exponential and settings.edge == reach:
        _tent(reach, x, w, velocity)
        return
    workspace = np.empty((4, n))
    total, weighted, u, values = workspace[0], workspace[1], workspace[2], workspace[3]
    zero, floor = (x[n // 2], -math.inf) if p == 1 else (settings.zero, settings.floor)
    for i in range(n):
        u[i] = values[i] = max(x[i] - zero, floor)
    if p != 1:
        _to_power(p, u, values)
    if settings.exponential:
        _exponential_sums(reach, x, w, values, workspace)
    else:
        _piecewise_sums(settings, x, w, values, workspace)
    if p == 1:
        for i in range(n):
            velocity[i] = min(max(weighted[i] - total[i] * u[i], -reach), reach)
        return
    # Where the total is as small as rounding, the quotient is noise. A mean is between its extremes, and in reach.
    least, most = min(values[0], values[-1]), max(values[0], values[-1])
    for i in range(n):
        values[i] = min(max(weighted[i] / max(total[i], 1e-300), least), most)
    _from_power(p, values)
    reach = math.inf if settings.exponential else reach
    for i in range(n):
        velocity[i] = max(total[i], 0.0) * min(max(values[i] - u[i], -reach), reach)
