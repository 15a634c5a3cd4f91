"""The linear algebra of the candidates' step. Each coordinate is an unknown, with F = opportunism × G."""

from cvdash.model import space
from cvdash.model.jit import Array, Record, compiled, implements
from cvdash.model.plane import votes
from cvdash.model.plane.candidates import CANDIDATES, WORK
from cvdash.model.plane.interpolant import VoterState


@implements(space.linearise, CANDIDATES)
@compiled
def linearise(candidates: Record, work: Record, step: float) -> bool:
    """By Gaussian elimination without row exchanges: a step with a small pivot is refused anyway."""
    size, factors, fastest = candidates.coordinates, work.factors, 0.0
    work.size = size
    for u in range(size):
        opportunism = candidates.opportunism[u]
        work.unknown[u] = u
        work.velocity[u], work.by_time[u] = opportunism * candidates.gradient[u], opportunism * candidates.by_time[u]
        fastest = max(fastest, abs(work.velocity[u]))
        for v in range(size):
            factors[u, v] = (2 / step if u == v else 0.0) - opportunism * candidates.by_position[u, v]
    for u in range(size):
        if factors[u, u] < 1 / step:
            # A disturbance would grow more than e-fold in this step. But at an exact equilibrium there is no
            # disturbance to grow, and that must not hold the step down for ever.
            if fastest > 1e-14 * (2 / step - factors[u, u]):
                return False
            factors[u, u] = 2 / step
        for below in range(u + 1, size):
            factors[below, u] /= factors[u, u]
            for v in range(u + 1, size):
                factors[below, v] -= factors[below, u] * factors[u, v]
    return True


@implements(space.solve, WORK)
@compiled
def solve(work: Record, vector: Array) -> None:
    for u in range(work.size):
        for v in range(u):
            vector[u] -= work.factors[u, v] * vector[v]
    for u in range(work.size - 1, -1, -1):
        for v in range(u + 1, work.size):
            vector[u] -= work.factors[u, v] * vector[v]
        vector[u] /= work.factors[u, u]


@implements(space.add_velocities, CANDIDATES)
@compiled
def add_velocities(trial: Record, work: Record, state: VoterState, vector: Array) -> None:
    votes.without_derivatives(trial, state)
    for u in range(trial.coordinates):
        vector[u] += trial.opportunism[u] * trial.gradient[u]
