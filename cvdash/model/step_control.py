"""The candidates' steps within one step of the voters: short enough for the error, for the camps, and for events."""

import math
from typing import Any

from cvdash.model import rosenbrock, space
from cvdash.model.candidates import OUT_OF_WORK, RUNNING, STALLED
from cvdash.model.jit import Record, compiled

# A refused step may have evaluated nothing, but must still count toward the limit on work.
_REFUSAL = 1e-3


@compiled
def _planned_step(candidates: Record, longest: float, tolerance: float) -> float:
    step = min(candidates.step, longest)
    for k in range(candidates.coordinates):
        # One who moved more than σ in a step could jump over a camp without feeling it.
        step = min(step, candidates.smoothing / (abs(candidates.mean_velocity[k]) + 1e-100))
    return space.step_to_event(candidates, step, tolerance)


@compiled
def _try_step(candidates: Record, trial: Record, work: Record, state: Any, step: float, tolerance: float) -> float:
    """Returns `step` if the trial is accepted, and otherwise a shorter one to try."""
    error = rosenbrock.attempt(candidates, trial, work, state, step) / tolerance
    growth = min(max(0.85 / (error + 1e-30) ** (1 / 3), 0.2), 5.0)
    if not error <= 1:
        return step * growth
    # A step that was cut short, with error to spare, says nothing against the longer one that was planned.
    trial.step = max(step * growth, candidates.step if growth > 2 else 0.0)
    retry = step
    for k in range(candidates.coordinates):
        trial.mean_velocity[k] = (trial.position[k] - candidates.position[k]) / step
        if abs(trial.mean_velocity[k]) * step > 1.5 * candidates.smoothing:
            retry = min(retry, candidates.smoothing / abs(trial.mean_velocity[k]))
    return space.finish_trial(candidates, trial, work, state, step, retry, tolerance)


@compiled
def _fit_parabolas(candidates: Record, trial: Record, work: Record, step: float) -> None:
    """Within the step, a coordinate follows (1 - s) c_0 + s c_1 + 4 s (1 - s) bend, for s from 0 to 1."""
    for k in range(candidates.coordinates):
        move = trial.position[k] - candidates.position[k]
        # This bend gives the right velocity at s = 0. Stiffness magnifies the error in that velocity, so the bend
        # is limited to what keeps the parabola between its ends.
        bend = (work.velocity[work.unknown[k]] * step - move) / 4
        work.bend[k] = min(max(bend, -abs(move) / 4), abs(move) / 4)
        trial.integral[candidates.index[k]] += step * (candidates.position[k] + move / 2 + 2 / 3 * work.bend[k])


@compiled
def advance(
    candidates: Record,
    trial: Record,
    work: Record,
    interpolant: Any,
    state: Any,
    recording: Any,
    longest: float,
    tolerance: float,
    most_evaluations: float,
) -> None:
    """Take the candidates to the end of the voters' step, unless their status stops them first."""
    end = interpolant.span[1]
    if candidates.time == 0 or space.is_discontinuous(interpolant):
        space.interpolate(interpolant, candidates.time, state)
        space.shares_and_gradients(candidates, state)
        space.regroup(candidates)
    for k in range(candidates.coordinates):
        candidates.integral[k] = 0.0
    retry = math.inf
    while candidates.time < end and candidates.status == RUNNING:
        remaining = end - candidates.time
        step = min(_planned_step(candidates, longest, tolerance), retry)
        if step >= remaining:
            step = remaining
        elif retry == math.inf:
            # Two even steps do better than a full one and a tiny one.
            step = min(step, remaining / 2)
        time = end if step == remaining else candidates.time + step
        if candidates.evaluations > most_evaluations or time == candidates.time:
            candidates.status = STALLED if time == candidates.time else OUT_OF_WORK
            return
        space.interpolate(interpolant, time, state)
        retry = _try_step(candidates, trial, work, state, step, tolerance)
        if retry < step:
            candidates.evaluations = trial.evaluations + _REFUSAL
            continue
        retry, trial.time = math.inf, time
        _fit_parabolas(candidates, trial, work, step)
        space.accept_trial(candidates, trial, work.bend, recording)
        space.regroup(candidates)
