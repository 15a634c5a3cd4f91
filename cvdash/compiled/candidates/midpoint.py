"""The candidates' part of `model.solver.fixed_step`. Frames within a step lie on straight lines."""

from cvdash.arrays import Array
from cvdash.compiled.candidates import groups
from cvdash.compiled.candidates.arrays import GRADIENTS, HALF, NOW, TRIAL, Equation, Race, evaluate, homeward_velocity
from cvdash.compiled.candidates.recording import accept_trial
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy
from cvdash.compiled.steps import RUNNING, midpoint_stage


@compiled
def _euler(moving: Record, evaluated: Record, proposed: Array, step: float) -> bool:
    """Move by `step` times the velocities in `evaluated`, and keep the order. Returns whether two want to pass."""
    for u in range(moving.coordinates):
        # In `evaluated`, two may have swapped sides.
        v = u if moving.index[0] == evaluated.index[0] else 1 - u
        velocity = moving.opportunism[u % moving.count] * evaluated.G[v] + homeward_velocity(evaluated, v)
        proposed[u] = moving.position[u] + step * velocity
    copy(moving.G[:], evaluated.G[:])
    return groups.move_in_order(moving, proposed)


@compiled
def _pass(candidates: Record, proposed: Array) -> None:
    groups.swap_sides(candidates)
    candidates.position[0], candidates.position[1] = proposed[1], proposed[0]


@compiled
def first_stage(equation: Equation, race: Race, length: float, state: Array) -> None:
    """Find the candidates at the middle of the step. `state` is the voters at its start."""
    now, half, proposed = race.records[NOW], race.records[HALF], race.workspace[0].proposed[:]
    evaluate(equation, now, state, GRADIENTS)
    race.records[HALF] = race.records[NOW]
    if _euler(half, now, proposed, length / 2):
        _pass(half, proposed)


@compiled
def second_stage(equation: Equation, race: Race, table: Array, start: float, end: float, state: Array) -> None:
    half, trial, proposed = race.records[HALF], race.records[TRIAL], race.workspace[0].proposed[:]
    midpoint_stage(table, end - start, state)
    evaluate(equation, half, state, GRADIENTS)
    race.records[TRIAL] = race.records[NOW]
    passing, trial.time = _euler(trial, half, proposed, end - start), end
    accept_trial(race)
    if passing and trial.status == RUNNING:
        _pass(trial, proposed)
        accept_trial(race)
