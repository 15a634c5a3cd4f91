"""Finishing a step of the candidates. Their equations are smooth, so events are only reported, and end no step.

Two meet when they come within σ, and split when they are then more than 2σ apart.
"""

import math

from cvdash.model import frames, space
from cvdash.model.jit import Array, Record, compiled, copy_record, implements
from cvdash.model.plane import votes
from cvdash.model.plane.candidates import CANDIDATES
from cvdash.model.plane.interpolant import VoterState
from cvdash.model.plane.recording import Recording

# A step's parabolas are searched for events as this many straight pieces.
_PIECES = 4
NOTICEABLE = 0.5
"""The least move, in units of σ, that counts against a candidate's being at rest."""


@compiled
def _crossings(x: float, y: float, dx: float, dy: float, radius: float) -> tuple[float, float]:
    """The two s at which (x, y) + s (dx, dy) is at `radius` from the origin; infinite if it never is."""
    a, half_b, c = dx * dx + dy * dy, x * dx + y * dy, x * x + y * y - radius * radius
    discriminant = half_b * half_b - a * c
    if discriminant <= 0 or a == 0:
        return math.inf, math.inf
    return (-half_b - math.sqrt(discriminant)) / a, (-half_b + math.sqrt(discriminant)) / a


@compiled
def _offset(before: Record, after: Record, bend: Array, one: int, other: int, time: float) -> float:
    return frames.position_at(before, after, bend, other, time) - frames.position_at(before, after, bend, one, time)


@compiled
def _record_events(events: Array, before: Record, after: Record, bend: Array, k: int, rival: int) -> None:
    count, sigma, length = before.count, before.smoothing, (after.time - before.time) / _PIECES
    x = before.position[rival] - before.position[k]
    y = before.position[count + rival] - before.position[count + k]
    for piece in range(_PIECES):
        start = before.time + piece * length
        dx = _offset(before, after, bend, k, rival, start + length) - x
        dy = _offset(before, after, bend, count + k, count + rival, start + length) - y
        # Along a straight piece there can be a meet and then a split, but not the reverse.
        for meeting in (True, False):
            if bool(after.together[k, rival]) != meeting:
                entering, leaving = _crossings(x, y, dx, dy, sigma if meeting else 2 * sigma)
                if (entering <= 1 and leaving > 0) if meeting else leaving < 1:
                    time = start + length * max(entering if meeting else leaving, 0.0)
                    frames.log_event(events, after, time, meeting, k, rival)
                    after.together[k, rival] = meeting
        x, y = x + dx, y + dy


@compiled
def _follow_motion(before: Record, after: Record, u: int) -> None:
    in_last_tenth = min(max((after.time - 0.9 * after.duration) / (after.time - before.time), 0.0), 1.0)
    after.late_travel[u] += in_last_tenth * abs(after.position[u] - before.position[u])
    onward = (after.position[u] - after.farthest[u]) * after.heading[u]
    if onward < -NOTICEABLE * after.smoothing:
        after.heading[u] = -after.heading[u]
        after.turns[u] += after.time > after.duration / 2
    if not -NOTICEABLE * after.smoothing <= onward <= 0:
        after.farthest[u] = after.position[u]


@implements(space.accept_trial, CANDIDATES)
@compiled
def accept_trial(candidates: Record, trial: Record, bend: Array, recording: Recording) -> None:
    first, last = frames.frames_within(recording.time, candidates.time, trial.time)
    for u in range(candidates.coordinates):
        for frame in range(first, last):
            recording.positions[frame, u] = frames.position_at(candidates, trial, bend, u, recording.time[frame])
        _follow_motion(candidates, trial, u)
    for k in range(candidates.count):
        for rival in range(k + 1, candidates.count):
            _record_events(recording.events, candidates, trial, bend, k, rival)
    copy_record(candidates, trial)


@implements(space.finish_trial, CANDIDATES)
@compiled
def finish_trial(
    candidates: Record, trial: Record, work: Record, state: VoterState, step: float, retry: float, tolerance: float
) -> float:
    if retry == step:
        votes.shares_and_gradients(trial, state)
    return retry


@implements(space.step_to_event, CANDIDATES)
@compiled
def step_to_event(candidates: Record, step: float, tolerance: float) -> float:
    return step


@implements(space.regroup, CANDIDATES)
@compiled
def regroup(candidates: Record) -> None:
    """Everyone moves alone."""


@compiled
def _euler(candidates: Record, evaluated: Record, trial: Record, step: float) -> None:
    copy_record(trial, candidates)
    for u in range(candidates.coordinates):
        trial.position[u] += step * candidates.opportunism[u] * evaluated.gradient[u]


@implements(space.first_midpoint_stage, CANDIDATES)
@compiled
def first_stage(candidates: Record, half: Record, work: Record, state: VoterState, step: float) -> None:
    votes.without_derivatives(candidates, state)
    _euler(candidates, candidates, half, step / 2)


@implements(space.second_midpoint_stage, CANDIDATES)
@compiled
def second_stage(
    candidates: Record, half: Record, trial: Record, work: Record, state: VoterState, recording: Recording, end: float
) -> None:
    """Frames within a fixed step lie on straight lines: `work.bend` stays 0."""
    votes.without_derivatives(half, state)
    _euler(candidates, half, trial, end - candidates.time)
    trial.time = end
    accept_trial(candidates, trial, work.bend, recording)
