"""The time loop. The voters take a step, and then each scenario's candidates in the batch catch up with them.

A single run is a batch of one, so a sweep's cell and a run are the same computation.

With charisma or a user's force the voters depend on the candidates, and a batch holds one scenario. Their step uses
`voters.candidate_paths`, the candidates' interpolant: a row (a, b, c) for each coordinate, which is at a + b s + c s²
when the fraction s of the step has passed.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import forces, space, step_control
from cvdash.model.candidates import CANCELLED, OUT_OF_WORK, RUNNING, STALLED, STEP_TOO_LONG, STOPPED, Batch
from cvdash.model.jit import Record, compiled, copy_record, entry

_FIRST_STEP = 0.05


class Control(NamedTuple):
    duration: float
    time_step: float
    voter_tolerance: float
    candidate_tolerance: float
    most_steps: float
    """Of the voters, as `space.step_cost` counts them."""
    most_evaluations: float
    """Of each scenario's gradients."""
    stop: NDArray[np.bool_]
    """Another thread sets this one flag to cancel."""


class Workspace(NamedTuple):
    """Compiled functions cannot allocate, so they are given their temporary records."""

    spare: Batch
    """Two candidates' states: a trial step, and a copy to go back to."""
    work: NDArray[Any]
    """One `work` record."""


@compiled
def _end_all(batch: Batch, status: int) -> None:
    for b in range(len(batch)):
        if batch[b].status == RUNNING:
            batch[b].status = status


@compiled
def _close_step(voters: Any, batch: Batch, workspace: Workspace, recording: Any, control: Control) -> bool:
    """Record the step and move on. Returns whether the run goes on; if not, `voters.state` is left at its end."""
    space.record_frames(recording, batch[0], workspace.spare[0], voters.interpolant, voters.state)
    if control.stop[0]:
        _end_all(batch, CANCELLED)
    running = False
    for b in range(len(batch)):
        running |= batch[b].status == RUNNING
    end = voters.interpolant.span[1]
    if running and end < control.duration:
        space.accept_step(voters)
        return True
    space.interpolate(voters.interpolant, batch[0].time if batch[0].status == STOPPED else end, voters.state)
    for b in range(len(batch)):
        space.final_shares(batch[b], voters.state)
    return False


@compiled
def _predict_paths(voters: Any, candidates: Record, step: float) -> None:
    """Suppose that the candidates keep their velocities."""
    for k in range(candidates.coordinates):
        path = voters.candidate_paths[candidates.index[k]]
        path[0], path[1], path[2] = candidates.position[k], step * candidates.mean_velocity[k], 0.0


@compiled
def _correct_paths(voters: Any, candidates: Record, step: float) -> float:
    """Give each path the end and the mean that the candidate's really had.

    Returns an estimate of how far the old paths misplaced a voter: sensitivity × step × the path's error.
    """
    misplaced = 0.0
    for k in range(candidates.coordinates):
        index = candidates.index[k]
        path = voters.candidate_paths[index]
        # Candidates who stopped before the end of the step stand still for the rest of it.
        integral = candidates.integral[index] + (voters.interpolant.span[1] - candidates.time) * candidates.position[k]
        move, mean = candidates.position[k] - path[0], integral / step - path[0]
        error = abs(mean - path[1] / 2 - path[2] / 3) + abs(move - path[1] - path[2]) / 6
        misplaced += forces.sensitivity(voters.forces, index % candidates.count) * step * error
        path[1], path[2] = 6 * mean - 2 * move, 3 * move - 6 * mean
    return float(misplaced)


@entry
def run_controlled(voters: Any, batch: Batch, workspace: Workspace, recording: Any, control: Control) -> None:
    """With error control. With charisma, a step is repeated until the candidates follow the paths that it assumed."""
    interpolant, smoothing = voters.interpolant, batch[0].smoothing
    coupled, saved = forces.feel_candidates(voters.forces), workspace.spare[1]
    time, step, repeats, spent = 0.0, _FIRST_STEP, 0, 0.0
    for b in range(len(batch)):
        batch[b].step = _FIRST_STEP
    while spent < control.most_steps:
        if repeats == 0:
            step = min(step, space.longest_step(voters, time, smoothing))
            remaining = control.duration - time
            end = control.duration if step >= remaining else time + min(step, remaining / 2)
            interpolant.span[0], interpolant.span[1], step = time, end, end - time
            if step == 0:
                return _end_all(batch, STALLED)
            if coupled:
                copy_record(saved, batch[0])
                _predict_paths(voters, saved, step)
        error = space.take_step(voters, np.bool_(False)) / control.voter_tolerance
        spent += space.step_cost(voters)
        if control.stop[0]:
            return _end_all(batch, CANCELLED)
        if error <= 1:
            # In a longer step of the candidates, a camp could pass one of them unfelt.
            longest = 2 * smoothing / (space.top_speed(interpolant) + 1e-100)
            for b in range(len(batch)):
                step_control.advance(
                    batch[b],
                    workspace.spare[0],
                    workspace.work[0],
                    interpolant,
                    voters.state,
                    recording,
                    longest,
                    control.candidate_tolerance,
                    control.most_evaluations,
                )
            if (
                coupled
                and batch[0].status <= STOPPED
                and _correct_paths(voters, batch[0], step) > control.voter_tolerance
            ):
                saved.evaluations = batch[0].evaluations
                copy_record(batch[0], saved)
                # After three tries that do not agree, start again with half the step.
                repeats = (repeats + 1) % 3
                step = step if repeats else step / 2
                continue
            if not _close_step(voters, batch, workspace, recording, control):
                return None
            time = interpolant.span[1]
        repeats = 0
        step *= min(max(0.9 / (error + 1e-30) ** (1 / 3), 0.2), 4.0) if math.isfinite(error) else 0.2
    return _end_all(batch, OUT_OF_WORK)


@entry
def run_fixed(voters: Any, batch: Batch, halves: Batch, workspace: Workspace, recording: Any, control: Control) -> None:
    """By the paper's method: the midpoint rule, at `control.time_step`. `halves` is room for a copy of the batch."""
    interpolant, state, work = voters.interpolant, voters.state, workspace.work[0]
    steps = max(math.ceil(control.duration / control.time_step - 1e-9), 1)
    spent = 0.0
    for number in range(steps):
        start = number * control.time_step
        end = control.duration if number == steps - 1 else (number + 1) * control.time_step
        interpolant.span[0], interpolant.span[1] = start, end
        space.starting_state(interpolant, state)
        for b in range(len(batch)):
            space.first_midpoint_stage(batch[b], halves[b], work, state, end - start)
        # Straight paths, through the candidates' positions at the start and at the middle of the step.
        for k in range(batch[0].coordinates):
            voters.candidate_paths[batch[0].index[k], 0] = batch[0].position[k]
        for k in range(batch[0].coordinates):
            path = voters.candidate_paths[halves[0].index[k]]
            path[1] = 2 * (halves[0].position[k] - path[0])
        if space.take_step(voters, np.bool_(True)) > 0:
            return _end_all(batch, STEP_TOO_LONG)
        spent += space.step_cost(voters)
        if spent > control.most_steps:
            return _end_all(batch, OUT_OF_WORK)
        space.halfway_state(voters)
        for b in range(len(batch)):
            space.second_midpoint_stage(batch[b], halves[b], workspace.spare[0], work, state, recording, end)
        if not _close_step(voters, batch, workspace, recording, control):
            break
    return None
