"""The voters' equation in the plane, dX_i/dt = the sum of the `forces`, and one step of it."""

from typing import NamedTuple

import numpy as np

from cvdash.model import forces, runge_kutta, space
from cvdash.model.forces import Forces, custom, find_velocities, peers_in_plane, pulls
from cvdash.model.history import History
from cvdash.model.jit import Array, compiled, copy, implements
from cvdash.model.plane import electorate, merging, votes, work
from cvdash.model.plane.interpolant import NOW, Interpolant, VoterState, starting
from cvdash.model.plane.merging import Merging
from cvdash.scenario import Scenario


class Voters(NamedTuple):
    forces: Forces
    merging: Merging
    interpolant: Interpolant
    state: VoterState
    origin: Array
    """X_i(0). Only stubbornness reads it, and then no particles merge."""
    stage: Array
    """The positions at a Runge–Kutta stage. `k2` and `k3` are the velocities at the second and the third."""
    k2: Array
    k3: Array
    candidate_paths: Array
    """See `time_loop`."""
    stable_step: float


def of(scenario: Scenario, tolerance: float, history: History | None, keep_identity: bool) -> Voters:
    x, weight = electorate.particles(scenario.electorate, electorate.side(scenario))
    acting = forces.of(scenario, peers_in_plane.of(scenario, len(weight), electorate.spacing(scenario), history))
    interpolant, state = starting(x, weight, votes.SCRATCH_ROWS)
    stage, k2, k3 = np.zeros((3, len(x)))
    paths = np.zeros((len(acting.charisma.position), 3))
    paths[:, 0] = acting.charisma.position
    longest = work.LONGEST_STEP / max(forces.stiffness(acting), 1e-3)
    merger = merging.of(scenario, tolerance, allowed=not keep_identity)
    return Voters(acting, merger, interpolant, state, x, stage, k2, k3, paths, longest)


@implements(space.velocities, Voters)
@compiled
def velocities(voters: Voters, x: Array, fraction: float, velocity: Array) -> None:
    pulls.move(voters.forces.charisma, voters.candidate_paths, fraction)
    find_velocities(voters.forces, x, voters.state.weight[: len(x) // 2], voters.origin, velocity)
    custom.add(voters.forces.custom, voters.interpolant.span, fraction, x, velocity)


@implements(space.longest_step, Voters)
@compiled
def longest_step(voters: Voters, time: float, smoothing: float) -> float:
    return voters.stable_step


@compiled
def _overshoots(voters: Voters, step: float) -> bool:
    """Whether the voters, on the whole, have turned round by the middle of the step.

    For dX/dt = -λX that is λ × step > 2, which is just where the midpoint rule becomes unstable.
    """
    count, k1, k2 = voters.state.counts[NOW], voters.interpolant.velocity, voters.k2
    agreement = 0.0
    for i in range(count):
        agreement += voters.state.weight[i] * (k1[i] * k2[i] + k1[count + i] * k2[count + i])
    # A passing candidate can turn voters round too, so this counts only if the forces can be that stiff.
    unstable = agreement * step**2 < -1e-10 and step / voters.stable_step * work.LONGEST_STEP > 2
    return bool(unstable or step * voters.forces.stubbornness.rate > 2)


@implements(space.take_step, Voters)
@compiled
def take_step(voters: Voters, midpoint: np.bool_) -> float:
    interpolant, size = voters.interpolant, 2 * voters.state.counts[NOW]
    # Otherwise the velocity at the end of the last step still holds.
    if forces.feel_candidates(voters.forces) or interpolant.span[0] == 0:
        velocities(voters, interpolant.x[:size], 0.0, interpolant.velocity[:size])
    runge_kutta.advance(voters, size, midpoint)
    velocities(voters, interpolant.next_x[:size], 1.0, interpolant.next_velocity[:size])
    if midpoint:
        return 1.0 if _overshoots(voters, interpolant.span[1] - interpolant.span[0]) else 0.0
    return runge_kutta.error(voters, size)


@implements(space.step_cost, Voters)
@compiled
def step_cost(voters: Voters) -> float:
    counters = voters.forces.peers.counters
    pairs, counters[peers_in_plane.PAIRS] = counters[peers_in_plane.PAIRS], 0
    return work.of_step(voters.state.counts[NOW], pairs, voters.forces.peers.interaction.exponential)


@implements(space.halfway_state, Voters)
@compiled
def halfway_state(voters: Voters) -> None:
    copy(voters.state.x[: 2 * voters.state.counts[NOW]], voters.stage)


@implements(space.accept_step, Voters)
@compiled
def accept_step(voters: Voters) -> None:
    interpolant, size = voters.interpolant, 2 * voters.state.counts[NOW]
    copy(interpolant.x[:size], interpolant.next_x)
    copy(interpolant.velocity[:size], interpolant.next_velocity)
    merging.merge(voters.merging, interpolant, voters.state)
