"""A run's voters at any time. They are kept if they are small enough, and otherwise solved for again when wanted."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from cvdash import engine
from cvdash.arrays import Array
from cvdash.model import electorate, noise, timeline
from cvdash.model.campaign import Frames, Piece, Solution
from cvdash.model.density import Grid, density_in_the_plane
from cvdash.model.effort import Effort, SimulationError
from cvdash.model.outcome import Final
from cvdash.model.own_functions import OwnFunctions
from cvdash.scenario import Scenario

_MOST_BYTES = 24_000_000
# By dimensions: the most points on an axis of the density's grid, and its margin in widths of the smoothing.
_MOST_POINTS, _MARGIN = {1: 1201, 2: 64}, {1: 5, 2: 4}


class Particles(NamedTuple):
    """The voters at some times. `positions` and `weights` have a row for each time, and a column for each particle."""

    time: Array
    positions: Array
    weights: Array


class VoterRecord:
    def __init__(self, scenario: Scenario, effort: Effort, own: OwnFunctions = engine.NO_FUNCTIONS) -> None:
        """`effort` names the engine."""
        self.scenario, self.effort, self.own = scenario, effort, own
        self._pieces: list[Piece] = []

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_pieces": []}

    def solve(self, times: Array) -> Solution:
        """The run itself."""
        size = 0

        def keep(piece: Piece) -> None:
            nonlocal size
            size += piece.nbytes + 1000
            self._pieces.append(piece)
            if size > _MOST_BYTES:
                self._pieces.clear()

        solution = engine.solve(self.scenario, self.effort, times, self.own, keep)
        self._final, self._reached = solution.final, solution.voters.reached
        # The run may be read long after whoever made it has cancelled their other work.
        self.effort = replace(self.effort, stop=Effort().stop)
        return solution

    def _check_repeated(self, again: Final) -> None:
        """Solving again is sound only if a user's functions give what they gave the first time."""
        if not self.own:
            return
        then, now = (np.r_[np.ravel(end.positions), end.voter_mean, end.voter_variance] for end in (self._final, again))
        if not np.allclose(now, then, rtol=1e-9, atol=1e-12):
            field = "forces" if self.own.forces else "strategies"
            raise SimulationError(
                field, f"{field} gave a different run this time. Each must depend only on its arguments."
            )

    def frames(self, times: Array) -> Frames:
        """The candidates at other times than the run's own frames."""
        again = engine.solve(self.scenario, self.effort, times, self.own)
        self._check_repeated(again.final)
        assert again.frames
        return again.frames

    def visit(self, times: Array, visitor: Callable[[Piece, range], object], *, every_particle: bool = False) -> None:
        """Show each piece to the `visitor`, with the indices of the rising `times` that fall within it."""
        done = 0

        def observe(piece: Piece) -> None:
            nonlocal done
            first, done = done, int(np.searchsorted(times, piece.end, side="right"))
            if done > first:
                visitor(piece, range(first, done))

        if self._pieces and (self._pieces[0].has_particles or not every_particle):
            for piece in self._pieces:
                observe(piece)
        else:
            again = engine.solve(
                self.scenario, self.effort, own=self.own, observe=observe, every_particle=every_particle
            )
            self._check_repeated(again.final)

    def each(self, times: Array, read: Callable[[int, Array, Array], Any]) -> list[Any]:
        """`read(row, x, w)` at each of the times. Particles that have come together may have been merged."""
        found: list[Any] = []
        self.visit(times, lambda piece, rows: found.extend(read(row, *piece.at(times[row])) for row in rows))
        return found

    def particles(self, times: Array) -> Particles:
        count = electorate.cells_per_axis(self.scenario) ** self.scenario.dimensions
        weights = np.empty((len(times), count))
        positions = np.empty(weights.shape + (2,) * (self.scenario.dimensions - 1))

        def read(piece: Piece, rows: range) -> None:
            for row in rows:
                positions[row], weights[row] = piece.particles(times[row])

        self.visit(times, read, every_particle=True)
        return Particles(times, positions, weights)

    def _extent(self) -> list[tuple[float, float]]:
        """On each axis, with a margin: where the voters start, the outlets that pull them, and wherever they went."""
        scenario, extent = self.scenario, []
        settings = timeline.stages(scenario)[0].all_settings
        outlets = [
            np.ravel(outlet.position)
            for each in settings
            for outlet in each.media
            if outlet.strength and not scenario.noise
        ]
        for axis, ends in enumerate([noise.walls(scenario)] if scenario.noise else electorate.bounds(scenario)):
            reached = [*ends, *self._reached[axis].tolist(), *(float(outlet[axis]) for outlet in outlets)]
            low, high, widths = min(reached), max(reached), _MARGIN[scenario.dimensions]
            # Over a wide range, the grid's own spacing is the smoothing.
            margin = widths * max(
                scenario.smoothing, (high - low) / (_MOST_POINTS[scenario.dimensions] - 1 - 2 * widths)
            )
            extent.append((low - margin, high + margin))
        return extent

    @cached_property
    def _line_grid(self) -> Grid:
        return Grid.spanning(*self._extent()[0], self.scenario.smoothing, _MOST_POINTS[1])

    def grid(self) -> Array:
        if self.scenario.dimensions == 1:
            return self._line_grid.points.copy()
        return np.array([np.linspace(low, high, _MOST_POINTS[2]) for low, high in self._extent()])

    def density(self, times: Array, line_grid: Grid | None = None) -> Array:
        if self.scenario.dimensions == 2:
            axes = self.grid()
            return np.array(self.each(times, lambda _, x, w: density_in_the_plane(axes, x, w, self.scenario.smoothing)))
        grid = line_grid or self._line_grid
        out = np.empty((len(times), len(grid.points)))
        self.visit(
            times, lambda piece, rows: piece.densities(times[rows.start : rows.stop], grid, out[rows.start : rows.stop])
        )
        return out
