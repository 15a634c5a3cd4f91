"""The paper's fixed step for the candidates: the midpoint rule, with positions put back in order after each stage."""

from cvdash.model import space
from cvdash.model.candidates import STOPPED
from cvdash.model.jit import Array, Record, compiled, copy, copy_record, implements
from cvdash.model.line.candidates import CANDIDATES, STOP
from cvdash.model.line.groups import project, swap_sides
from cvdash.model.line.interpolant import VoterState
from cvdash.model.line.recording import Recording, record_events, record_positions
from cvdash.model.line.votes import shares_and_gradients


@compiled
def _euler(candidates: Record, evaluated: Record, trial: Record, proposed: Array, step: float) -> bool:
    """trial = candidates + step × opportunism × the gradients in `evaluated`. Returns whether two want to pass."""
    copy_record(trial, candidates)
    for k in range(candidates.count):
        for j in range(candidates.count):
            if evaluated.index[j] == candidates.index[k]:
                proposed[k] = candidates.position[k] + step * candidates.opportunism[k] * evaluated.gradient[j]
    copy(trial.gradient, evaluated.gradient)
    return project(trial, proposed)


@compiled
def _finish_passing(trial: Record, proposed: Array) -> None:
    swap_sides(trial)
    trial.position[0], trial.position[1] = proposed[1], proposed[0]


@implements(space.first_midpoint_stage, CANDIDATES)
@compiled
def first_stage(candidates: Record, half: Record, work: Record, state: VoterState, step: float) -> None:
    shares_and_gradients(candidates, state)
    if _euler(candidates, candidates, half, work.proposed, step / 2):
        _finish_passing(half, work.proposed)


@implements(space.second_midpoint_stage, CANDIDATES)
@compiled
def second_stage(
    candidates: Record, half: Record, trial: Record, work: Record, state: VoterState, recording: Recording, end: float
) -> None:
    """Frames within a fixed step lie on straight lines: `work.bend` stays 0."""
    shares_and_gradients(half, state)
    passed = _euler(candidates, half, trial, work.proposed, end - candidates.time)
    trial.time = end
    record_positions(recording, candidates, trial, work.bend)
    record_events(recording, trial)
    if passed:
        _finish_passing(trial, work.proposed)
        record_events(recording, trial)
        record_positions(recording, trial, trial, work.bend)
    copy_record(candidates, trial)
    if candidates.rule == STOP and candidates.meets:
        candidates.status = STOPPED
