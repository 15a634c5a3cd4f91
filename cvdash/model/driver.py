"""The time loop. Voters take a step, then every race that shares them catches up with it.

A single run is a batch of one race, so a sweep's cell and a run are the same computation, and no
history of the voters is ever stored.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.model import candidates, midpoint
from cvdash.model.film import Film, note_voters
from cvdash.model.groups import share_sides
from cvdash.model.jit import Record, copy, copy_record, entry, kernel
from cvdash.model.passage import look, top_speed
from cvdash.model.race import CANCELLED, OUT_OF_WORK, OVERTAKING, RUNNING, STALLED, STOPPED, Races
from cvdash.model.voters import Voters, accept_step, take_step
from cvdash.model.votes import poll

_FIRST_STEP = 0.05


class Control(NamedTuple):
    duration: float
    time_step: float
    voter_tolerance: float
    candidate_tolerance: float
    most_steps: int
    most_polls: int
    stop: NDArray[np.bool_]
    """Another thread sets this one flag to cancel."""


class Desk(NamedTuple):
    """Room to work in: two spare races, and the stepper's workings."""

    races: Races
    workings: Races


@kernel
def _end_all(races: Races, status: int) -> None:
    for r in range(len(races)):
        if races[r].status == RUNNING:
            races[r].status = status


@kernel
def _close_step(voters: Voters, races: Races, desk: Desk, film: Film, control: Control) -> bool:
    """Record the step and move on. Returns whether the run goes on; if not, the crowd is left at its end."""
    note_voters(film, races[0], desk.races[0], voters.passage, voters.crowd)
    if control.stop[0]:
        _end_all(races, CANCELLED)
    running = False
    for r in range(len(races)):
        running |= races[r].status == RUNNING
    end = voters.passage.span[1]
    if running and end < control.duration:
        accept_step(voters)
        return True
    look(voters.passage, races[0].time if races[0].status == STOPPED else end, voters.crowd)
    for r in range(len(races)):
        poll(races[r], voters.crowd)
        share_sides(races[r])
    return False


@kernel
def _guess_route(voters: Voters, race: Record, step: float) -> None:
    for k in range(race.count):
        route = voters.route[race.who[k]]
        route[0], route[1], route[2] = race.position[k], step * race.pace[k], 0.0


@kernel
def _correct_route(voters: Voters, race: Record, step: float) -> float:
    """Fit the route to the way that the candidates went. Returns how far the old one misled the voters."""
    misled = 0.0
    for k in range(race.count):
        who = race.who[k]
        route = voters.route[who]
        move, mean = race.position[k] - route[0], race.swept[who] / step - route[0]
        miss = abs(mean - route[1] / 2 - route[2] / 3) + abs(move - route[1] - route[2]) / 6
        misled += voters.forces.charisma.strength[who] * step * miss
        route[1], route[2] = 6 * mean - 2 * move, 3 * move - 6 * mean
    return float(misled)


@kernel
def _longest_step(voters: Voters, time: float, smoothing: float) -> float:
    if not voters.passage.on_grid:
        return voters.longest_step
    # Weights are blended between a step's ends, so neither drift nor diffusion may change them much.
    drifting = max(smoothing, voters.noise.spacing) / (top_speed(voters.passage) + 1e-100)
    return min(voters.longest_step, drifting, smoothing**2 / (2 * voters.noise.strength) + time / 5)


@entry
def run_controlled(voters: Voters, races: Races, desk: Desk, film: Film, control: Control) -> None:
    """With charisma there is one race, and a step is repeated until both sides agree on the candidates' route."""
    passage, smoothing = voters.passage, races[0].smoothing
    coupled, saved = voters.forces.charisma.stiffness > 0, desk.races[1]
    time, step, repeats = 0.0, _FIRST_STEP, 0
    for r in range(len(races)):
        races[r].step = _FIRST_STEP
    for _ in range(control.most_steps):
        if repeats == 0:
            step = min(step, _longest_step(voters, time, smoothing))
            left = control.duration - time
            passage.span[0], passage.span[1] = time, control.duration if step >= left else time + min(step, left / 2)
            step = passage.span[1] - time
            if step == 0:
                return _end_all(races, STALLED)
            if coupled:
                copy_record(saved, races[0])
                _guess_route(voters, saved, step)
        error = take_step(voters, np.bool_(False)) / control.voter_tolerance
        if error <= 1:
            # A camp must not sweep past a candidate between two looks at it.
            longest = 2 * smoothing / (top_speed(passage) + 1e-100)
            for r in range(len(races)):
                candidates.advance(
                    races[r],
                    desk.races[0],
                    desk.workings[0],
                    passage,
                    voters.crowd,
                    film,
                    longest,
                    control.candidate_tolerance,
                    control.most_polls,
                )
            if coupled and races[0].status <= STOPPED:
                race = races[0]
                for k in range(race.count):
                    race.swept[race.who[k]] += (passage.span[1] - race.time) * race.position[k]
                if _correct_route(voters, race, step) > control.voter_tolerance:
                    saved.polls = race.polls
                    copy_record(race, saved)
                    repeats = (repeats + 1) % 3
                    step = step if repeats else step / 2
                    continue
            if not _close_step(voters, races, desk, film, control):
                return None
            time = passage.span[1]
        repeats = 0
        step *= min(max(0.9 / (error + 1e-30) ** (1 / 3), 0.2), 4.0) if math.isfinite(error) else 0.2
    return _end_all(races, OUT_OF_WORK)


@entry
def run_fixed(voters: Voters, races: Races, halves: Races, desk: Desk, film: Film, control: Control) -> None:
    passage, crowd, work = voters.passage, voters.crowd, desk.workings[0]
    steps = max(math.ceil(control.duration / control.time_step - 1e-9), 1)
    for number in range(steps):
        start = number * control.time_step
        end = control.duration if number == steps - 1 else (number + 1) * control.time_step
        passage.span[0], passage.span[1] = start, end
        copy(crowd.x, passage.x)
        copy(crowd.weight, passage.weight)
        for r in range(len(races)):
            midpoint.first_stage(races[r], halves[r], work, crowd, end - start)
        for k in range(races[0].count):
            voters.route[races[0].who[k], 0] = races[0].position[k]
        for k in range(races[0].count):
            route = voters.route[halves[0].who[k]]
            route[1] = 2 * (halves[0].position[k] - route[0])
        if take_step(voters, np.bool_(True)) > 0:
            return _end_all(races, OVERTAKING)
        if passage.on_grid:
            look(passage, (start + end) / 2, crowd)
        else:
            copy(crowd.x, voters.stage)
        for r in range(len(races)):
            midpoint.second_stage(races[r], halves[r], desk.races[0], work, crowd, film, end)
        if not _close_step(voters, races, desk, film, control):
            break
    return None
