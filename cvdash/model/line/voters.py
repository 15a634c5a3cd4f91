"""The voters' equation on the line, dX_i/dt = the sum of the `forces`, and one step of it."""

from typing import NamedTuple

import numpy as np

from cvdash.model import forces, runge_kutta, space
from cvdash.model.forces import Forces, custom, find_velocities, pulls
from cvdash.model.history import History
from cvdash.model.jit import Array, compiled, copy, implements
from cvdash.model.line import electorate, merging, noise, replay
from cvdash.model.line.interpolant import Interpolant, VoterState, interpolate, starting, top_speed
from cvdash.model.line.noise import Noise
from cvdash.model.line.replay import Replay
from cvdash.scenario import Scenario

# Particles in a camp end up closer than rounding can tell; that is no overtaking.
_ROUNDING = 1e-9


class Voters(NamedTuple):
    forces: Forces
    noise: Noise
    interpolant: Interpolant
    state: VoterState
    weight: Array
    """w_i, as the forces see it."""
    origin: Array
    """X_i(0); with noise, the mean starting opinion of the voters at a node."""
    stage: Array
    """The positions at a Runge–Kutta stage. `k2` and `k3` are the velocities at the second and the third."""
    k2: Array
    k3: Array
    candidate_paths: Array
    """See `time_loop`."""
    stable_step: float
    replay: Replay


def stable_step(scenario: Scenario, stiffness: float) -> float:
    return noise.STEP / max(stiffness, 1.0) if scenario.noise else runge_kutta.LONGEST_STEP / max(stiffness, 1e-3)


def expected_steps(scenario: Scenario, longest: float) -> float:
    """Roughly, under error control. The step function's edge takes shorter ones while camps form."""
    return (150 if scenario.interaction == "step" else 60) + scenario.duration / longest


def of(scenario: Scenario, history: History | None = None, merge: bool = True) -> Voters:
    """Without a `history` to read, they write one."""
    diffusion, x, weight = noise.of(scenario, *electorate.particles(scenario.electorate, scenario.particles))
    acting = forces.of(scenario)
    interpolant, state = starting(x, weight, scenario.smoothing, on_grid=scenario.noise > 0, merge=merge)
    stage, k2, k3 = np.zeros((3, len(x)))
    paths = np.zeros((len(scenario.candidates), 3))
    paths[:, 0] = acting.charisma.position
    longest = stable_step(scenario, forces.stiffness(acting))
    steps = replay.writing(scenario, expected_steps(scenario, longest)) if history is None else replay.reading(history)
    return Voters(acting, diffusion, interpolant, state, weight, x, stage, k2, k3, paths, longest, steps)


@implements(space.velocities, Voters)
@compiled
def velocities(voters: Voters, x: Array, fraction: float, velocity: Array) -> None:
    pulls.move(voters.forces.charisma, voters.candidate_paths, fraction)
    find_velocities(voters.forces, x, voters.weight, voters.origin, velocity)
    custom.add(voters.forces.custom, voters.interpolant.span, fraction, x, velocity)


@implements(space.longest_step, Voters)
@compiled
def longest_step(voters: Voters, time: float, smoothing: float) -> float:
    if not voters.interpolant.on_grid:
        return voters.stable_step
    # Weights are interpolated linearly over a step, so neither drift nor diffusion may change them much.
    drifting = max(smoothing, voters.noise.spacing) / (top_speed(voters.interpolant) + 1e-100)
    return min(voters.stable_step, drifting, smoothing**2 / (2 * voters.noise.strength) + time / 5)


@compiled
def _restore_order(x: Array) -> float:
    """Returns the worst overtaking that it undid."""
    disordered = False
    for i in range(len(x) - 1):
        disordered |= x[i] > x[i + 1]
    worst = 0.0
    if disordered:
        for i in range(len(x) - 1):
            if x[i] > x[i + 1]:
                worst = max(worst, x[i] - x[i + 1])
                x[i + 1] = x[i]
    return worst


@compiled
def _drift(voters: Voters, midpoint: np.bool_) -> float:
    """Move the particles. A step of the midpoint rule is too long if they overtake each other in it."""
    interpolant, n = voters.interpolant, len(voters.weight)
    runge_kutta.advance(voters, n, midpoint)
    overtaking = _restore_order(interpolant.next_x)
    velocities(voters, interpolant.next_x, 1.0, interpolant.next_velocity)
    if midpoint:
        overtaking = max(overtaking, _restore_order(voters.stage))
        return overtaking if overtaking > _ROUNDING else 0.0
    error = runge_kutta.error(voters, n)
    custom.check_order(voters.forces.custom, overtaking, error)
    return error


@implements(space.take_step, Voters)
@compiled
def take_step(voters: Voters, midpoint: np.bool_) -> float:
    """A step that is `known` is read from an earlier run's history, and not computed again."""
    interpolant, on_grid, known = voters.interpolant, voters.interpolant.on_grid, voters.replay.known
    step, error = interpolant.span[1] - interpolant.span[0], 0.0
    interpolant.merged.size[0] = merging.OUT_OF_DATE
    if on_grid and not known:
        noise.before_drift(voters.noise, step, voters.weight, voters.origin)
    # The velocity at the end of the last step still holds, unless diffusion or the candidates have changed it.
    outdated = not known if on_grid else (forces.feel_candidates(voters.forces) or interpolant.span[0] == 0)
    if outdated:
        velocities(voters, interpolant.x, 0.0, interpolant.velocity)
    if not known:
        error = _drift(voters, midpoint)
    if not on_grid:
        return replay.exchange(voters.replay, error, interpolant.next_x, interpolant.next_velocity, voters.stage)
    if not known:
        stubbornness = voters.forces.stubbornness.rate
        noise.after_drift(voters.noise, step, stubbornness, interpolant.x, interpolant.next_x, voters.origin)
        noise.final_weights(voters.noise, interpolant.next_weight)
    return replay.exchange(voters.replay, error, interpolant.next_weight, interpolant.velocity, voters.stage)


@implements(space.step_cost, Voters)
@compiled
def step_cost(voters: Voters) -> float:
    return 1.0


@implements(space.halfway_state, Voters)
@compiled
def halfway_state(voters: Voters) -> None:
    interpolant = voters.interpolant
    if interpolant.on_grid:
        interpolate(interpolant, (interpolant.span[0] + interpolant.span[1]) / 2, voters.state)
    else:
        copy(voters.state.x, voters.stage)


@implements(space.accept_step, Voters)
@compiled
def accept_step(voters: Voters) -> None:
    interpolant = voters.interpolant
    if interpolant.on_grid:
        if not voters.replay.known:
            noise.accept(voters.noise)
        copy(interpolant.weight, interpolant.next_weight)
    else:
        copy(interpolant.x, interpolant.next_x)
        copy(interpolant.velocity, interpolant.next_velocity)
