"""Vote shares, their gradients, and the gradients' own derivatives: "Votes" in docs/plane.md.

With d_ik = X_i - c_k:

    r_ik = √(|d_ik|² + σ²)          P_ik = exp(-r_ik/σ) / Σ_l exp(-r_il/σ)
    g_ik = exp(-|d_ik|²/2γ²), and F_ik = 1/γ²;   or exp((σ - r_ik)/γ), and F_ik = 1/(γ r_ik)
    S_k  = Σ_i w_i P_ik g_ik
    G_k  = ∇_k S_k = Σ_i w_i P_ik g_ik φ_ik d_ik,   where φ_ik = F_ik + (1 - P_ik) e_ik and e_ik = 1/(σ r_ik)

Each sum is a loop of its own over the particles, so that it vectorises. `state.scratch` passes the terms between them.
"""

import math
from typing import NamedTuple

from cvdash.model import space
from cvdash.model.jit import Array, Record, compiled, entry, implements, vectorised
from cvdash.model.plane import work
from cvdash.model.plane.candidates import CANDIDATES
from cvdash.model.plane.interpolant import NOW, VoterState
from cvdash.model.special import exp
from cvdash.scenario.fields import MOST_CANDIDATES

# Rows of `state.scratch`. The first three have one entry for each particle. The others begin a row for each candidate.
_NEAREST, _TOTAL, _TERM = range(3)
_R, _P, _TURNOUT = (3 + number * MOST_CANDIDATES for number in range(3))
SCRATCH_ROWS = _TURNOUT + MOST_CANDIDATES


class Turnout(NamedTuple):
    """Either kind, as g = exp(-quadratic (r² - σ²)/2 - linear (r - σ)). Then F = quadratic + linear/r."""

    quadratic: float
    linear: float
    sigma: float


@compiled
def turnout_of(exponential: bool, gamma: float, sigma: float) -> Turnout:
    return Turnout(0.0, 1 / gamma, sigma) if exponential else Turnout(1 / gamma**2, 0.0, sigma)


@vectorised
def _chance_of_voting(r: float, turnout: Turnout) -> float:
    return exp((turnout.sigma - r) * (turnout.quadratic / 2 * (r + turnout.sigma) + turnout.linear))


@vectorised
def _choices(candidates: Record, state: VoterState) -> None:
    """Fill in r_ik and P_ik."""
    count, n, sigma, scratch = candidates.count, state.counts[NOW], candidates.smoothing, state.scratch
    x, y, nearest, total = state.x[:n], state.x[n:], scratch[_NEAREST], scratch[_TOTAL]
    for i in range(len(x)):
        nearest[i], total[i] = 1e100, 0.0
    for k in range(count):
        r, cx, cy = scratch[_R + k], candidates.position[k], candidates.position[count + k]
        for i in range(len(x)):
            distance = math.sqrt((x[i] - cx) ** 2 + (y[i] - cy) ** 2 + sigma**2)
            r[i], nearest[i] = distance, distance if distance < nearest[i] else nearest[i]
    # Measuring from the nearest candidate keeps the exponentials from all underflowing.
    for k in range(count):
        r, p = scratch[_R + k], scratch[_P + k]
        for i in range(len(x)):
            p[i] = exp((nearest[i] - r[i]) / sigma)
            total[i] += p[i]
    for k in range(count):
        p = scratch[_P + k]
        for i in range(len(x)):
            p[i] /= total[i]


@vectorised
def _share_and_gradient(candidates: Record, state: VoterState, k: int, turnout: Turnout) -> None:
    """S_k and G_k. It fills in g_ik."""
    count, n, scratch = candidates.count, state.counts[NOW], state.scratch
    x, y, weight = state.x[:n], state.x[n:], state.weight
    r, p, g = scratch[_R + k], scratch[_P + k], scratch[_TURNOUT + k]
    cx, cy = candidates.position[k], candidates.position[count + k]
    for i in range(len(x)):
        g[i] = _chance_of_voting(r[i], turnout)
    share = gradient_x = gradient_y = 0.0
    for i in range(len(x)):
        votes = weight[i] * p[i] * g[i]
        phi = turnout.quadratic + (turnout.linear + (1 - p[i]) / turnout.sigma) / r[i]
        share += votes
        gradient_x += votes * phi * (x[i] - cx)
        gradient_y += votes * phi * (y[i] - cy)
    candidates.share[k] = min(share, 1.0)
    candidates.gradient[k], candidates.gradient[count + k] = gradient_x, gradient_y


@vectorised
def _own_derivatives(candidates: Record, state: VoterState, k: int, turnout: Turnout) -> None:
    """∂G_k/∂c_k = Σ_i w_i H_ik, and its part of ∂G_k/∂t, where

        H = P g [(φ² - P (1 - P) e² + (φ - quadratic)/r²) d dᵀ - φ I]

    Moving a particle is the same as moving every candidate the other way, which gives the derivative by time.
    It leaves P g (P e - φ) in the row `_TERM`.
    """
    count, n, scratch = candidates.count, state.counts[NOW], state.scratch
    x, y, weight, flux_x, flux_y = state.x[:n], state.x[n:], state.weight, state.flux, state.flux[n:]
    r, p, g, term = scratch[_R + k], scratch[_P + k], scratch[_TURNOUT + k], scratch[_TERM]
    cx, cy = candidates.position[k], candidates.position[count + k]
    xx = xy = yy = by_time_x = by_time_y = 0.0
    for i in range(len(x)):
        dx, dy, over_r, voting = x[i] - cx, y[i] - cy, 1 / r[i], p[i] * g[i]
        e = over_r / turnout.sigma
        phi = turnout.quadratic + turnout.linear * over_r + (1 - p[i]) * e
        outer = voting * (phi * phi - p[i] * (1 - p[i]) * e * e + (phi - turnout.quadratic) * over_r * over_r)
        h_xx, h_xy, h_yy = outer * dx * dx - voting * phi, outer * dx * dy, outer * dy * dy - voting * phi
        xx, xy, yy = xx + weight[i] * h_xx, xy + weight[i] * h_xy, yy + weight[i] * h_yy
        by_time_x -= h_xx * flux_x[i] + h_xy * flux_y[i]
        by_time_y -= h_xy * flux_x[i] + h_yy * flux_y[i]
        term[i] = voting * (p[i] * e - phi)
    jacobian, ky = candidates.by_position, count + k
    jacobian[k, k], jacobian[k, ky], jacobian[ky, k], jacobian[ky, ky] = xx, xy, xy, yy
    candidates.by_time[k], candidates.by_time[ky] = by_time_x, by_time_y


@vectorised
def _rival_derivatives(candidates: Record, state: VoterState, k: int, rival: int) -> None:
    """With l the rival, ∂G_k/∂c_l = Σ_i w_i P_ik g_ik (P_ik e_ik - φ_ik) P_il e_il d_ik d_ilᵀ; and so by time."""
    count, n, scratch, position = candidates.count, state.counts[NOW], state.scratch, candidates.position
    x, y, weight, flux_x, flux_y = state.x[:n], state.x[n:], state.weight, state.flux, state.flux[n:]
    r, p, term, sigma = scratch[_R + rival], scratch[_P + rival], scratch[_TERM], candidates.smoothing
    ky, rival_y = count + k, count + rival
    cx, cy, lx, ly = position[k], position[ky], position[rival], position[rival_y]
    xx = xy = yx = yy = by_time_x = by_time_y = 0.0
    for i in range(len(x)):
        factor = term[i] * p[i] / (sigma * r[i])
        ax, ay, bx, by = factor * (x[i] - cx), factor * (y[i] - cy), x[i] - lx, y[i] - ly
        xx, xy = xx + weight[i] * ax * bx, xy + weight[i] * ax * by
        yx, yy = yx + weight[i] * ay * bx, yy + weight[i] * ay * by
        along = bx * flux_x[i] + by * flux_y[i]
        by_time_x, by_time_y = by_time_x - ax * along, by_time_y - ay * along
    jacobian = candidates.by_position
    jacobian[k, rival], jacobian[k, rival_y], jacobian[ky, rival], jacobian[ky, rival_y] = xx, xy, yx, yy
    candidates.by_time[k] += by_time_x
    candidates.by_time[ky] += by_time_y


@implements(space.final_shares, CANDIDATES)
@compiled
def without_derivatives(candidates: Record, state: VoterState) -> None:
    """Every S_k and G_k, and no more."""
    candidates.evaluations += work.of_evaluation(state.counts[NOW], candidates.count)
    turnout = turnout_of(candidates.exponential, candidates.loyalty, candidates.smoothing)
    _choices(candidates, state)
    for k in range(candidates.count):
        _share_and_gradient(candidates, state, k, turnout)


@implements(space.shares_and_gradients, CANDIDATES)
@compiled
def shares_and_gradients(candidates: Record, state: VoterState) -> None:
    without_derivatives(candidates, state)
    turnout = turnout_of(candidates.exponential, candidates.loyalty, candidates.smoothing)
    for k in range(candidates.count):
        _own_derivatives(candidates, state, k, turnout)
        for rival in range(candidates.count):
            if rival != k:
                _rival_derivatives(candidates, state, k, rival)


@vectorised
def _share_at(x: Array, y: Array, weight: Array, rivals: Array, cx: float, cy: float, turnout: Turnout) -> float:
    share = 0.0
    for i in range(len(weight)):
        r = math.sqrt((x[i] - cx) ** 2 + (y[i] - cy) ** 2 + turnout.sigma**2)
        share += weight[i] * _chance_of_voting(r, turnout) / (1 + exp(min((r - rivals[i]) / turnout.sigma, 200.0)))
    return share


@entry
def shares_if_moved(
    points: Array, weight: Array, rivals: Array, places: Array, turnout: Turnout, shares: Array
) -> None:
    """One candidate's share at each of the `places`. `rivals` is -σ ln Σ_l exp(-r_il/σ), over the other candidates."""
    for p in range(len(places)):
        shares[p] = min(_share_at(points[0], points[1], weight, rivals, places[p, 0], places[p, 1], turnout), 1.0)
