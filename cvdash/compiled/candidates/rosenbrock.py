"""One trial step of the candidates, whose equations dC/dt = F(t, C) are stiff once voters cluster.

The method is RODAS3 (Sandu and others, 1997): third order, L-stable, with an embedded error estimate.
With the step h and M = 2/h − ∂F/∂C:

    M k1 = F(t, C) + h/2 ∂F/∂t
    M k2 = F(t, C) + 4/h k1 + 3h/2 ∂F/∂t
    M k3 = F(t + h, C + 2 k1) + (k1 − k2)/h
    M k4 = F(t + h, C + 2 k1 + k3) + (k1 − k2 − 8/3 k3)/h

The step ends at C + 2 k1 + k3 + k4, and k4 estimates its error. Candidates who move as a group are one unknown.
"""

import math

from cvdash.arrays import Array
from cvdash.compiled.candidates import groups
from cvdash.compiled.candidates.arrays import GRADIENTS, Equation, evaluate, homeward_velocity
from cvdash.compiled.jit import Record, compiled

SMALL_MOVE = 4
"""In tolerances. Over such a move, taking G to be linear misplaces a candidate by under a hundredth of a tolerance."""


@compiled
def _choose_unknowns(candidates: Record, workspace: Record) -> None:
    """An unknown's velocity is F = Σ coefficient_u G_u, over its coordinates."""
    first = workspace.size = 0
    while first < candidates.coordinates:
        last = first
        while last < candidates.count - 1 and candidates.grouped[last]:
            last += 1
        for u in range(first, last + 1):
            workspace.unknown[u] = workspace.size
            workspace.coefficient[u] = groups.coefficient(candidates, u % candidates.count, first, last)
        first, workspace.size = last + 1, workspace.size + 1


@compiled
def _linearise(candidates: Record, workspace: Record, step: float) -> bool:
    """Find F and ∂F/∂t, and factor M by Gaussian elimination. Returns False if the step would outrun an instability."""
    _choose_unknowns(candidates, workspace)
    size, factors, unknown, fastest = workspace.size, workspace.factors, workspace.unknown, 0.0
    for u in range(size):
        workspace.F[u] = workspace.dF_dt[u] = 0.0
        for v in range(size):
            factors[u, v] = 2 / step if u == v else 0.0
    for u in range(candidates.coordinates):
        workspace.F[unknown[u]] += workspace.coefficient[u] * candidates.G[u] + homeward_velocity(candidates, u)
        workspace.dF_dt[unknown[u]] += workspace.coefficient[u] * candidates.dG_dt[u]
        factors[unknown[u], unknown[u]] += candidates.conviction[u % candidates.count]
        for v in range(candidates.coordinates):
            factors[unknown[u], unknown[v]] -= workspace.coefficient[u] * candidates.dG_dC[u, v]
    for u in range(size):
        fastest = max(fastest, abs(workspace.F[u]))

    for u in range(size):
        if factors[u, u] < 1 / step:
            # A disturbance would grow more than e-fold in this step, which an implicit method would hide. But at an
            # exact equilibrium there is no disturbance to grow, and that must not hold the step down for ever.
            if (fastest if candidates.soft else abs(workspace.F[u])) > 1e-14 * (2 / step - factors[u, u]):
                return False
            factors[u, u] = 2 / step
        for below in range(u + 1, size):
            factors[below, u] /= factors[u, u]
            for v in range(u + 1, size):
                factors[below, v] -= factors[below, u] * factors[u, v]
    return True


@compiled
def _solve(workspace: Record, vector: Array) -> None:
    """Multiply `vector`, in place, by the inverse of M."""
    for u in range(workspace.size):
        for v in range(u):
            vector[u] -= workspace.factors[u, v] * vector[v]
    for u in range(workspace.size - 1, -1, -1):
        for v in range(u + 1, workspace.size):
            vector[u] -= workspace.factors[u, v] * vector[v]
        vector[u] /= workspace.factors[u, u]


@compiled
def extrapolate_gradients(trial: Record, workspace: Record, k: Array) -> None:
    """Under the nearest choice, G comes with its derivatives. After a small move by `k`, it follows linearly."""
    for u in range(trial.count):
        for v in range(trial.count):
            trial.G[u] += trial.dG_dC[u, v] * k[workspace.unknown[v]]


@compiled
def _largest(workspace: Record, k: Array) -> float:
    largest = 0.0
    for u in range(workspace.size):
        largest = max(largest, abs(k[u])) if math.isfinite(k[u]) else math.inf
    return largest


@compiled
def _later_stage(trial: Record, workspace: Record, k: Array) -> None:
    """Add F at the trial's positions to `k`, solve for it, and move the trial by it."""
    for u in range(trial.coordinates):
        k[workspace.unknown[u]] += workspace.coefficient[u] * trial.G[u] + homeward_velocity(trial, u)
    _solve(workspace, k)
    for u in range(trial.coordinates):
        trial.position[u] += k[workspace.unknown[u]]


@compiled
def attempt(equation: Equation, trial: Record, workspace: Record, state: Array, step: float) -> float:
    """Move `trial` one step on, where `state` is the voters then. Returns the error estimate."""
    if not _linearise(trial, workspace, step):
        return math.inf
    k1, k2, k3, k4 = workspace.k1[:], workspace.k2[:], workspace.k3[:], workspace.k4[:]
    for u in range(workspace.size):
        k1[u] = workspace.F[u] + 0.5 * step * workspace.dF_dt[u]
    _solve(workspace, k1)
    for u in range(workspace.size):
        k2[u] = workspace.F[u] + 4 / step * k1[u] + 1.5 * step * workspace.dF_dt[u]
    _solve(workspace, k2)

    for u in range(trial.coordinates):
        trial.position[u] += 2 * k1[workspace.unknown[u]]
    for u in range(workspace.size):
        k3[u] = (k1[u] - k2[u]) / step
    evaluate(equation, trial, state, GRADIENTS)
    _later_stage(trial, workspace, k3)
    for u in range(workspace.size):
        k4[u] = (k1[u] - k2[u] - 8 / 3 * k3[u]) / step
    if trial.soft or _largest(workspace, k3) > SMALL_MOVE * trial.tolerance:
        evaluate(equation, trial, state, GRADIENTS)
    else:
        extrapolate_gradients(trial, workspace, k3)
    _later_stage(trial, workspace, k4)
    return _largest(workspace, k4)
