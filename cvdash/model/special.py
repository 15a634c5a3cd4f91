"""Polynomial forms of two special functions. Loops over these vectorise; loops over libm's do not."""

import math

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial

from cvdash.model.jit import Array, float_from_bits, hot_loop, kernel

ROOT_TAU = math.sqrt(math.tau)
_LN_2 = math.log(2)
_MILLS_SCALE = 0.25


def _slow_mills(z: float) -> float:
    if z < 20:
        return 0.5 * math.erfc(z / math.sqrt(2)) * ROOT_TAU * math.exp(z * z / 2)
    fraction = z
    for depth in range(20, 0, -1):
        fraction = z + depth / fraction
    return 1 / fraction


def _mills_over_t(t: Array) -> Array:
    return np.array([_slow_mills((1 / each - 1) / _MILLS_SCALE) / each for each in t])


def _powers(series: Chebyshev) -> tuple[float, ...]:
    """Coefficients from the highest power down, in the variable that runs from -1 to 1."""
    return tuple(float(each) for each in Chebyshev(series.coef).convert(kind=Polynomial).coef[::-1])


_EXP2 = _powers(Chebyshev.interpolate(np.exp2, 8, domain=(-0.5, 0.5)))
_MILLS = _powers(Chebyshev.interpolate(_mills_over_t, 13, domain=(0, 1)))


@hot_loop
def exp(x: float) -> float:
    """e^x to 2e-12, for x up to 700. It stops falling at e^-200, clear of slow subnormal products."""
    power = max(x, -200.0) * (1 / _LN_2)
    whole = np.floor(power + 0.5)
    u = 2 * (power - whole)
    total = 0.0
    for coefficient in _EXP2:
        total = total * u + coefficient
    return total * float_from_bits((np.int64(np.int32(whole)) + 1023) << 52)


@hot_loop
def mills(z: float) -> float:
    """The normal tail over the normal density, Φ(-z)/φ(z), to 1e-9 for z ≥ 0."""
    t = 1 / (1 + _MILLS_SCALE * z)
    u = 2 * t - 1
    total = 0.0
    for coefficient in _MILLS:
        total = total * u + coefficient
    return total * t


@kernel
def count_below(rising: Array, value: float) -> int:
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) >> 1
        if rising[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low
