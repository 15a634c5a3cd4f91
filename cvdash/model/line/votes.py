"""Vote shares S_k, their gradients G_k = ∂S_k/∂c_k, and the gradients' own derivatives, all in closed form.

The symbols are those of "Shares in closed form" in docs/model.md. Turnout is g(u) = exp(-q u²/2 - r u), at u = x - c:
Gaussian with r = 0, or on each side of the candidate exponential with q = 0. Times one particle's normal density,
that is again a normal curve. Its integral over an interval is its whole mass if its mean lies inside, corrected by a
tail at each end. Only particles near an end have a tail worth counting.
"""

import math
from typing import NamedTuple

import numpy as np

from cvdash.model import space
from cvdash.model.jit import Record, compiled, implements, vectorised
from cvdash.model.line.candidates import CANDIDATES
from cvdash.model.line.interpolant import VoterState
from cvdash.model.special import ROOT_TAU, count_below, exp, mills

_TAIL_WIDTHS = 6.5


class _Integrand(NamedTuple):
    c: float
    """The candidate's position."""
    q: float
    r: float
    sigma: float
    derivatives: np.bool_
    """Whether they are wanted. The share alone takes half as long."""


class _Integral(NamedTuple):
    """S = ∫ f(x) g(x - c) dx from a to b, the gradient G, and G's partial derivatives: `by_c` is ∂G/∂c."""

    share: float
    gradient: float
    by_c: float
    by_a: float
    by_b: float
    by_time: float


@vectorised
def _whole_masses(state: VoterState, first: int, last: int, integrand: _Integrand) -> tuple[float, float, float, float]:
    """Σ A_i over the particles from `first` to before `last`; its derivative by c; and that one's by c and by time."""
    c, q, r, sigma, derivatives = integrand
    x, weight, flux = state.x[first:last], state.weight[first:last], state.flux[first:last]
    kappa = 1 / (1 + q * sigma**2)
    share = gradient = by_c = by_time = 0.0
    for i in range(len(x)):
        d = x[i] - c
        mass = exp(-kappa * (d * (q / 2 * d + r) - (r * sigma) ** 2 / 2))  # A_i / (w_i √κ)
        share += weight[i] * mass
        if not derivatives:
            continue
        slope = kappa * (q * d + r)  # L_i = ∂ ln A_i / ∂c
        curvature = mass * (slope * slope - kappa * q)  # ∂² mass / ∂c²
        gradient += weight[i] * mass * slope
        by_c += weight[i] * curvature
        # The mass depends on X_i - c alone, so its derivative by X_i is minus that by c.
        by_time -= flux[i] * curvature
    scale = math.sqrt(kappa)
    return scale * share, scale * gradient, scale * by_c, scale * by_time


@vectorised
def _tails(state: VoterState, end: float, inside: int, theta: float, integrand: _Integrand) -> _Integral:
    """Σ T_i(end): what an upper end adds to the whole masses of the first `inside` particles. A lower end subtracts it.

    θ is the speed of the end, relative to the candidate's. The gradient is Σ [L_i T_i + (θ - ρ) B_i].
    """
    c, q, r, sigma, derivatives = integrand
    first = count_below(state.x, end - _TAIL_WIDTHS * sigma)
    last = count_below(state.x, end + _TAIL_WIDTHS * sigma)
    x, weight, flux = state.x[first:last], state.weight[first:last], state.flux[first:last]
    kappa = 1 / (1 + q * sigma**2)
    rho, s, u = 1 - kappa, sigma * math.sqrt(kappa), end - c
    decay = q * u + r  # δ = -g'(u) / g(u)
    share = gradient = by_c = by_end = by_time = 0.0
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
        with_c = (slope * slope - kappa * q) * tail - (rho * slope + (rho - theta) * decay) * height
        with_end = ((1 - theta) * decay - theta * offset / sigma**2) * height
        gradient += weight[i] * (slope * tail + (theta - rho) * height)
        by_c += weight[i] * with_c
        by_end += weight[i] * with_end
        # Moving a particle is the same as moving the candidate and the end the other way.
        by_time -= flux[i] * (with_c + with_end)
    scale = math.exp(-u * (q / 2 * u + r)) / (ROOT_TAU * sigma)  # g(u) / (σ √2π)
    return _Integral(scale * share, scale * gradient, scale * by_c, 0.0, scale * by_end, scale * by_time)


@compiled
def _integral(state: VoterState, a: float, b: float, thetas: tuple[float, float], integrand: _Integrand) -> _Integral:
    """S = Σ A_i over the particles with a ≤ μ_i < b, + Σ T_i(b) - Σ T_i(a). `thetas` holds θ at a and at b."""
    c, q, r, sigma, _ = integrand
    # μ_i = c + κ (X_i - c - r σ²), solved for X_i.
    over_kappa, shifted = 1 + q * sigma**2, c + r * sigma**2
    first = count_below(state.x, shifted + (a - c) * over_kappa)
    last = count_below(state.x, shifted + (b - c) * over_kappa)
    share, gradient, by_c, by_time = _whole_masses(state, first, last, integrand)
    nothing = _Integral(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    lower = _tails(state, a, first, thetas[0], integrand) if a > -math.inf else nothing
    upper = _tails(state, b, last, thetas[1], integrand) if b < math.inf else nothing
    return _Integral(
        share + upper.share - lower.share,
        gradient + upper.gradient - lower.gradient,
        by_c + upper.by_c - lower.by_c,
        -lower.by_b,
        upper.by_b,
        by_time + upper.by_time - lower.by_time,
    )


@compiled
def _votes_between(
    candidates: Record, state: VoterState, left: float, c: float, right: float, derivatives: np.bool_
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
            below.by_c + above.by_c + below.by_b + above.by_a,
            below.by_a,
            above.by_b,
            below.by_time + above.by_time,
        )
    if candidates.published and a > -math.inf and b < math.inf:
        # The notebook's formula has ρ - ½ where the derivative has ½ - ρ. That is θ - ρ with θ = 2ρ - ½.
        theta = 2 * sigma**2 / (gamma**2 + sigma**2) - 0.5
    return _integral(state, a, b, (theta, theta), _Integrand(c, 1 / gamma**2, 0.0, sigma, derivatives))


@implements(space.shares_and_gradients, CANDIDATES)
@compiled
def shares_and_gradients(candidates: Record, state: VoterState) -> None:
    position, count = candidates.position, candidates.count
    candidates.evaluations += 1
    for k in range(count):
        left = position[k - 1] if k > 0 else -math.inf
        right = position[k + 1] if k < count - 1 else math.inf
        if left == right and candidates.grouped[k - 1] and candidates.grouped[k]:
            # In the middle of a group, a = b.
            votes = _Integral(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
        else:
            votes = _votes_between(candidates, state, left, position[k], right, np.bool_(True))
        candidates.share[k] = min(max(votes.share, 0.0), 1.0) if left < right else 0.0
        candidates.gradient[k] = votes.gradient
        # The chain rule, with a = (c_(k-1) + c_k)/2 and b = (c_k + c_(k+1))/2.
        candidates.by_left[k], candidates.by_right[k] = votes.by_a / 2, votes.by_b / 2
        candidates.by_own[k] = votes.by_c + (votes.by_a + votes.by_b) / 2
        candidates.by_time[k] = votes.by_time


@compiled
def shares_alone(candidates: Record, state: VoterState) -> None:
    position, count = candidates.position, candidates.count
    for k in range(count):
        left = position[k - 1] if k > 0 else -math.inf
        right = position[k + 1] if k < count - 1 else math.inf
        share = (
            _votes_between(candidates, state, left, position[k], right, np.bool_(False)).share if left < right else 0.0
        )
        candidates.share[k] = min(max(share, 0.0), 1.0)


@compiled
def share_if_moved(candidates: Record, state: VoterState, k: int, place: float) -> float:
    """The share that candidate k would have at `place`, with everyone else where they are."""
    left, right = -math.inf, math.inf
    for j in range(candidates.count):
        rival = candidates.position[j]
        if j != k and (rival < place or (rival == place and j < k)):
            left = max(left, rival)
        elif j != k:
            right = min(right, rival)
    return min(max(_votes_between(candidates, state, left, place, right, np.bool_(False)).share, 0.0), 1.0)
