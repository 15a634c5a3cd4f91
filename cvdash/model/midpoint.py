"""The paper's fixed step for the candidates: the midpoint rule, put back in order after each stage."""

from cvdash.model.film import Film, note_events, note_positions
from cvdash.model.groups import move_to, swap_sides
from cvdash.model.jit import Array, Record, copy, copy_record, kernel
from cvdash.model.passage import Crowd
from cvdash.model.race import STOP, STOPPED
from cvdash.model.votes import poll


@kernel
def _stride(race: Record, polled: Record, trial: Record, proposed: Array, step: float) -> bool:
    """Make `trial` the race moved on by `polled`'s gradients. Returns whether two passed each other."""
    copy_record(trial, race)
    for k in range(race.count):
        for j in range(race.count):
            if polled.who[j] == race.who[k]:
                proposed[k] = race.position[k] + step * race.opportunism[k] * polled.gradient[j]
    copy(trial.gradient, polled.gradient)
    return move_to(trial, proposed)


@kernel
def _finish_passing(trial: Record, proposed: Array) -> None:
    swap_sides(trial)
    trial.position[0], trial.position[1] = proposed[1], proposed[0]


@kernel
def first_stage(race: Record, half: Record, work: Record, crowd: Crowd, step: float) -> None:
    """Make `half` the race at the middle of the step; `crowd` is the voters at its start."""
    poll(race, crowd)
    if _stride(race, race, half, work.proposed, step / 2):
        _finish_passing(half, work.proposed)


@kernel
def second_stage(race: Record, half: Record, trial: Record, work: Record, crowd: Crowd, film: Film, end: float) -> None:
    """Take the race to `end`; `crowd` is the voters at the middle of the step."""
    poll(half, crowd)
    passed = _stride(race, half, trial, work.proposed, end - race.time)
    trial.time = end
    for k in range(race.count):
        work.k1[k] = 0.0
    note_positions(film, race, trial, work.k1)
    note_events(film, trial)
    if passed:
        _finish_passing(trial, work.proposed)
        note_events(film, trial)
        note_positions(film, trial, trial, work.k1)
    copy_record(race, trial)
    if race.rule == STOP and race.meets:
        race.status = STOPPED
