"""The voters over a window of time, for given paths of the candidates. Their equations are never very stiff."""

import bisect
from collections.abc import Callable

import numpy as np

from cvdash.arrays import Array
from cvdash.model import noise
from cvdash.model.campaign import Piece
from cvdash.model.effort import SimulationError, not_converged
from cvdash.model.forces import Moment
from cvdash.model.geometry import as_rows
from cvdash.model.own_functions import FARTHEST
from cvdash.model.solver.equations import Equations, Path, State

Velocity = Callable[[float, Array], Array]
Method = Callable[[Velocity, float, Array, float], Array]
"""One explicit step: it takes dX/dt, the time, X and the step's length, and gives the next X."""

# In units of the fastest force's time. A longer step would let a camp's width swing about at the size of the tolerance.
_LONGEST_STEP = {1: 2.0, 2: 3.0}
# SciPy bounds the root mean square of the particles' errors, where we mean the largest. Its estimate of the error is
# also too small where the forces have corners.
_PART_OF_TOLERANCE = 0.01


def velocity_of(equations: Equations, w: Array, origin: Array, path: Path) -> Velocity:
    return lambda time, x: equations.voter_velocity(Moment(time, x, w, origin, *path.at(time)))


def moved_to(state: State, x: Array, time: float) -> State:
    if np.abs(x).max() > FARTHEST:
        raise SimulationError("forces", f"forces drive voters beyond ±{FARTHEST:,.0f} by t = {time:.4g}.")
    low, high = state.reached.T
    reached = np.column_stack([np.minimum(low, as_rows(x).min(axis=0)), np.maximum(high, as_rows(x).max(axis=0))])
    return state._replace(x=x, reached=reached)


def overtaking(x: Array) -> float:
    """The most by which a particle on the line has passed one that started to its right."""
    return float((np.maximum.accumulate(x) - x).max())


def _as_particles(equations: Equations, state: State, path: Path, start: float, end: float) -> tuple[State, Piece]:
    """By Dormand and Prince's Runge–Kutta method."""
    from scipy.integrate import RK45, OdeSolution

    velocity, shape, w = velocity_of(equations, state.w, state.origin, path), state.x.shape, state.w
    longest = _LONGEST_STEP[state.x.ndim] / max(equations.fastest_rate, 1e-3)
    solver = RK45(
        lambda time, flat: velocity(time, flat.reshape(shape)).ravel(),
        start,
        state.x.ravel(),
        end,
        first_step=min(longest, end - start),
        max_step=longest,
        atol=_PART_OF_TOLERANCE * equations.tolerance,
        rtol=1e-10,
    )
    times, steps = [start], []
    while solver.status == "running":
        solver.step()
        if solver.status == "failed":
            raise not_converged(equations.scenario, solver.t, equations.work.effort, stalled=True)
        times.append(solver.t)
        steps.append(solver.dense_output())
        state = moved_to(state, solver.y.reshape(shape), solver.t)
        if equations.own.forces and state.x.ndim == 1 and overtaking(state.x) > 100 * equations.tolerance:
            raise SimulationError(
                "forces",
                f"forces make voters overtake each other near t = {solver.t:.4g}. On the line they must keep their "
                "order, as they do if a force is a continuous function of a voter's position.",
            )
    solution = OdeSolution(times, steps)
    return state, Piece(start, end, lambda time: (solution(time).reshape(shape), w), 5 * len(steps) * state.x.nbytes)


def _ralston(velocity: Velocity, time: float, x: Array, h: float) -> Array:
    """Ralston's third-order Runge–Kutta step."""
    k1 = velocity(time, x)
    k2 = velocity(time + h / 2, x + h / 2 * k1)
    k3 = velocity(time + 3 * h / 4, x + 3 * h / 4 * k2)
    return x + h * (2 * k1 + 3 * k2 + 4 * k3) / 9


def noisy_step(equations: Equations, state: State, path: Path, time: float, h: float, method: Method) -> State:
    assert state.bands is not None
    origin = np.tile(state.origin, len(state.x))

    def drift(x: Array, w: Array) -> Array:
        return method(velocity_of(equations, w, origin, path), time, x, h)

    bands = noise.step(state.x, state.bands, equations.scenario.noise, h, drift)
    return state._replace(w=bands.sum(axis=1), bands=bands)


def on_grid(x: Array, times: list[float], weights: list[Array]) -> Piece:
    """With noise, the particles stand still, and their weights change linearly over each step."""

    def at(time: float) -> tuple[Array, Array]:
        step = min(max(bisect.bisect_left(times, time), 1), len(times) - 1)
        part = (time - times[step - 1]) / (times[step] - times[step - 1])
        return x, (1 - part) * weights[step - 1] + part * weights[step]

    return Piece(times[0], times[-1], at, len(weights) * x.nbytes)


def _with_noise(equations: Equations, state: State, path: Path, start: float, end: float) -> tuple[State, Piece]:
    sigma, times, weights, speed = equations.scenario.smoothing, [start], [state.w], 0.0
    spacing = state.x[1] - state.x[0]
    while (time := times[-1]) < end:
        # Neither drift nor diffusion may change the weights much in a step.
        drifting = max(sigma, spacing) / (speed + 1e-100)
        diffusing = sigma**2 / (2 * equations.scenario.noise) + time / 5
        h = min(noise.LONGEST_STEP / max(equations.fastest_rate, 1), drifting, diffusing)
        times.append(end if h >= end - time else time + min(h, (end - time) / 2))
        state = noisy_step(equations, state, path, time, times[-1] - time, _ralston)
        speed = noise.nodes_moved(weights[-1], state.w) * spacing / (times[-1] - time)
        weights.append(state.w)
    return state, on_grid(state.x, times, weights)


def solve(equations: Equations, state: State, path: Path, start: float, end: float) -> tuple[State, Piece]:
    """The voters at `end`, and on the way there."""
    return (_as_particles if state.bands is None else _with_noise)(equations, state, path, start, end)


def misplacement(equations: Equations, state: State, piece: Piece, guess: Path, path: Path) -> float:
    """About how far a voter is misplaced, for having been solved with `guess` where the candidates took `path`."""
    worst, end = 0.0, path.ends[-1]
    for time in np.linspace(piece.start, end, 9)[1:]:
        x, w = piece.at(time)
        origin = state.origin if state.bands is None else x
        assumed, actual = (equations.other_forces(Moment(time, x, w, origin, *each.at(time))) for each in (guess, path))
        worst = max(worst, float(np.abs(actual - assumed).max()))
    return worst * (end - piece.start) / 2
