"""`model.votes`: the shares S_k, their gradients G_k, and the gradients' own derivatives, all in closed form.

For a candidate at c, turnout is g(u) = exp(−q u²/2 − r u), at u = x − c. It is Gaussian with r = 0, or on each side of
the candidate exponential with q = 0. Times particle i's normal density, that is again a normal curve. With d = X_i − c
and κ = 1/(1 + q σ²), it has

    the mass      A_i = w_i √κ exp(−κ (q d²/2 + r d − r² σ²/2))
    the mean      μ_i = c + κ (d − r σ²), and the width s = σ √κ
    the slope     L_i = ∂ ln A_i/∂c = κ (q d + r)

Its integral from a to b is its whole mass if its mean lies inside, corrected by a tail at each end e. Only particles
near an end have a tail worth counting, which makes the sums quick. With z_i = (e − μ_i)/s and ρ = 1 − κ,

    B_i = w_i N(e; X_i, σ²) g(e − c)          T_i = −sign(z_i) s B_i Φ(−|z_i|)/φ(z_i)
"""

import math
from typing import NamedTuple

from cvdash.arrays import Array
from cvdash.compiled.candidates.arrays import SHARES
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import ROOT_TAU, count_below, exp, mills
from cvdash.compiled.steps import FLUX_X, W, X
from cvdash.model.collisions import PASS, time_swapped

_TAIL_WIDTHS = 6.5

compiled(time_swapped)


class _Integrand(NamedTuple):
    c: float
    """The candidate's position."""
    q: float
    r: float
    sigma: float
    derivatives: bool
    """Whether they are wanted. The share alone takes half as long."""


class _Integral(NamedTuple):
    """S = ∫ f(x) g(x - c) dx from a to b, the gradient G, and G's partial derivatives."""

    share: float
    gradient: float
    dG_dc: float
    dG_da: float
    dG_db: float
    dG_dt: float


@compiled
def _whole_masses(state: Array, first: int, last: int, integrand: _Integrand) -> tuple[float, float, float, float]:
    """Σ A_i over the particles from `first` to before `last`; its derivative by c; and that one's by c and by time."""
    c, q, r, sigma, derivatives = integrand
    x, weight, flux = state[X][first:last], state[W][first:last], state[FLUX_X][first:last]
    kappa = 1 / (1 + q * sigma**2)
    share = gradient = dG_dc = dG_dt = 0.0
    for i in range(len(x)):
        d = x[i] - c
        mass = exp(-kappa * (d * (q / 2 * d + r) - (r * sigma) ** 2 / 2))  # A_i / (w_i √κ)
        share += weight[i] * mass
        if not derivatives:
            continue
        slope = kappa * (q * d + r)  # L_i = ∂ ln A_i / ∂c
        curvature = mass * (slope * slope - kappa * q)  # ∂² mass / ∂c²
        gradient += weight[i] * mass * slope
        dG_dc += weight[i] * curvature
        # The mass depends on X_i - c alone, so its derivative by X_i is minus that by c.
        dG_dt -= flux[i] * curvature
    scale = math.sqrt(kappa)
    return scale * share, scale * gradient, scale * dG_dc, scale * dG_dt


@compiled
def _tails(state: Array, end: float, inside: int, theta: float, integrand: _Integrand) -> _Integral:
    """Σ T_i(end): what an upper end adds to the whole masses of the first `inside` particles. A lower end subtracts it.

    θ is the speed of the end, relative to the candidate's. The gradient is Σ [L_i T_i + (θ - ρ) B_i].
    """
    c, q, r, sigma, derivatives = integrand
    first = count_below(state[X], end - _TAIL_WIDTHS * sigma)
    last = count_below(state[X], end + _TAIL_WIDTHS * sigma)
    x, weight, flux = state[X][first:last], state[W][first:last], state[FLUX_X][first:last]
    kappa = 1 / (1 + q * sigma**2)
    rho, s, u = 1 - kappa, sigma * math.sqrt(kappa), end - c
    decay = q * u + r  # δ = -g'(u) / g(u)
    share = gradient = dG_dc = dG_de = dG_dt = 0.0
    for i in range(len(x)):
        d, offset = x[i] - c, end - x[i]
        height = exp(-offset * offset / (2 * sigma**2))  # B_i / (w_i scale)
        sign = 1.0 if i < inside - first else -1.0  # of z_i
        z = sign * (u - kappa * (d - r * sigma**2)) / s  # |z_i|
        # Rounding can put a particle on the wrong side of the end, and so make z a little negative.
        tail = -sign * s * mills(max(z, -0.5)) * height  # T_i / (w_i scale)
        share += weight[i] * tail
        if not derivatives:
            continue
        slope = kappa * (q * d + r)  # L_i
        # ∂P_i/∂c and ∂P_i/∂e, where P_i is this particle's part of the gradient.
        dP_dc = (slope * slope - kappa * q) * tail - (rho * slope + (rho - theta) * decay) * height
        dP_de = ((1 - theta) * decay - theta * offset / sigma**2) * height
        gradient += weight[i] * (slope * tail + (theta - rho) * height)
        dG_dc += weight[i] * dP_dc
        dG_de += weight[i] * dP_de
        # Moving a particle is the same as moving the candidate and the end the other way.
        dG_dt -= flux[i] * (dP_dc + dP_de)
    scale = math.exp(-u * (q / 2 * u + r)) / (ROOT_TAU * sigma)  # g(u) / (σ √2π)
    return _Integral(scale * share, scale * gradient, scale * dG_dc, 0.0, scale * dG_de, scale * dG_dt)


@compiled
def _integral(state: Array, a: float, b: float, thetas: tuple[float, float], integrand: _Integrand) -> _Integral:
    """S = Σ A_i over the particles with a ≤ μ_i < b, + Σ T_i(b) - Σ T_i(a). `thetas` holds θ at a and at b."""
    c, q, r, sigma, _ = integrand
    # μ_i = c + κ (X_i - c - r σ²), solved for X_i.
    over_kappa, shifted = 1 + q * sigma**2, c + r * sigma**2
    first = count_below(state[X], shifted + (a - c) * over_kappa)
    last = count_below(state[X], shifted + (b - c) * over_kappa)
    share, gradient, dG_dc, dG_dt = _whole_masses(state, first, last, integrand)
    nothing = _Integral(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    lower = _tails(state, a, first, thetas[0], integrand) if a > -math.inf else nothing
    upper = _tails(state, b, last, thetas[1], integrand) if b < math.inf else nothing
    return _Integral(
        share + upper.share - lower.share,
        gradient + upper.gradient - lower.gradient,
        dG_dc + upper.dG_dc - lower.dG_dc,
        -lower.dG_db,
        upper.dG_db,
        dG_dt + upper.dG_dt - lower.dG_dt,
    )


@compiled
def _votes_between(
    candidates: Record, state: Array, left: float, c: float, right: float, derivatives: bool
) -> _Integral:
    """For a candidate at `c`, with neighbours at `left` and `right` (infinite where there is none)."""
    # The borders are halfway to the neighbours. In a trial step two may cross; each one's border then stays with them.
    a, b = min((left + c) / 2, c), max((c + right) / 2, c)
    gamma, sigma = candidates.loyalty, candidates.smoothing
    theta = 0.5
    if candidates.exponential:
        # At their shared end, c, the two halves' terms in θ cancel whatever θ is, so we take 0.
        below = _integral(state, a, c, (theta, 0.0), _Integrand(c, 0.0, -1 / gamma, sigma, derivatives))
        above = _integral(state, c, b, (0.0, theta), _Integrand(c, 0.0, 1 / gamma, sigma, derivatives))
        return _Integral(
            below.share + above.share,
            below.gradient + above.gradient,
            below.dG_dc + above.dG_dc + below.dG_db + above.dG_da,
            below.dG_da,
            above.dG_db,
            below.dG_dt + above.dG_dt,
        )
    if candidates.published and a > -math.inf and b < math.inf:
        # The notebook's formula has ρ - ½ where the derivative has ½ - ρ. That is θ - ρ with θ = 2ρ - ½.
        theta = 2 * sigma**2 / (gamma**2 + sigma**2) - 0.5
    return _integral(state, a, b, (theta, theta), _Integrand(c, 1 / gamma**2, 0.0, sigma, derivatives))


@compiled
def evaluate(candidates: Record, state: Array, wanted: int) -> None:
    """The `Equation`. Here G always comes with its derivatives."""
    position, count = candidates.position, candidates.count
    sliding = candidates.rule == PASS and count == 2 and position[0] == position[1]
    derivatives = wanted != SHARES or sliding
    for k in range(count):
        left = position[k - 1] if k > 0 else -math.inf
        right = position[k + 1] if k < count - 1 else math.inf
        # In the middle of a group, a = b.
        votes = _Integral(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        if left != right or (derivatives and not (candidates.grouped[k - 1] and candidates.grouped[k])):
            votes = _votes_between(candidates, state, left, position[k], right, derivatives)
        candidates.share[k] = min(max(votes.share, 0.0), 1.0) if left < right else 0.0
        if derivatives:
            candidates.G[k], candidates.dG_dt[k] = votes.gradient, votes.dG_dt
            # The chain rule, with a = (C_(k−1) + C_k)/2 and b = (C_k + C_(k+1))/2.
            candidates.dG_dC[k, max(k - 1, 0)], candidates.dG_dC[k, k + 1] = votes.dG_da / 2, votes.dG_db / 2
            candidates.dG_dC[k, k] = votes.dG_dc + (votes.dG_da + votes.dG_db) / 2
    if sliding:
        share, opportunism = candidates.share, candidates.opportunism
        moved = (share[1] - share[0]) * time_swapped(opportunism[0], opportunism[1], candidates.G[0], candidates.G[1])
        share[0], share[1] = share[0] + moved, share[1] - moved


@compiled
def share_if_moved(candidates: Record, state: Array, k: int, place: float) -> float:
    """The share that candidate k would have at `place`, with everyone else where they are."""
    left, right = -math.inf, math.inf
    for j in range(candidates.count):
        rival = candidates.position[j]
        if j != k and (rival < place or (rival == place and j < k)):
            left = max(left, rival)
        elif j != k:
            right = min(right, rival)
    return min(max(_votes_between(candidates, state, left, place, right, False).share, 0.0), 1.0)
