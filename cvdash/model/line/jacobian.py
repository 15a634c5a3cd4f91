"""The linear algebra of the candidates' step. Each group is one unknown, and feels only its two neighbours."""

from cvdash.model import space
from cvdash.model.jit import Array, Record, compiled, implements
from cvdash.model.line.candidates import CANDIDATES, WORK
from cvdash.model.line.groups import gradient_coefficient, last_of_group
from cvdash.model.line.interpolant import VoterState
from cvdash.model.line.votes import shares_and_gradients


@implements(space.linearise, CANDIDATES)
@compiled
def linearise(candidates: Record, work: Record, step: float) -> bool:
    """A group's velocity is F = Σ coefficient_k G_k over its members. The matrix is tridiagonal."""
    first = group = 0
    while first < candidates.count:
        last = last_of_group(candidates.grouped, first, candidates.count)
        # F, and its derivatives by time and by the positions of this group, the one to its left and that to its right.
        velocity = by_time = own = lower = upper = 0.0
        for k in range(first, last + 1):
            coefficient = gradient_coefficient(candidates, k, first, last)
            work.unknown[k], work.coefficient[k] = group, coefficient
            velocity += coefficient * candidates.gradient[k]
            by_time += coefficient * candidates.by_time[k]
            lower += coefficient * candidates.by_left[k] if k == first else 0.0
            upper += coefficient * candidates.by_right[k] if k == last else 0.0
            own += coefficient * (candidates.by_left[k] + candidates.by_own[k] + candidates.by_right[k])
        own -= lower + upper
        pivot = 2 / step - own
        if group > 0:
            work.lower[group] = -lower / work.pivot[group - 1]
            pivot -= work.lower[group] * work.upper[group - 1]
        if pivot < 1 / step:
            # A disturbance would grow more than e-fold in this step. But a group at an exact equilibrium has no
            # disturbance to grow, and must not hold the step down for ever.
            if abs(velocity) > 1e-14 * abs(own):
                return False
            pivot = 2 / step
        work.velocity[group], work.by_time[group], work.pivot[group], work.upper[group] = (
            velocity,
            by_time,
            pivot,
            -upper,
        )
        first, group = last + 1, group + 1
    work.size = group
    return True


@implements(space.solve, WORK)
@compiled
def solve(work: Record, vector: Array) -> None:
    for group in range(1, work.size):
        vector[group] -= work.lower[group] * vector[group - 1]
    following = 0.0
    for group in range(work.size - 1, -1, -1):
        following = (vector[group] - work.upper[group] * following) / work.pivot[group]
        vector[group] = following


@implements(space.add_velocities, CANDIDATES)
@compiled
def add_velocities(trial: Record, work: Record, state: VoterState, vector: Array) -> None:
    shares_and_gradients(trial, state)
    for k in range(trial.count):
        vector[work.unknown[k]] += work.coefficient[k] * trial.gradient[k]
