"""Meets and splits. The candidates' velocities jump at a meet and have a corner at a split, so steps end there."""

import math

from cvdash.model import space
from cvdash.model.candidates import STOPPED
from cvdash.model.jit import Array, Record, compiled, copy, copy_record, implements
from cvdash.model.line.candidates import CANDIDATES, STOP
from cvdash.model.line.groups import project, would_regroup
from cvdash.model.line.interpolant import VoterState
from cvdash.model.line.recording import Recording, record_events, record_positions
from cvdash.model.line.votes import shares_and_gradients

# A step aims to end at most this long after an event, and is accepted if it ends within `_LEEWAY` times its aim.
_EVENT_TIME = 0.003
_LEEWAY = 3.0


@compiled
def _time_to_meet(gap: float, closing_speed: float, tolerance: float) -> tuple[float, float]:
    """When a gap closes, and how much later a step may end: the error is that delay times the closing speed."""
    if closing_speed <= 0:
        return math.inf, 0.0
    return gap / closing_speed, min(_EVENT_TIME, tolerance / _LEEWAY / closing_speed)


@compiled
def _time_to_split(candidates: Record, early: float, late: float, tolerance: float) -> tuple[float, float]:
    """When between `early` and `late`, counted from now, the groups change, by bisection.

    Also how much later a step may end: the error is about that delay squared, times the acceleration.
    """
    any_group, acceleration = False, 1e-100
    for k in range(candidates.count):
        any_group |= candidates.grouped[k] != 0
        acceleration = max(acceleration, abs(candidates.opportunism[k] * candidates.gradient_rate[k]))
    if not any_group or not would_regroup(candidates, late):
        return math.inf, 0.0
    for _ in range(12):
        middle = (early + late) / 2
        if would_regroup(candidates, middle):
            late = middle
        else:
            early = middle
    return late, min(_EVENT_TIME, math.sqrt(tolerance / acceleration) / _LEEWAY)


@implements(space.step_to_event, CANDIDATES)
@compiled
def step_to_event(candidates: Record, step: float, tolerance: float) -> float:
    """Aiming for where the last step's trend puts an event keeps a brief one from being missed."""
    position, velocity = candidates.position, candidates.mean_velocity
    for k in range(candidates.count - 1):
        gap = position[k + 1] - position[k]
        if gap > 0:
            due, margin = _time_to_meet(gap, velocity[k] - velocity[k + 1], tolerance)
            step = min(step, due + margin)
    due, margin = _time_to_split(candidates, 0.0, step, tolerance)
    return float(min(step, due + margin))


@compiled
def _any_about_to_touch(trial: Record, tolerance: float) -> bool:
    """Whether two who are not grouped are so close that they may have crossed in a stage, where G has a corner."""
    close = False
    for k in range(trial.count - 1):
        close |= not trial.grouped[k] and trial.position[k + 1] - trial.position[k] < 4 * tolerance
    return close


@compiled
def _extrapolate_gradients(trial: Record, work: Record) -> None:
    """The last stage found G and its derivatives at c - k4. As k4 is within the tolerance, G(c) follows linearly."""
    for k in range(trial.count):
        left, right = work.unknown[max(k - 1, 0)], work.unknown[min(k + 1, trial.count - 1)]
        trial.gradient[k] += trial.by_own[k] * work.k4[work.unknown[k]]
        trial.gradient[k] += trial.by_left[k] * work.k4[left] + trial.by_right[k] * work.k4[right]


@implements(space.finish_trial, CANDIDATES)
@compiled
def finish_trial(
    candidates: Record, trial: Record, work: Record, state: VoterState, step: float, retry: float, tolerance: float
) -> float:
    for k in range(candidates.count - 1):
        gap = candidates.position[k + 1] - candidates.position[k]
        due, margin = _time_to_meet(gap, trial.mean_velocity[k] - trial.mean_velocity[k + 1], tolerance)
        if step > due + _LEEWAY * margin:
            retry = min(retry, due + margin)
    if retry < step:
        return retry
    # Those who crossed, by no more than the tolerance, are put at one point.
    copy(work.proposed, trial.position)
    copy(trial.position, candidates.position)
    project(trial, work.proposed)
    if _any_about_to_touch(trial, tolerance):
        shares_and_gradients(trial, state)
    else:
        _extrapolate_gradients(trial, work)
    met = False
    for k in range(candidates.count):
        trial.gradient_rate[k] = (trial.gradient[k] - candidates.gradient[k]) / step
        met |= k > 0 and trial.position[k - 1] == trial.position[k] and not candidates.grouped[k - 1]
    if not met:
        due, margin = _time_to_split(trial, -step, 0.0, tolerance)
        if due + _LEEWAY * margin < 0:
            return step + due + margin
    return step


@implements(space.accept_trial, CANDIDATES)
@compiled
def accept_trial(candidates: Record, trial: Record, bend: Array, recording: Recording) -> None:
    record_positions(recording, candidates, trial, bend)
    copy_record(candidates, trial)
    record_events(recording, candidates)
    if candidates.rule == STOP and candidates.meets:
        candidates.status = STOPPED
