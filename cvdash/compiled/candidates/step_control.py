"""The candidates' steps within one step of the voters: short enough for the error, for the camps, and for events."""

import math

from cvdash.arrays import Array
from cvdash.compiled.candidates import groups, rosenbrock
from cvdash.compiled.candidates.arrays import DERIVATIVES, GRADIENTS, HALF, NOW, TRIAL, Equation, Race, evaluate
from cvdash.compiled.candidates.groups import LEEWAY, time_to_meet, time_to_split
from cvdash.compiled.candidates.recording import accept_trial
from cvdash.compiled.jit import Record, compiled
from cvdash.compiled.special import copy
from cvdash.compiled.steps import ON_GRID, ON_LINE, OUT_OF_WORK, RUNNING, STALLED, interpolate

# A refused step may have evaluated nothing, but must still count toward the limit on work.
_WORK_OF_A_REFUSAL = 1e-4
# Of the finite differences: in position as a fraction of σ, and in time.
_NUDGE = 1e-4


@compiled
def _evaluate_with_derivatives(
    equation: Equation, candidates: Record, nudged: Record, table: Array, length: float, s: float, state: Array
) -> None:
    """`state` is the voters when the fraction s of their step has passed, and `nudged` is a copy of the candidates."""
    evaluate(equation, candidates, state, DERIVATIVES)
    candidates.particles = state.shape[1]
    if candidates.soft and not candidates.exact_jacobian:
        coordinates, step, nudged.work = candidates.coordinates, _NUDGE * candidates.smoothing, 0.0
        # The last difference is in time.
        for v in range(coordinates + 1):
            copy(nudged.position[:coordinates], candidates.position[:])
            if v < coordinates:
                nudged.position[v] += step
            else:
                interpolate(table, length, s + _NUDGE, state)
            evaluate(equation, nudged, state, GRADIENTS)
            for u in range(coordinates):
                if v < coordinates:
                    candidates.dG_dC[u, v] = (nudged.G[u] - candidates.G[u]) / step
                else:
                    candidates.dG_dt[u] = (nudged.G[u] - candidates.G[u]) / (_NUDGE * length)
        candidates.work += nudged.work


@compiled
def _planned_step(candidates: Record, longest: float) -> float:
    step, position, velocity = min(candidates.step, longest), candidates.position, candidates.mean_velocity
    for u in range(candidates.coordinates):
        # One who moved more than σ in a step could jump over a camp without feeling it.
        step = min(step, candidates.smoothing / (abs(velocity[u]) + 1e-100))
    if candidates.soft:
        return float(step)
    # Aiming for where the last step's trend puts an event keeps a brief one from being missed.
    for k in range(candidates.count - 1):
        if position[k] < position[k + 1]:
            due, margin = time_to_meet(
                position[k + 1] - position[k], velocity[k] - velocity[k + 1], candidates.tolerance
            )
            step = min(step, due + margin)
    due, margin = time_to_split(candidates, 0.0, step)
    return float(min(step, due + margin))


@compiled
def _try_step(equation: Equation, now: Record, trial: Record, workspace: Record, state: Array, step: float) -> float:
    """Returns `step` if the trial's error is small and it ran past no meet; and otherwise a shorter one to try."""
    error = rosenbrock.attempt(equation, trial, workspace, state, step) / now.tolerance
    growth = min(max(0.85 / (error + 1e-30) ** (1 / 3), 0.2), 5.0)
    if not error <= 1:
        return float(step * growth)
    # A step that was cut short, with error to spare, says nothing against the longer one that was planned.
    trial.step = max(step * growth, now.step if growth > 2 else 0.0)
    retry, velocity = step, trial.mean_velocity
    for u in range(now.coordinates):
        velocity[u] = (trial.position[u] - now.position[u]) / step
        if abs(velocity[u]) * step > 1.5 * now.smoothing:
            retry = min(retry, now.smoothing / abs(velocity[u]))
    for k in range(0 if now.soft else now.count - 1):
        due, margin = time_to_meet(now.position[k + 1] - now.position[k], velocity[k] - velocity[k + 1], now.tolerance)
        if step > due + LEEWAY * margin:
            retry = min(retry, due + margin)
    return retry


@compiled
def _finish_in_order(
    equation: Equation, now: Record, trial: Record, workspace: Record, state: Array, step: float
) -> float:
    """Under the nearest choice: find G at the trial's end. Returns `step`, or a shorter one if it ran past a split."""
    # Those who crossed, by no more than the tolerance, are put at one point.
    copy(workspace.proposed[: now.count], trial.position[:])
    copy(trial.position[: now.count], now.position[:])
    groups.move_in_order(trial, workspace.proposed[:])
    close = met = False
    for k in range(now.count - 1):
        close |= (
            not now.grouped[k] and trial.position[k + 1] - trial.position[k] < rosenbrock.SMALL_MOVE * now.tolerance
        )
        met |= not now.grouped[k] and trial.position[k + 1] == trial.position[k]
    if close:
        # They may have crossed in a stage, where G has a corner.
        evaluate(equation, trial, state, GRADIENTS)
    else:
        # The last stage found G at C − k4, and k4 is within the tolerance.
        rosenbrock.extrapolate_gradients(trial, workspace, workspace.k4[:])
    for k in range(now.count):
        trial.mean_G_rate[k] = (trial.G[k] - now.G[k]) / step
    due, margin = (math.inf, 0.0) if met else time_to_split(trial, -step, 0.0)
    return step + due + margin if due + LEEWAY * margin < 0 else step


@compiled
def _fit_parabolas(now: Record, trial: Record, workspace: Record, step: float) -> None:
    """Within the step, a coordinate follows (1 − s) C_0 + s C_1 + 4 s (1 − s) curvature, for s from 0 to 1."""
    for u in range(now.coordinates):
        move = trial.position[u] - now.position[u]
        # This gives the right velocity at s = 0. Stiffness magnifies the error in that velocity, so the curvature is
        # limited to what keeps the parabola between its ends.
        curvature = min(max((workspace.F[workspace.unknown[u]] * step - move) / 4, -abs(move) / 4), abs(move) / 4)
        workspace.curvature[u] = curvature
        trial.integral[now.index[u % now.count], u // now.count] += step * (
            now.position[u] + move / 2 + 2 / 3 * curvature
        )


@compiled
def advance(equation: Equation, race: Race, table: Array, start: float, end: float, speed: float, state: Array) -> None:
    """Take the candidates to the end of the voters' step, unless their status stops them first."""
    records, workspace, length = race.records, race.workspace[0], end - start
    now, trial, nudged = records[NOW], records[TRIAL], records[HALF]
    # On a grid the flux jumps from one step to the next. In the plane, merging changes the gradients a little.
    if now.particles == 0 or len(table) == ON_GRID or (len(table) != ON_LINE and now.particles != table.shape[1]):
        records[HALF] = records[NOW]
        interpolate(table, length, 0.0, state)
        _evaluate_with_derivatives(equation, now, nudged, table, length, 0.0, state)
        groups.regroup(now)
    # In a longer step, a camp could pass a candidate unfelt.
    longest, retry = 2 * now.smoothing / (speed + 1e-100), math.inf
    while now.time < end and now.status == RUNNING:
        remaining, step = end - now.time, min(_planned_step(now, longest), retry)
        if step >= remaining:
            step = remaining
        elif retry == math.inf:
            # Two even steps do better than a full one and a tiny one.
            step = min(step, remaining / 2)
        time = end if step == remaining else now.time + step
        if now.work > now.most_work or time == now.time:
            now.status = STALLED if time == now.time else OUT_OF_WORK
            return

        interpolate(table, length, (time - start) / length, state)
        records[TRIAL] = records[NOW]
        retry = _try_step(equation, now, trial, workspace, state, step)
        if retry == step and now.soft:
            _evaluate_with_derivatives(equation, trial, nudged, table, length, (time - start) / length, state)
        elif retry == step:
            retry = _finish_in_order(equation, now, trial, workspace, state, step)
        if retry < step:
            now.work = trial.work + _WORK_OF_A_REFUSAL
            continue
        retry, trial.time = math.inf, time
        _fit_parabolas(now, trial, workspace, step)
        accept_trial(race)
        groups.regroup(now)
