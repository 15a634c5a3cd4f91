"""The candidates over a window of time, for given voters.

Once the voters have formed camps these equations are stiff, so they are solved by the implicit method Radau IIA. Under
the nearest choice the velocities jump at a meet and have a corner at a split, so the solver starts afresh at each.
"""

import functools
from collections.abc import Callable

import numpy as np

from cvdash.arrays import Array, Mask
from cvdash.model import candidates as candidate_model
from cvdash.model import collisions
from cvdash.model.campaign import Piece
from cvdash.model.effort import SimulationError, not_converged
from cvdash.model.events import Candidates
from cvdash.model.own_functions import FARTHEST
from cvdash.model.solver.equations import Equations, Path

VotersAt = Callable[[float], tuple[Array, Array]]

# Two have met once they have crossed by this much. Less could be the solver's error, just after a split.
_CROSSED = 1e-9
_EVENT_TIME = 1e-7
_BEYOND_ANY_CAMP = 40
# A step is searched for events as this many straight pieces.
_PIECES = 4


class _Free:
    """The soft choice: each coordinate of a candidate who can move is an unknown."""

    def __init__(self, equations: Equations, voters_at: VotersAt, now: Candidates) -> None:
        self.equations, self.voters_at, self.before, self.running = equations, voters_at, now.positions, now.running
        self.moving = [k for k in now.running if not equations.scenario.candidates[k].fixed]

    def wanted(self, time: float, positions: Array) -> Array:
        return self.equations.wanted_velocities(time, *self.voters_at(time), positions, self.running)

    def unknowns(self) -> Array:
        return self.before[self.moving].ravel()

    def positions(self, unknowns: Array) -> Array:
        positions = self.before.copy()
        positions[self.moving] = unknowns.reshape(positions[self.moving].shape)
        return positions

    def velocity(self, time: float, unknowns: Array) -> Array:
        return self.wanted(time, self.positions(unknowns))[self.moving].ravel()

    def has_changed(self, time: float, positions: Array, *, thoroughly: bool = True) -> bool:
        return False

    def in_order(self, positions: Array) -> Array:
        return positions


class _Grouped(_Free):
    """The nearest choice: each group that moves as one is an unknown, until the groups change."""

    def __init__(self, equations: Equations, voters_at: VotersAt, now: Candidates) -> None:
        super().__init__(equations, voters_at, now)
        if self._wants_to_pass(now.time, now.positions):
            now.running = self.running = self.running[::-1]
        self.joined = self._joined(now.time, now.positions)
        groups = np.split(np.array(self.running), np.flatnonzero(~self.joined) + 1) if self.running else []
        self.groups = [group.tolist() for group in groups if all(k in self.moving for k in group)]

    def _wants_to_pass(self, time: float, positions: Array) -> bool:
        if not self.equations.may_pass(self.running) or positions[0] != positions[1]:
            return False
        alpha, beta = candidate_model.opportunism(self.equations.scenario, self.running)
        left, right = self.equations.gradients(*self.voters_at(time), positions, self.running)
        return bool(alpha * left >= beta * right) and collisions.wants_to_pass(alpha, beta, left, right)

    def _joined(self, time: float, positions: Array) -> Mask:
        """Which neighbours stand at one point, and push into each other."""
        touching = np.diff(positions[self.running]) == 0
        if not touching.any():
            return touching  # type: ignore[no-any-return]
        wanted = self.wanted(time, positions)[self.running]
        _, joined = self.equations.keep_order(self.running, wanted, positions[self.running], are_velocities=True)
        if self.equations.scenario.collision == "freeze":
            for k in np.flatnonzero(touching):
                is_pair = touching[max(k - 1, 0) : k + 2].sum() == 1 and set(self.running[k : k + 2]) <= set(
                    self.moving
                )
                joined[k] |= is_pair and collisions.CREEP_GAIN * (wanted[k + 1] - wanted[k]) < abs(
                    wanted[k : k + 2].mean()
                )
        return joined[:-1]

    def _velocity_of(self, group: list[int], wanted: Array) -> float:
        rule, mean = self.equations.scenario.collision, float(wanted.mean())
        if len(group) > 1 and rule == "freeze":
            parting = max(wanted[1] - wanted[0], 0) if len(group) == 2 else 0
            return float(np.sign(mean) * min(collisions.CREEP_GAIN * parting, abs(mean)))
        if len(group) > 1 and rule == "pass":
            alpha, beta = candidate_model.opportunism(self.equations.scenario, group)
            return float((beta * wanted[0] + alpha * wanted[1]) / (alpha + beta + 1e-100))
        return mean  # equation (19)

    def unknowns(self) -> Array:
        return self.before[[group[0] for group in self.groups]]

    def positions(self, unknowns: Array) -> Array:
        positions = self.before.copy()
        for group, position in zip(self.groups, unknowns, strict=True):
            positions[group] = position
        return positions

    def velocity(self, time: float, unknowns: Array) -> Array:
        wanted = self.wanted(time, self.positions(unknowns))
        return np.array([self._velocity_of(group, wanted[group]) for group in self.groups])

    def has_changed(self, time: float, positions: Array, *, thoroughly: bool = True) -> bool:
        """Whether two have crossed; or, if it looks `thoroughly`, whether a group would now break up or reverse."""
        if np.diff(positions[self.running]).min(initial=0) < -_CROSSED:
            return True
        if not thoroughly or not self.joined.any():
            return False
        return bool((self._joined(time, positions) < self.joined).any()) or self._wants_to_pass(time, positions)

    def in_order(self, positions: Array) -> Array:
        """Those who have just crossed are put at one point."""
        listed = positions[self.running]
        if np.diff(listed).min(initial=0) < 0:
            positions[self.running], _ = self.equations.keep_order(self.running, listed, listed, are_velocities=False)
        return positions


def _first_change(motion: _Free, positions_at: Callable[[float], Array], start: float, end: float) -> float | None:
    """A time just after the groups change, by bisection."""
    for late in np.linspace(start, end, _PIECES + 1)[1:]:
        if motion.has_changed(late, positions_at(late), thoroughly=late == end):
            while late - start > _EVENT_TIME * max(late, 1):
                middle = (start + late) / 2
                start, late = (start, middle) if motion.has_changed(middle, positions_at(middle)) else (middle, late)
            return float(late)
    return None


def _until_change(motion: _Free, candidates: Candidates, path: Path, end: float, longest: float) -> float:
    """Step on until the end, until the groups change, or until the `longest` step should. Returns the new longest."""
    from scipy.integrate import Radau

    equations, sigma = motion.equations, motion.equations.scenario.smoothing
    # SciPy needs at least one unknown, so there is a spare one that stays 0.
    solver = Radau(
        lambda time, unknowns: np.append(motion.velocity(time, unknowns[:-1]), 0),
        candidates.time,
        np.append(motion.unknowns(), 0),
        end,
        max_step=longest,
        atol=equations.tolerance,
        rtol=equations.tolerance / 10,
    )
    x_before = motion.voters_at(candidates.time)[0]
    while solver.status == "running":
        start, before = solver.t, solver.y
        # SciPy divides by the error estimate, which is exactly 0 for candidates at rest.
        with np.errstate(divide="ignore"):
            solver.step()
        if solver.status == "failed":
            raise not_converged(equations.scenario, start, equations.work.effort, stalled=True)
        if equations.own.strategies and np.abs(solver.y).max() > FARTHEST:
            raise SimulationError(
                "strategies", f"strategies drive a candidate beyond ±{FARTHEST:,.0f} by t = {solver.t:.4g}."
            )
        # One who moved more than σ in a step, or was passed that fast by a camp, might not feel that camp.
        x, step = motion.voters_at(solver.t)[0], solver.t - start
        own_move = np.abs(solver.y - before)[np.abs(before) < _BEYOND_ANY_CAMP].max()
        moved = max(own_move, np.abs(x - x_before).max() / 2 * (len(before) > 1)) / sigma
        if moved > 2:
            return float(step / moved)

        def positions_at(time: float, polynomial: Callable[[float], Array] = solver.dense_output()) -> Array:  # noqa: B008
            return motion.positions(polynomial(time)[:-1])

        change = _first_change(motion, positions_at, start, solver.t)
        path.extend(change or solver.t, lambda time, at=positions_at: motion.in_order(at(time)), motion.running)  # type: ignore[misc]
        pieces = _PIECES if equations.scenario.choice == "soft" else 1
        for time in np.linspace(start, change or solver.t, pieces + 1)[1:]:
            candidates.move_to(time, motion.in_order(positions_at(time)))
        if change:
            return longest
        if step > 0.99 * longest and moved < 0.5:
            return longest * 3
        x_before = x
    return longest


def solve(equations: Equations, voters: Piece, candidates: Candidates) -> Path:
    """Take the candidates to the end of the piece, unless a meet stops the run."""
    path, longest, voters_at = Path(candidates), np.inf, functools.lru_cache(4)(voters.at)
    while candidates.time < voters.end and not candidates.stopped:
        motion = (_Grouped if equations.scenario.choice == "nearest" else _Free)(equations, voters_at, candidates)
        longest = _until_change(motion, candidates, path, voters.end, longest)
    return path
