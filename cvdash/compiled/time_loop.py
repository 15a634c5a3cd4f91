"""The voters' steps, one after another; and the candidates catching up with each."""

import math
from typing import Any

from cvdash.arrays import Mask
from cvdash.compiled.candidates import midpoint, recording, step_control
from cvdash.compiled.candidates.arrays import HALF, NOW, SAVED, Equation, Race, spare_rows
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.steps import (
    CANCELLED,
    OUT_OF_WORK,
    RUNNING,
    STALLED,
    STEP_TOO_LONG,
    STOPPED,
    Steps,
    new_state,
    table_of,
)
from cvdash.compiled.voters import stepping
from cvdash.compiled.voters.arrays import Arrays, Peers

# With charisma, a step is tried this often before it is halved.
_MOST_PASSES = 3


@compiled
def follow_step(equation: Equation, race: Race, steps: Steps, number: int) -> None:
    now, table, start, end = race.records[NOW], table_of(steps, number), steps.time[number], steps.time[number + 1]
    state = new_state(table, spare_rows(now))
    if now.count == 0:
        now.time = end
    elif now.fixed_steps:
        midpoint.first_stage(equation, race, end - start, state)
        midpoint.second_stage(equation, race, table, start, end, state)
    else:
        step_control.advance(equation, race, table, start, end, steps.speed[number], state)
    recording.record_shares(equation, race, table, start, end, state)


@compiled
def _predict_paths(equation: Equation, voters: Arrays, steps: Steps, number: int, race: Race) -> None:
    """Straight paths: at the candidates' last velocities, or for a fixed step through their places at its middle."""
    settings, now, half = voters.settings[0], race.records[NOW], race.records[HALF]
    length = settings.next_time - settings.time
    if now.fixed_steps:
        stepping.store(voters, steps, number)
        midpoint.first_stage(equation, race, length, new_state(table_of(steps, number), spare_rows(now)))
    for u in range(now.coordinates):
        index, axis = now.index[u % now.count], u // now.count
        path, now.integral[index, axis] = settings.pull_path[index, axis], 0.0
        path[0], path[1], path[2] = now.position[u], length * now.mean_velocity[u], 0.0
        if now.fixed_steps:
            path[1] = 2 * (half.position[u if half.index[0] == now.index[0] else 1 - u] - path[0])
    # The last step's path ended near the candidates, but not at them.
    settings.velocity_is_known = False
    race.records[SAVED] = race.records[NOW]


@compiled
def _correct_paths(settings: Record, now: Record) -> float:
    """Give each path the end and the mean that the candidate's really had.

    Returns an estimate of how far the old paths misplaced a voter: the charisma × the step × the path's error.
    """
    length, misplaced = settings.next_time - settings.time, 0.0
    for u in range(now.coordinates):
        index, axis = now.index[u % now.count], u // now.count
        path = settings.pull_path[index, axis]
        # Candidates who stopped before the end of the step stand still for the rest of it.
        integral = now.integral[index, axis] + (settings.next_time - now.time) * now.position[u]
        move, mean = now.position[u] - path[0], integral / length - path[0]
        error = abs(mean - path[1] / 2 - path[2] / 3) + abs(move - path[1] - path[2]) / 6
        misplaced += settings.pull_strength[index] * length * error
        path[1], path[2] = 6 * mean - 2 * move, 3 * move - 6 * mean
    return float(misplaced)


@compiled
def fill(peers: Peers, voters: Arrays, steps: Steps, equation: Any, race: Race | None, stop: Mask) -> int:
    """Take steps until the stage ends or `steps` is full, and return their number.

    If there is a `race`, the voters feel its candidates. Then a step is repeated until they follow the paths that it
    assumed. Otherwise numba leaves those lines out.
    """
    settings, number, passes = voters.settings[0], 0, 0
    while settings.status == RUNNING and settings.time < settings.end:
        if number == len(steps.speed) or steps.offset[number] + steps.rows * settings.count > len(steps.tables):
            break
        if passes == 0:
            stepping.choose_next_time(voters)
            if race is not None:
                _predict_paths(equation, voters, steps, number, race)
        length = settings.next_time - settings.time
        if stop[0] or length == 0 or settings.work > settings.most_work:
            settings.status = CANCELLED if stop[0] else STALLED if length == 0 else OUT_OF_WORK
            break

        error = stepping.try_step(peers, voters) / settings.tolerance
        settings.step = length * (min(max(0.9 / (error + 1e-30) ** (1 / 3), 0.2), 4.0) if math.isfinite(error) else 0.2)
        if not error <= 1:
            settings.status, passes = STEP_TOO_LONG if settings.time_step else RUNNING, 0
            continue
        stepping.store(voters, steps, number)
        if race is not None:
            now = race.records[NOW]
            follow_step(equation, race, steps, number)
            if now.status <= STOPPED and not now.fixed_steps and _correct_paths(settings, now) > settings.tolerance:
                race.records[SAVED].work = now.work
                race.records[NOW] = race.records[SAVED]
                passes, settings.step = (passes + 1) % _MOST_PASSES, length / 2
                continue
            settings.status = now.status
            if now.status == STOPPED and settings.dimensions == 1:
                # The run's last voters are read off this step, so it must hold every particle.
                settings.merging_cell = 0.0
                stepping.store(voters, steps, number)
        stepping.accept(voters)
        number, passes = number + 1, 0
    return number
