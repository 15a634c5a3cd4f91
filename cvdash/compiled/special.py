"""Polynomial forms of special functions, over which loops can use SIMD; and two helpers for arrays."""

import math

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled.jit import compiled, inlined

ROOT_TAU = math.sqrt(math.tau)
_LN_2 = math.log(2)
_MILLS_SCALE = 0.25

# Chebyshev interpolants, as powers of a variable u that runs from -1 to 1, highest first.
# fmt: off
_EXP2 = (  # 2^(u/2)
    5.177724454323117e-09, 1.196099865039538e-07, 2.4067901624078824e-06, 4.1667033038707694e-05,
    0.000601133072353544, 0.006938013676501702, 0.06005662673955273, 0.3465735902729672, 0.9999999999999997,
)
_MILLS = (  # mills(z)/t, where t = (u + 1)/2 = 1/(1 + _MILLS_SCALE z)
    2.0769078901139437e-06, -1.4716226814925903e-07, -2.002525978842381e-05, -6.432520811878412e-07,
    0.00014353059361533433, 8.325802591104189e-05, -0.001021527695616634, -0.0021804805134281024,
    0.004725041318665231, 0.03784792616194688, 0.1168852451712252, 0.24260238958344807, 0.38094272765996184,
    0.47330476581834796,
)
# fmt: on
_SINGLE_EXP2 = _EXP2[2:]
_ARTANH = tuple(1 / odd for odd in range(19, 0, -2))  # artanh(s)/s, as powers of s²
_ROOT_HALF_BITS = 0x3FE6A09E667F3BCD


@inlined
def _polynomial(coefficients: tuple[float, ...], u: float) -> float:
    """Horner's rule, on the even and the odd powers apart, so that the processor can work on both at once."""
    square, leading, following = u * u, coefficients[0], coefficients[1]
    for k in range(2, len(coefficients) - 1, 2):
        leading, following = leading * square + coefficients[k], following * square + coefficients[k + 1]
    if len(coefficients) % 2:
        return leading * square + (following * u + coefficients[-1])
    return leading * u + following


@inlined
def exp(x: float) -> float:
    """e^x to 2e-12, for x up to 700. It stops falling at e^-200, clear of slow subnormal products."""
    power = max(x, -200.0) * (1 / _LN_2)
    whole = np.floor(power + 0.5)
    return _polynomial(_EXP2, 2 * (power - whole)) * float(
        np.int64((np.int64(np.int32(whole)) + 1023) << 52).view(np.float64)
    )


@inlined
def log(x: float) -> float:
    """For a normal, positive x. With x = 2^k m and m within a factor √2 of 1, ln m = 2 artanh((m - 1)/(m + 1))."""
    bits = np.float64(x).view(np.int64)
    k = (bits - _ROOT_HALF_BITS) >> 52
    m = float(np.int64(bits - (k << 52)).view(np.float64))
    s = (m - 1) / (m + 1)
    return float(np.int32(k)) * _LN_2 + 2 * s * _polynomial(_ARTANH, s * s)


@inlined
def single_exp(x: np.float32) -> np.float32:
    """e^x in single precision, to 2e-7, for x up to 0. It stops falling at e^-25."""
    power = (x if x > np.float32(-25) else np.float32(-25)) * np.float32(1 / _LN_2)
    whole = np.floor(power + np.float32(0.5))
    u, total = np.float32(2) * (power - whole), np.float32(0)
    for coefficient in _SINGLE_EXP2:
        total = total * u + np.float32(coefficient)
    return total * np.int32((np.int32(whole) + 127) << 23).view(np.float32)


@inlined
def mills(z: float) -> float:
    """The normal tail over the normal density, Φ(-z)/φ(z), to 1e-9 for z ≥ 0."""
    t = 1 / (1 + _MILLS_SCALE * z)
    return _polynomial(_MILLS, 2 * t - 1) * t


@compiled
def count_below(rising: Array, value: float) -> int:
    """How many entries are less than `value`, by bisection."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) >> 1
        if rising[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


@compiled
def copy(target: Array, source: Array) -> None:
    """As many entries as `target` has. Assigning to a slice does the same, but takes seconds to compile."""
    for i in range(len(target)):
        target[i] = source[i]
