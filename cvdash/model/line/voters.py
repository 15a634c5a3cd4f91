"""The voters' equation on the line, dX_i/dt = the sum of the `forces`, and one step of it."""

from typing import NamedTuple

import numpy as np

from cvdash.model import forces, runge_kutta, space
from cvdash.model.forces import Forces, custom, find_velocities, pulls
from cvdash.model.jit import Array, compiled, copy, implements
from cvdash.model.line import electorate, noise
from cvdash.model.line.interpolant import Interpolant, VoterState, interpolate, starting, top_speed
from cvdash.model.line.noise import Noise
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


def stable_step(scenario: Scenario, stiffness: float) -> float:
    return noise.STEP / max(stiffness, 1.0) if scenario.noise else runge_kutta.LONGEST_STEP / max(stiffness, 1e-3)


def of(scenario: Scenario) -> Voters:
    diffusion, x, weight = noise.of(scenario, *electorate.particles(scenario.electorate, scenario.particles))
    acting = forces.of(scenario)
    interpolant, state = starting(x, weight, on_grid=scenario.noise > 0)
    stage, k2, k3 = np.zeros((3, len(x)))
    paths = np.zeros((len(scenario.candidates), 3))
    paths[:, 0] = acting.charisma.position
    longest = stable_step(scenario, forces.stiffness(acting))
    return Voters(acting, diffusion, interpolant, state, weight, x, stage, k2, k3, paths, longest)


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


@implements(space.take_step, Voters)
@compiled
def take_step(voters: Voters, midpoint: np.bool_) -> float:
    """A step of the midpoint rule is too long if voters overtake each other in it."""
    interpolant = voters.interpolant
    x, next_x = interpolant.x, interpolant.next_x
    step = interpolant.span[1] - interpolant.span[0]
    if interpolant.on_grid:
        noise.before_drift(voters.noise, step, voters.weight, voters.origin)
    # Otherwise the velocity at the end of the last step still holds.
    if interpolant.on_grid or forces.feel_candidates(voters.forces) or interpolant.span[0] == 0:
        velocities(voters, x, 0.0, interpolant.velocity)
    runge_kutta.advance(voters, len(x), midpoint)
    overtaking = _restore_order(next_x)
    velocities(voters, next_x, 1.0, interpolant.next_velocity)
    if midpoint:
        overtaking = max(overtaking, _restore_order(voters.stage))
        error = overtaking if overtaking > _ROUNDING else 0.0
    else:
        error = runge_kutta.error(voters, len(x))
        custom.check_order(voters.forces.custom, overtaking, error)
    if interpolant.on_grid:
        noise.after_drift(voters.noise, step, voters.forces.stubbornness.rate, x, next_x, voters.origin)
        noise.final_weights(voters.noise, interpolant.next_weight)
    return error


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
        noise.accept(voters.noise)
        copy(interpolant.weight, interpolant.next_weight)
    else:
        copy(interpolant.x, interpolant.next_x)
        copy(interpolant.velocity, interpolant.next_velocity)
