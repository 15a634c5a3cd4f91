"""Who votes for whom in the paper: each voter backs the nearest candidate, or stays at home.

Candidates are listed from the left. Candidate k is the nearest between the borders a and b, halfway to the neighbours.
Equations (11) and (12), and (20) to (22) for three candidates, are all this one integral:

    S_k = ∫_a^b f(x) g(x − C_k) dx
    ∂S_k/∂C_k = ∫_a^b f(x) ∂g/∂C_k dx + ½ f(b) g(b − C_k) − ½ f(a) g(a − C_k)

The density f is a sum of normal curves, equation (6), so each particle's part has a closed form.
"""

import math
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario import Scenario


def turnout(z: Array, gamma: float, kind: str = "gaussian") -> Array:
    """Equation (10): g(z), the chance that a voter turns out for a candidate at the distance z."""
    return np.exp(-np.abs(z) / gamma if kind == "exponential" else -((z / gamma) ** 2) / 2)


def normal_density(z: Array) -> Array:
    """φ(z)."""
    return np.exp(-z * z / 2) / math.sqrt(math.tau)


def borders(positions: Array) -> tuple[Array, Array]:
    """a and b for each candidate. If two cross in a solver's trial step, each one's border stays with them."""
    halfway = (positions[:-1] + positions[1:]) / 2
    return np.minimum(np.append(-np.inf, halfway), positions), np.maximum(np.append(halfway, np.inf), positions)


def gaussian_terms(
    x: Array, position: Array, a: Array, b: Array, gamma: Any, sigma: float, border_sign: Any = 1
) -> tuple[Array, Array]:
    """Equations (15) to (18), and (24) to (29): one particle's part of S_k and of ∂S_k/∂C_k. The arguments broadcast.

    The particle's normal curve, times g, is another normal curve, with this `mass`, `mean` and `width`.
    The paper writes Φ(z) as (1 + erf(z/√2))/2.
    """
    from scipy.special import ndtr

    xi = np.sqrt(gamma**2 + sigma**2)  # equation (14)
    mass = gamma / xi * np.exp(-(((x - position) / xi) ** 2) / 2)
    mean = (gamma**2 * x + sigma**2 * position) / xi**2
    width = gamma * sigma / xi
    z_a, z_b = (a - mean) / width, (b - mean) / width
    share = mass * (ndtr(z_b) - ndtr(z_a))
    at_borders = mass * (0.5 - (sigma / xi) ** 2) / width * (normal_density(z_b) - normal_density(z_a))
    return share, share * (x - position) / xi**2 + border_sign * at_borders


def exponential_terms(x: Array, position: Array, a: Array, b: Array, gamma: float, sigma: float) -> tuple[Array, Array]:
    """The same for g(z) = exp(−|z|/γ), which is not in the paper. The two sides of the candidate are taken apart."""
    from scipy.special import log_ndtr

    def beyond(side: int, distance: Any) -> Array:
        """The votes on one side, from this distance outward. In logarithms, as the factors overflow if γ is small."""
        d = side * (x - position)
        votes: Array = np.exp((sigma / gamma) ** 2 / 2 - d / gamma + log_ndtr((d - distance) / sigma - sigma / gamma))
        return votes

    def at_border(border: Array) -> Array:
        return normal_density((border - x) / sigma) / sigma * turnout(border - position, gamma, "exponential")

    left, right = beyond(-1, 0) - beyond(-1, position - a), beyond(1, 0) - beyond(1, b - position)
    return left + right, (right - left) / gamma + (at_border(b) - at_border(a)) / 2


def between(scenario: Scenario, x: Array, w: Array, position: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """S and ∂S/∂C for candidates at `position`, each with their own borders."""
    position, a, b = position[:, None], a[:, None], b[:, None]
    if scenario.turnout == "exponential":
        shares, gradients = exponential_terms(x, position, a, b, scenario.loyalty, scenario.smoothing)
    else:
        # Equation (28) is printed with the wrong sign on its border terms. Figure 6 was computed with that sign.
        as_printed = np.isfinite(a) & np.isfinite(b) if scenario.gradient == "published" else False
        sign = np.where(as_printed, -1, 1)
        shares, gradients = gaussian_terms(x, position, a, b, scenario.loyalty, scenario.smoothing, sign)
    return (shares @ w).clip(0, 1), gradients @ w


def shares_and_gradients(scenario: Scenario, x: Array, w: Array, positions: Array) -> tuple[Array, Array]:
    """S_k and ∂S_k/∂C_k, for candidates who are listed from the left."""
    return between(scenario, x, w, positions, *borders(positions))
