"""One trial step of the candidates, whose equations dc/dt = F(t, c) are stiff once voters cluster.

The method is RODAS3 (Sandu and others, 1997): third order, L-stable, with an embedded error estimate.
With the step h and M = 2/h - ∂F/∂c:

    M k1 = F(t, c) + h/2 ∂F/∂t
    M k2 = F(t, c) + 4/h k1 + 3h/2 ∂F/∂t
    M k3 = F(t + h, c + 2 k1) + (k1 - k2)/h
    M k4 = F(t + h, c + 2 k1 + k3) + (k1 - k2 - 8/3 k3)/h

The step ends at c + 2 k1 + k3 + k4, and k4 estimates its error.
"""

import math
from typing import Any

import numpy as np

from cvdash.model import space
from cvdash.model.jit import Record, compiled, copy_record


def stage_fields(most_coordinates: int) -> list[Any]:
    """The start of the dtype of a space's `work` record."""
    each = (np.float64, most_coordinates)
    return [
        ("size", np.int64),  # the number of unknowns
        ("unknown", np.int64, most_coordinates),  # of each coordinate; candidates who move as a group share one
        ("velocity", *each),  # F
        ("by_time", *each),  # ∂F/∂t
        *((name, *each) for name in ("k1", "k2", "k3", "k4")),
        ("bend", *each),  # see `space.accept_trial`
    ]


@compiled
def attempt(candidates: Record, trial: Record, work: Record, state: Any, step: float) -> float:
    """Set the trial's positions one step on, where `state` is the voters then. Returns the error estimate."""
    copy_record(trial, candidates)
    if not space.linearise(candidates, work, step):
        return math.inf
    k1, k2, k3, k4 = work.k1, work.k2, work.k3, work.k4
    for u in range(work.size):
        k1[u] = work.velocity[u] + 0.5 * step * work.by_time[u]
    space.solve(work, k1)
    for u in range(work.size):
        k2[u] = work.velocity[u] + 4 / step * k1[u] + 1.5 * step * work.by_time[u]
    space.solve(work, k2)

    for k in range(candidates.coordinates):
        trial.position[k] += 2 * k1[work.unknown[k]]
    for u in range(work.size):
        k3[u] = (k1[u] - k2[u]) / step
    space.add_velocities(trial, work, state, k3)
    space.solve(work, k3)

    for k in range(candidates.coordinates):
        trial.position[k] += k3[work.unknown[k]]
    for u in range(work.size):
        k4[u] = (k1[u] - k2[u] - 8 / 3 * k3[u]) / step
    space.add_velocities(trial, work, state, k4)
    space.solve(work, k4)

    error = 0.0
    for k in range(candidates.coordinates):
        trial.position[k] += k4[work.unknown[k]]
        if not math.isfinite(trial.position[k]):
            return math.inf
        error = max(error, abs(k4[work.unknown[k]]))
    return error
