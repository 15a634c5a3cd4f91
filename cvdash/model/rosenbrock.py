"""One trial step of the candidates, whose equations are stiff once voters cluster.

The method is RODAS3 (Sandu and others, 1997): third order, L-stable, with an embedded estimate.
Each group is one unknown, and the Jacobian is tridiagonal.
"""

import math

import numpy as np

from cvdash.model.groups import last_of_group, say_in_group
from cvdash.model.jit import Array, Record, copy_record, kernel
from cvdash.model.passage import Crowd
from cvdash.model.votes import poll
from cvdash.scenario.fields import MOST_CANDIDATES

WORKINGS = np.dtype(
    [
        ("size", np.int64),
        ("group", np.int64, MOST_CANDIDATES),
        *(
            (name, np.float64, MOST_CANDIDATES)
            for name in ("say", "velocity", "trend", "lower", "pivot", "upper", "k1", "k2", "k3", "k4", "proposed")
        ),
    ],
    align=True,
)


@kernel
def _linearise(race: Record, work: Record, step: float) -> bool:
    """Factor 2/h - J. Returns False if the step would outrun an instability, and so hide it."""
    first = size = 0
    while first < race.count:
        last = last_of_group(race.bonded, first, race.count)
        velocity = trend = own = lower = upper = 0.0
        for k in range(first, last + 1):
            say = say_in_group(race, k, first, last)
            work.group[k], work.say[k] = size, say
            velocity += say * race.gradient[k]
            trend += say * race.by_time[k]
            lower += say * race.by_left[k] if k == first else 0.0
            upper += say * race.by_right[k] if k == last else 0.0
            own += say * (race.by_left[k] + race.by_own[k] + race.by_right[k])
        own -= lower + upper
        pivot = 2 / step - own
        if size > 0:
            work.lower[size] = -lower / work.pivot[size - 1]
            pivot -= work.lower[size] * work.upper[size - 1]
        if pivot < 1 / step:
            # One who is balanced to the last bit cannot fall, and must not hold the step down for ever.
            if abs(velocity) > 1e-14 * abs(own):
                return False
            pivot = 2 / step
        work.velocity[size], work.trend[size], work.pivot[size], work.upper[size] = velocity, trend, pivot, -upper
        first, size = last + 1, size + 1
    work.size = size
    return True


@kernel
def _solve(work: Record, k: Array) -> None:
    for g in range(1, work.size):
        k[g] -= work.lower[g] * k[g - 1]
    following = 0.0
    for g in range(work.size - 1, -1, -1):
        following = (k[g] - work.upper[g] * following) / work.pivot[g]
        k[g] = following


@kernel
def _add_velocities(trial: Record, work: Record, crowd: Crowd, k: Array) -> None:
    poll(trial, crowd)
    for member in range(trial.count):
        k[work.group[member]] += work.say[member] * trial.gradient[member]
    _solve(work, k)


@kernel
def attempt(race: Record, trial: Record, work: Record, crowd: Crowd, step: float) -> float:
    """Make `trial` the race one step on, not yet polled; `crowd` is the voters then. Returns the error."""
    copy_record(trial, race)
    if not _linearise(race, work, step):
        return math.inf
    k1, k2, k3, k4 = work.k1, work.k2, work.k3, work.k4
    for g in range(work.size):
        k1[g] = work.velocity[g] + 0.5 * step * work.trend[g]
    _solve(work, k1)
    for g in range(work.size):
        k2[g] = work.velocity[g] + 4 / step * k1[g] + 1.5 * step * work.trend[g]
    _solve(work, k2)
    for g in range(work.size):
        k3[g] = (k1[g] - k2[g]) / step
    for k in range(race.count):
        trial.position[k] += 2 * k1[work.group[k]]
    _add_velocities(trial, work, crowd, k3)
    for g in range(work.size):
        k4[g] = (k1[g] - k2[g] - 8 / 3 * k3[g]) / step
    for k in range(race.count):
        trial.position[k] += k3[work.group[k]]
    _add_velocities(trial, work, crowd, k4)
    error = 0.0
    for k in range(race.count):
        trial.position[k] += k4[work.group[k]]
        if not math.isfinite(trial.position[k]):
            return math.inf
        error = max(error, abs(k4[work.group[k]]))
    return error
