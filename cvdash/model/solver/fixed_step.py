"""The paper's own method: the explicit midpoint rule at a fixed step, with candidates put in order after each stage."""

from collections.abc import Iterator

import numpy as np

from cvdash.arrays import Array
from cvdash.model import candidates as candidate_model
from cvdash.model import collisions
from cvdash.model.campaign import Piece
from cvdash.model.effort import SimulationError, step_too_long
from cvdash.model.events import Candidates
from cvdash.model.solver import voter_steps
from cvdash.model.solver.equations import Equations, Path, State

# Particles in a camp end up closer than rounding can tell, and that is no overtaking.
ROUNDING = 1e-9


def _is_too_long(equations: Equations, x: Array, w: Array, k1: Array, k2: Array, h: float) -> bool:
    """On the line, if voters overtake each other. In the plane, if on the whole they have turned round by mid-step.

    For dX/dt = −λX they turn round when λh > 2, which is just where the midpoint rule becomes unstable.
    """
    if x.ndim == 1:
        return max(voter_steps.overtaking(x + h / 2 * k1), voter_steps.overtaking(x + h * k2)) > ROUNDING
    # A passing candidate can turn voters round too, so this counts only if the forces can be that fast.
    turned = h**2 * float(np.sum(w[:, None] * k1 * k2)) < -1e-10 and h * equations.fastest_rate > 2
    return turned or h * equations.scenario.stubbornness > 2


def _voters(equations: Equations, state: State, path: Path, start: float, end: float) -> tuple[State, Piece, Array]:
    """The voters at the end of the step and on the way there; and their positions at the rule's middle stage."""
    h, slopes = end - start, []

    def midpoint(velocity: voter_steps.Velocity, time: float, x: Array, h: float) -> Array:
        k1 = velocity(time, x)
        k2 = velocity(time + h / 2, x + h / 2 * k1)
        slopes.extend([k1, k2])
        # With noise, each band keeps its own order.
        for band in np.arange(len(x)).reshape(len(state.x), -1).T:
            if _is_too_long(equations, x[band], state.w, k1[band], k2[band], h):
                error = step_too_long(equations.scenario, time)
                blame = " Or else forces are the cause." if equations.own.forces else ""
                raise SimulationError(error.field, error.message + blame)
        return x + h * k2

    if state.bands is not None:
        after = voter_steps.noisy_step(equations, state, path, start, h, midpoint)
        return after, voter_steps.on_grid(state.x, [start, end], [state.w, after.w]), state.x
    x, w = state.x, state.w
    moved = midpoint(voter_steps.velocity_of(equations, w, state.origin, path), start, x, h)
    k1, k2 = slopes
    piece = Piece(start, end, lambda t: (x + (t - start) * (k1 + (t - start) / h * (k2 - k1)), w), 3 * x.nbytes)
    return voter_steps.moved_to(state, moved, end), piece, x + h / 2 * k1


def _euler(
    equations: Equations, now: Candidates, h: float, time: float, x: Array, w: Array, at: tuple[Array, list[int]]
) -> tuple[Array, Array | None]:
    """Where a step of h from `now` leads, with the velocities of the candidates `at` some positions, and in some order.

    If two pass each other, the first result is where they meet, and the second is where they end.
    """
    (positions, running), order, scenario = at, now.running, equations.scenario
    if equations.may_pass(order):
        gradients = equations.gradients(x, w, positions, running)
    proposed = now.positions + h * equations.wanted_velocities(time, x, w, positions, running)
    if scenario.choice == "soft" or len(order) < 2:
        return proposed, None
    allowed = proposed.copy()
    allowed[order], joined = equations.keep_order(order, proposed[order], now.positions[order], are_velocities=False)
    if equations.may_pass(order) and joined[0]:
        alpha, beta = candidate_model.opportunism(scenario, order)
        return allowed, proposed if collisions.wants_to_pass(alpha, beta, *gradients) else None
    return allowed, None


def steps(equations: Equations, state: State, candidates: Candidates) -> Iterator[tuple[State, Piece, Path]]:
    stage, time_step = equations.stage, equations.scenario.time_step or 0.0
    for number in (numbers := stage.fixed_steps()):
        start, end = candidates.time, stage.end if number == numbers[-1] else (number + 1) * time_step
        h, first = end - start, candidates.positions

        half, passed = _euler(equations, candidates, h / 2, start, state.x, state.w, (first, candidates.running))
        halfway = (half, candidates.running) if passed is None else (passed, candidates.running[::-1])
        state, piece, x = _voters(equations, state, Path.straight(candidates, end, 2 * halfway[0] - first), start, end)
        positions, passed = _euler(equations, candidates, h, start + h / 2, x, piece.at(start + h / 2)[1], halfway)

        path = Path.straight(candidates, end, positions)
        candidates.move_to(end, positions)
        if passed is not None:
            candidates.running = candidates.running[::-1]
            candidates.move_to(end, passed)
        yield state, piece, path
        if candidates.stopped:
            return
