"""`model.soft_choice`, with the derivatives of the gradients. On the line, every second coordinate is 0.

With d_ik = X_i − C_k and e_ik = 1/(σ ρ_ik), the gradient is G_k = Σ_i w_i P_ik g_ik φ_ik d_ik, where
φ_ik = F_ik + (1 − P_ik) e_ik. Either kind of turnout is g = exp(−q (ρ² − σ²)/2 − r (ρ − σ)), and then F = q + r/ρ.

Each sum is a loop of its own over the particles, so that it can use SIMD. The state's spare rows pass the terms on.
A set of candidates is a number, with bit k set if k is in it.
"""

import math

from cvdash.arrays import Array
from cvdash.compiled.candidates.arrays import SOFT_ROWS, SOFT_ROWS_EACH
from cvdash.compiled.jit import Record, compiled, inlined
from cvdash.compiled.special import exp
from cvdash.compiled.steps import FLUX_X, FLUX_Y, STATE_ROWS, W, X, Y
from cvdash.model.systems.chances import contains

PARTY_W, _BEST, _TOTAL, TERM, _FIRST = range(STATE_ROWS, STATE_ROWS + SOFT_ROWS + 1)
RHO, E, TURNOUT, P = range(SOFT_ROWS_EACH)

compiled(contains)


@inlined
def row(state: Array, kind: int, k: int) -> Array:
    """ρ_ik, e_ik, g_ik or P_ik, for every particle i."""
    return state[_FIRST + SOFT_ROWS_EACH * k + kind]  # type: ignore[no-any-return]


@inlined
def turnout_rates(candidates: Record) -> tuple[float, float]:
    """q and r."""
    return (0.0, 1 / candidates.loyalty) if candidates.exponential else (1 / candidates.loyalty**2, 0.0)


@inlined
def position_of(candidates: Record, k: int) -> tuple[float, float]:
    return candidates.position[k], candidates.position[candidates.count + k]


@compiled
def find_distances(candidates: Record, state: Array, k: int) -> None:
    """Fill in ρ_ik, e_ik and g_ik."""
    x, y, rho, e, g = state[X], state[Y], row(state, RHO, k), row(state, E, k), row(state, TURNOUT, k)
    (cx, cy), (q, r), sigma = position_of(candidates, k), turnout_rates(candidates), candidates.smoothing
    for i in range(len(x)):
        rho[i] = math.sqrt((x[i] - cx) ** 2 + (y[i] - cy) ** 2 + sigma**2)
    for i in range(len(x)):
        e[i] = 1 / (sigma * rho[i])
        g[i] = exp((sigma - rho[i]) * (q / 2 * (rho[i] + sigma) + r))


@compiled
def find_choices(candidates: Record, state: Array, members: int) -> None:
    """Fill in P_ik, if only the `members` run. The largest exponent is taken out, so that they cannot all underflow."""
    best, total, sigma = state[_BEST], state[_TOTAL], candidates.smoothing
    for i in range(len(best)):
        best[i], total[i] = -1e100, 0.0
    for k in range(candidates.count):
        rho, valence = row(state, RHO, k), candidates.valence[k]
        for i in range(len(best) if contains(members, k) else 0):
            best[i] = valence - rho[i] if valence - rho[i] > best[i] else best[i]
    for k in range(candidates.count):
        rho, p, valence = row(state, RHO, k), row(state, P, k), candidates.valence[k]
        for i in range(len(best) if contains(members, k) else 0):
            p[i] = exp((valence - rho[i] - best[i]) / sigma)
            total[i] += p[i]
    for i in range(len(best)):
        total[i] = 1 / total[i]
    for k in range(candidates.count):
        p = row(state, P, k)
        for i in range(len(best) if contains(members, k) else 0):
            p[i] *= total[i]


@compiled
def share_and_slope(candidates: Record, state: Array, w: Array, j: int, k: int) -> tuple[float, float, float]:
    """S_j, and the two coordinates of ∇_k S_j. For j ≠ k, that is −Σ_i w_i P_ij g_ij P_ik e_ik d_ik."""
    x, y, p_j, g_j = state[X], state[Y], row(state, P, j), row(state, TURNOUT, j)
    p, e, (cx, cy), (q, r) = row(state, P, k), row(state, E, k), position_of(candidates, k), turnout_rates(candidates)
    constant, linear = (q, 1 + r * candidates.smoothing) if j == k else (0.0, 0.0)
    share = slope_x = slope_y = 0.0
    for i in range(len(x)):
        votes = w[i] * p_j[i] * g_j[i]
        phi = constant + (linear - p[i]) * e[i]
        share, slope_x, slope_y = (
            share + votes,
            slope_x + votes * phi * (x[i] - cx),
            slope_y + votes * phi * (y[i] - cy),
        )
    return min(share, 1.0), slope_x, slope_y


@compiled
def shares_and_gradients(candidates: Record, state: Array) -> None:
    count = candidates.count
    for k in range(count):
        find_distances(candidates, state, k)
    find_choices(candidates, state, (1 << count) - 1)
    for k in range(count):
        candidates.share[k], candidates.G[k], candidates.G[count + k] = share_and_slope(
            candidates, state, state[W], k, k
        )


@compiled
def _own_derivatives(candidates: Record, state: Array, k: int) -> None:
    """∂G_k/∂C_k = Σ_i w_i H_ik, and its part of ∂G_k/∂t, where H = P g [(φ² − P (1 − P) e² + (φ − q)/ρ²) d dᵀ − φ I].

    Moving a particle is the same as moving every candidate the other way, which gives the derivative by time.
    It leaves P g (P e − φ) in the row `TERM`.
    """
    x, y, w, flux_x, flux_y, term = state[X], state[Y], state[W], state[FLUX_X], state[FLUX_Y], state[TERM]
    e, p, g, sigma = row(state, E, k), row(state, P, k), row(state, TURNOUT, k), candidates.smoothing
    (cx, cy), (q, r) = position_of(candidates, k), turnout_rates(candidates)
    xx = xy = yy = dt_x = dt_y = 0.0
    for i in range(len(x)):
        dx, dy, voting = x[i] - cx, y[i] - cy, p[i] * g[i]
        phi = q + (r * sigma + 1 - p[i]) * e[i]
        outer = voting * (phi * phi + ((phi - q) * sigma**2 - p[i] * (1 - p[i])) * e[i] * e[i])
        h_xx, h_xy, h_yy = outer * dx * dx - voting * phi, outer * dx * dy, outer * dy * dy - voting * phi
        xx, xy, yy = xx + w[i] * h_xx, xy + w[i] * h_xy, yy + w[i] * h_yy
        dt_x -= h_xx * flux_x[i] + h_xy * flux_y[i]
        dt_y -= h_xy * flux_x[i] + h_yy * flux_y[i]
        term[i] = voting * (p[i] * e[i] - phi)
    jacobian, ky = candidates.dG_dC, candidates.count + k
    jacobian[k, k], jacobian[k, ky], jacobian[ky, k], jacobian[ky, ky] = xx, xy, xy, yy
    candidates.dG_dt[k], candidates.dG_dt[ky] = dt_x, dt_y


@compiled
def _rival_derivatives(candidates: Record, state: Array, k: int, j: int) -> None:
    """∂G_k/∂C_j = Σ_i w_i P_ik g_ik (P_ik e_ik − φ_ik) P_ij e_ij d_ik d_ijᵀ; and its part of ∂G_k/∂t."""
    x, y, w, flux_x, flux_y, term = state[X], state[Y], state[W], state[FLUX_X], state[FLUX_Y], state[TERM]
    e, p, (kx, ky), (jx, jy) = (
        row(state, E, j),
        row(state, P, j),
        position_of(candidates, k),
        position_of(candidates, j),
    )
    xx = xy = yx = yy = dt_x = dt_y = 0.0
    for i in range(len(x)):
        factor = term[i] * p[i] * e[i]
        ax, ay, bx, by = factor * (x[i] - kx), factor * (y[i] - ky), x[i] - jx, y[i] - jy
        xx, xy, yx, yy = xx + w[i] * ax * bx, xy + w[i] * ax * by, yx + w[i] * ay * bx, yy + w[i] * ay * by
        along = bx * flux_x[i] + by * flux_y[i]
        dt_x, dt_y = dt_x - ax * along, dt_y - ay * along
    jacobian, count = candidates.dG_dC, candidates.count
    jacobian[k, j], jacobian[k, count + j], jacobian[count + k, j], jacobian[count + k, count + j] = xx, xy, yx, yy
    candidates.dG_dt[k] += dt_x
    candidates.dG_dt[count + k] += dt_y


@compiled
def find_derivatives(candidates: Record, state: Array) -> None:
    """After `shares_and_gradients`."""
    for k in range(candidates.count):
        _own_derivatives(candidates, state, k)
        for j in range(candidates.count):
            if j != k:
                _rival_derivatives(candidates, state, k, j)


@compiled
def shares_if_moved(candidates: Record, state: Array, k: int, places: Array, shares: Array) -> None:
    """Candidate k's share at each of the `places`, once every distance is found."""
    x, y, w, rivals, sigma = state[X], state[Y], state[W], state[TERM], candidates.smoothing
    q, r = turnout_rates(candidates)
    # The rivals together draw a voter as one would from this distance, whose valence was k's.
    find_choices(candidates, state, (1 << candidates.count) - 1 - (1 << k))
    for i in range(len(x)):
        rivals[i] = candidates.valence[k] - state[_BEST, i] + sigma * math.log(min(state[_TOTAL, i], 1.0))
    for number in range(len(places)):
        cx, cy, share = places[number, 0], places[number, 1], 0.0
        for i in range(len(x)):
            rho = math.sqrt((x[i] - cx) ** 2 + (y[i] - cy) ** 2 + sigma**2)
            g = exp((sigma - rho) * (q / 2 * (rho + sigma) + r))
            share += w[i] * g / (1 + exp(min((rho - rivals[i]) / sigma, 200.0)))
        shares[number] = min(share, 1.0)
