"""The right-hand sides of one stage, as the solvers call them; and what the solvers pass to each other."""

import bisect
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array, Mask
from cvdash.model import candidates, collisions, forces, voters, votes
from cvdash.model.effort import Cancelled, Effort, error_scale, not_converged
from cvdash.model.events import Candidates
from cvdash.model.own_functions import OwnFunctions
from cvdash.model.solver import cost
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario

# The error allowed in a step, by dimensions, as a fraction of `error_scale`.
_TOLERANCE = {1: 5e-4, 2: 1e-3}


class State(NamedTuple):
    """The voters. With noise, `x` is the grid, `bands` splits `w` by origin, and `origin` is each band's."""

    x: Array
    w: Array
    origin: Array
    bands: Array | None
    reached: Array


class Path:
    """The candidates' positions over some time. They stand still after its end."""

    def __init__(self, start: Candidates) -> None:
        first = start.positions
        self.ends = [start.time]
        self._steps: list[tuple[Callable[[float], Array], list[int]]] = [(lambda _: first, start.running)]

    @classmethod
    def straight(cls, now: Candidates, end: float, last: Array) -> "Path":
        path, start, first = cls(now), now.time, now.positions
        path.extend(
            end, lambda t: first + (t - start) / (end - start) * (last - first) if t < end else last, now.running
        )
        return path

    def extend(self, end: float, positions_at: Callable[[float], Array], running: list[int]) -> None:
        self.ends.append(end)
        self._steps.append((positions_at, running))

    def at(self, time: float) -> tuple[Array, list[int]]:
        """The positions, and those who are running."""
        time = min(time, self.ends[-1])
        positions_at, running = self._steps[bisect.bisect_left(self.ends, time)]
        return positions_at(time), running


class Work:
    """Counts a run's work, and ends it if that passes the limit or the run is cancelled."""

    def __init__(self, scenario: Scenario, effort: Effort) -> None:
        self.scenario, self.effort, self._spent = scenario, effort, 0.0

    def spend(self, amount: float, time: float) -> None:
        self._spent += amount
        if self.effort.stop[0]:
            raise Cancelled
        if self._spent > self.effort.most_work:
            raise not_converged(self.scenario, time, self.effort, stalled=False)


class Equations:
    def __init__(self, stage: Stage, own: OwnFunctions, work: Work) -> None:
        self.stage, self.scenario, self.own, self.work = stage, stage.scenario, own, work
        self.tolerance = _TOLERANCE[self.scenario.dimensions] * error_scale(self.scenario, work.effort)
        # Nothing is known of a user's force, so it is taken to be as fast as the voters' pull on each other.
        self.fastest_rate = forces.fastest_rate(self.scenario) + bool(own.forces)
        self._voters_cost, self._candidates_cost = cost.of_voters(stage), cost.of_candidates(self.scenario)

    def other_forces(self, now: forces.Moment) -> Array | float:
        """Everything that moves voters, apart from each other."""
        built_in = sum(force(self.scenario, now) for force in forces.FORCES)
        return built_in + self.own.on_voters(now.time, now.x, now.w, now.positions)

    def voter_velocity(self, now: forces.Moment) -> Array:
        self.work.spend(self._voters_cost, now.time)
        return voters.peer_velocity(self.stage, now.x, now.w) + self.other_forces(now)

    def wanted_velocities(self, time: float, x: Array, w: Array, positions: Array, running: list[int]) -> Array:
        self.work.spend(self._candidates_cost, time)
        velocities = candidates.wanted_velocities(self.stage, x, w, positions, running)
        for k, _ in self.own.strategies:
            if k in running and not self.scenario.candidates[k].fixed:
                velocities[k] = self.own.on_candidate(k, time, x, w, positions)
        return velocities

    def keep_order(
        self, running: list[int], values: Array, before: Array, *, are_velocities: bool
    ) -> tuple[Array, Mask]:
        """`collisions.keep_order`, for the wanted velocities or the next positions of those who stand at `before`."""
        fixed = np.array([self.scenario.candidates[k].fixed for k in running], np.bool_)
        rule = collisions.RULES[self.scenario.collision], candidates.opportunism(self.scenario, running), fixed
        touching = np.diff(before) == 0
        if are_velocities:
            return collisions.keep_order(*rule, values, 0 * values, touching, touching, collisions.INDIFFERENCE)
        return collisions.keep_order(*rule, values, before, np.ones_like(touching), touching, 0.0)

    def may_pass(self, running: list[int]) -> bool:
        return self.scenario.collision == "pass" and len(running) == 2

    def gradients(self, x: Array, w: Array, positions: Array, running: list[int]) -> Array:
        """Under the nearest choice, from the left."""
        return votes.shares_and_gradients(self.scenario, x, w, positions[running])[1]

    def shares(self, x: Array, w: Array, positions: Array, running: list[int]) -> Array:
        """As they are reported. A pair that slides keeps swapping sides, and so shares."""
        found = candidates.shares(self.scenario, x, w, positions, running)
        if self.may_pass(running) and positions[0] == positions[1]:
            pair = *candidates.opportunism(self.scenario, running), *self.gradients(x, w, positions, running)
            found += collisions.time_swapped(*pair) * (found[::-1] - found)
        return found
