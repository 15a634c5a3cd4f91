"""Step control for the candidates: within the error, within sight of the voters, and cut at events."""

import math

from cvdash.model.film import Film, note_events, note_positions
from cvdash.model.groups import move_to, regroup, would_regroup
from cvdash.model.jit import Record, copy, copy_record, kernel
from cvdash.model.passage import Crowd, Passage, look
from cvdash.model.race import OUT_OF_WORK, RUNNING, STALLED, STOP, STOPPED
from cvdash.model.rosenbrock import attempt
from cvdash.model.votes import poll

# A step aims to end this long after an event at most, and stands if it ends within a few times that.
_EVENT_TIME = 0.003
_LEEWAY = 3.0


@kernel
def _to_meet(gap: float, closing: float, tolerance: float) -> tuple[float, float]:
    """When a gap closes, and how much later a step may end."""
    if closing <= 0:
        return math.inf, 0.0
    return gap / closing, min(_EVENT_TIME, tolerance / _LEEWAY / closing)


@kernel
def _to_split(race: Record, early: float, late: float, tolerance: float) -> tuple[float, float]:
    """When between `early` and `late`, counted from now, the bonds change; and how much later a step may end."""
    bonded, jerk = False, 1e-100
    for k in range(race.count):
        bonded |= race.bonded[k] != 0
        jerk = max(jerk, abs(race.opportunism[k] * race.gradient_pace[k]))
    if not bonded or not would_regroup(race, late):
        return math.inf, 0.0
    for _ in range(12):
        middle = (early + late) / 2
        if would_regroup(race, middle):
            late = middle
        else:
            early = middle
    return late, min(_EVENT_TIME, math.sqrt(tolerance / jerk) / _LEEWAY)


@kernel
def _plan(race: Record, longest: float, tolerance: float) -> float:
    """The next step. Heading for where the last one's trend puts an event keeps a brief one from being missed."""
    step = min(race.step, longest)
    for k in range(race.count):
        # A longer stride could jump over a camp.
        step = min(step, race.smoothing / (abs(race.pace[k]) + 1e-100))
    for k in range(race.count - 1):
        gap = race.position[k + 1] - race.position[k]
        if gap > 0:
            due, margin = _to_meet(gap, race.pace[k] - race.pace[k + 1], tolerance)
            step = min(step, due + margin)
    due, margin = _to_split(race, 0.0, step, tolerance)
    return float(min(step, due + margin))


@kernel
def _shortened(race: Record, trial: Record, step: float, tolerance: float) -> float:
    """The step to retry with if the trial strode too far or ran well past a meet; else `step`."""
    retry = step
    for k in range(race.count):
        if abs(trial.pace[k]) * step > 1.5 * race.smoothing:
            retry = min(retry, race.smoothing / abs(trial.pace[k]))
    for k in range(race.count - 1):
        due, margin = _to_meet(race.position[k + 1] - race.position[k], trial.pace[k] - trial.pace[k + 1], tolerance)
        if step > due + _LEEWAY * margin:
            retry = min(retry, due + margin)
    return retry


@kernel
def _note_step(film: Film, race: Record, trial: Record, work: Record, step: float) -> None:
    bend = work.k1
    for k in range(race.count):
        move = trial.position[k] - race.position[k]
        # A stiff candidate's velocity magnifies the step error, so the curve may not overshoot its ends.
        lead = (work.velocity[work.group[k]] * step - move) / 4
        bend[k] = min(max(lead, -abs(move) / 4), abs(move) / 4)
        trial.swept[race.who[k]] += step * (race.position[k] + move / 2 + 2 / 3 * bend[k])
    note_positions(film, race, trial, bend)


@kernel
def _try_step(race: Record, trial: Record, work: Record, crowd: Crowd, step: float, tolerance: float) -> float:
    """Returns `step` if the trial stands, and otherwise a shorter one to try."""
    error = attempt(race, trial, work, crowd, step) / tolerance
    growth = min(max(0.85 / (error + 1e-30) ** (1 / 3), 0.2), 5.0)
    if not error <= 1:
        return step * growth
    # A step that was cut short says nothing against the longer one that was planned.
    trial.step = max(step * growth, race.step if growth > 2 else 0.0)
    for k in range(race.count):
        trial.pace[k] = (trial.position[k] - race.position[k]) / step
    retry = _shortened(race, trial, step, tolerance)
    if retry < step:
        return retry
    copy(work.proposed, trial.position)
    copy(trial.position, race.position)
    move_to(trial, work.proposed)
    poll(trial, crowd)
    met = False
    for k in range(race.count):
        trial.gradient_pace[k] = (trial.gradient[k] - race.gradient[k]) / step
        met |= k > 0 and trial.position[k - 1] == trial.position[k] and not race.bonded[k - 1]
    if not met:
        due, margin = _to_split(trial, -step, 0.0, tolerance)
        if due + _LEEWAY * margin < 0:
            return step + due + margin
    return step


@kernel
def advance(
    race: Record,
    trial: Record,
    work: Record,
    passage: Passage,
    crowd: Crowd,
    film: Film,
    longest: float,
    tolerance: float,
    most_polls: int,
) -> None:
    """Take the race to the end of the voters' passage, unless its status stops it first."""
    end = passage.span[1]
    if race.time == 0 or passage.on_grid:
        look(passage, race.time, crowd)
        poll(race, crowd)
        regroup(race)
    for k in range(race.count):
        race.swept[k] = 0.0
    retry = math.inf
    while race.time < end and race.status == RUNNING:
        left = end - race.time
        step = min(_plan(race, longest, tolerance), retry)
        # Two even steps do better than a full one and a sliver.
        step = left if step >= left else min(step, left / 2) if retry == math.inf else step
        time = end if step == left else race.time + step
        if race.polls > most_polls or time == race.time:
            race.status = STALLED if time == race.time else OUT_OF_WORK
            return
        look(passage, time, crowd)
        retry = _try_step(race, trial, work, crowd, step, tolerance)
        if retry < step:
            race.polls = trial.polls + 1
            continue
        retry, trial.time = math.inf, time
        _note_step(film, race, trial, work, step)
        copy_record(race, trial)
        note_events(film, race)
        if race.rule == STOP and race.meets:
            race.status = STOPPED
        regroup(race)
