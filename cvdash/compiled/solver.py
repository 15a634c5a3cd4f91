"""The compiled engine, as `model.campaign` uses it."""

import importlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cvdash.arrays import Array
from cvdash.compiled import voter_cache
from cvdash.compiled.candidates import arrays as candidate_arrays
from cvdash.compiled.candidates.arrays import NOW, Race
from cvdash.compiled.density import TERMS_PER_PASS
from cvdash.compiled.entries import paper
from cvdash.compiled.steps import IN_PLANE, ON_LINE, STALLED, STEP_TOO_LONG, STOPPED, Steps, W, X, Y
from cvdash.compiled.voters import arrays as voter_arrays
from cvdash.model import timeline
from cvdash.model.campaign import Observer, Piece, Samples, Shares, Voters
from cvdash.model.density import Grid
from cvdash.model.effort import Cancelled, Effort, not_converged, step_too_long
from cvdash.model.events import Candidates
from cvdash.model.geometry import as_rows
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario


def _size(steps: Steps) -> int:
    return steps.tables.nbytes + steps.merged_into.nbytes + 1000


class _StoredPiece(Piece):
    def __init__(self, steps: Steps, first_weights: Array | None) -> None:
        """`first_weights` are those of the run's first particles, if the steps can tell where each of them is."""
        self.start, self.end, self.nbytes = float(steps.time[0]), float(steps.time[-1]), _size(steps)
        self._steps, self._first_weights, self.has_particles = steps, first_weights, first_weights is not None

    def _number(self, time: float) -> int:
        return min(max(int(np.searchsorted(self._steps.time, time, side="right")) - 1, 0), len(self._steps.speed) - 1)

    def at(self, time: float) -> tuple[Array, Array]:
        state = paper.state_at(self._steps, self._number(time), float(time))
        return state[X : Y + 1].T if self._steps.rows == IN_PLANE else state[X], state[W]

    def particles(self, time: float) -> tuple[Array, Array]:
        x, w = self.at(time)
        if self._steps.rows != IN_PLANE or self._first_weights is None:
            return x, w
        return x[self._steps.merged_into[self._number(time)]], self._first_weights

    def densities(self, times: Array, grid: Grid, out: Array) -> None:
        margin = np.zeros(-(len(grid.kernel) // 2) % TERMS_PER_PASS)
        low, spacing = grid.points[0], (grid.points[-1] - grid.points[0]) / (len(grid.points) - 1)
        paper.densities(self._steps, np.array(times), low, spacing, np.concatenate([margin, grid.kernel, margin]), out)


def extensions() -> Any:
    """That part of the code, which is imported only when it is needed, since it may not yet be compiled."""
    return importlib.import_module("cvdash.compiled.entries.extensions")


def _equation(scenario: Scenario) -> Any:
    return extensions().equation if scenario.choice == "soft" else paper.equation


def _table(x: Array, w: Array) -> Array:
    """Of a step in which the voters stand still."""
    table = np.zeros((1 + 4 * x.ndim, len(w)))
    table[0], table[1::4] = w, as_rows(x).T
    return table


def shares(scenario: Scenario, x: Array, w: Array, positions: Array, members: Sequence[int]) -> Array:
    """`model.candidates.shares`. On the line, `x` rises."""
    records = candidate_arrays.records_for(scenario, positions, members)
    paper.find_shares(_equation(scenario), records, _table(x, w))
    found: Array = records[0]["share"][: len(members)]
    return found


def landscapes(
    scenario: Scenario, x: Array, w: Array, positions: Array, members: Sequence[int], places: Array
) -> Array:
    """`model.landscapes.heights`."""
    pairs, found = np.zeros((len(places), 2)), np.empty((len(members), len(places)))
    pairs[:, : scenario.dimensions] = as_rows(places)
    part = extensions() if scenario.choice == "soft" else paper
    part.landscapes(candidate_arrays.records_for(scenario, positions, members), _table(x, w), pairs, found)
    return found


class CompiledSolver:
    name = "compiled"

    def __init__(self, scenario: Scenario, first: Stage, effort: Effort, observe: Observer | None, merge: bool) -> None:
        self.shares: Shares = shares
        self._first, self._effort, self._observe, self._merge = first, effort, observe, merge
        self._coupled = timeline.voters_feel_candidates(scenario)
        self._key = None if self._coupled else (timeline.voters_key(scenario), effort.tolerance, merge)
        # If every stage is in the cache, these are never needed.
        self._arrays: voter_arrays.Arrays | None = None
        self._voters: Voters | None = None
        self._first_weights: Array | None = None
        self._work_of_candidates = 0.0

    def _starting(self) -> voter_arrays.Arrays:
        return voter_arrays.starting(self._first, self._effort, merge=self._merge)

    @property
    def voters(self) -> Voters:
        return self._voters or self._starting().snapshot()

    def _show(self, steps: Steps) -> Piece | None:
        if not self._observe and self._first.scenario.collision != "stop":
            return None
        if self._first_weights is None and not (steps.rows == ON_LINE and self._merge):
            self._first_weights = steps.tables[: steps.offset[1] // steps.rows].copy()
        piece = _StoredPiece(steps, self._first_weights)
        if self._observe:
            self._observe(piece)
        return piece

    def _raise_any_failure(self, stage: Stage, status: int, time: float) -> None:
        if self._effort.stop[0]:
            raise Cancelled
        if status == STEP_TOO_LONG:
            raise step_too_long(stage.scenario, time)
        if status > STOPPED:
            raise not_converged(stage.scenario, time, self._effort, stalled=status == STALLED)

    def _new_steps(self, stage: Stage, running: list[int], race: Race | None) -> Iterator[Steps]:
        """The stage's steps, in blocks of a few megabytes."""
        arrays = self._arrays = self._arrays.copy() if self._arrays else self._starting()
        voter_arrays.begin_stage(arrays, stage, running)
        settings, stop = arrays.settings[0], self._effort.stop
        settings["most_work"] = self._effort.most_work
        peers = paper.peers if stage.scenario.dimensions == 1 else extensions().peers
        while settings["time"] < stage.end and settings["status"] != STOPPED:
            steps = arrays.empty_steps()
            if race:
                count = extensions().step_both(peers, arrays, steps, _equation(stage.scenario), race, stop)
            else:
                count = paper.step_voters(peers, arrays, steps, stop)
            self._raise_any_failure(stage, settings["status"], settings["time"])
            # Copies, so that what was not used is freed.
            tables, merged_into = steps.tables[: steps.offset[count]].copy(), steps.merged_into[:count].copy()
            yield Steps(steps.rows, steps.time[: count + 1], steps.offset, tables, steps.speed[:count], merged_into)
        self._voters = arrays.snapshot()

    def _steps(self, stage: Stage) -> Iterator[Steps]:
        """Of voters who do not feel the candidates."""
        key, dimensions = (self._key, stage.start), stage.scenario.dimensions
        if (known := voter_cache.find(dimensions, key)) and known.work <= self._effort.most_work:
            self._voters, self._arrays = known.voters, known.arrays
            yield from known.blocks
            return
        blocks, size = list[Steps](), 0
        for steps in self._new_steps(stage, [], None):
            size += _size(steps)
            blocks = [*blocks, steps] if size <= voter_cache.MOST_BYTES[dimensions] else []
            yield steps
        assert self._arrays
        arrays, work = self._arrays if stage.end < stage.scenario.duration else None, self._arrays.settings[0]["work"]
        self._voters = voter_cache.ending(key, self.voters)
        size += voter_cache.size_of_ending(self.voters) + sum(array.nbytes for array in arrays or ())
        voter_cache.keep(dimensions, key, voter_cache.Entry(blocks, self.voters, arrays, work, size))

    def advance(self, stage: Stage, candidates: Candidates, times: Array) -> tuple[Samples, list[float]]:
        race = candidate_arrays.begin_stage(stage, candidates, self._effort, times)
        now, piece = race.records[NOW], None
        now["work"] = self._work_of_candidates
        for steps in self._new_steps(stage, candidates.running, race) if self._coupled else self._steps(stage):
            if not self._coupled:
                paper.step_candidates(_equation(stage.scenario), race, steps, self._effort.stop)
                self._raise_any_failure(stage, now["status"], now["time"])
            piece = self._show(steps)
        if piece and now["status"] == STOPPED:
            x, w = piece.at(now["time"])
            self._voters = Voters(x, w, self.voters.reached)
        self._work_of_candidates = now["work"]
        return candidate_arrays.end_stage(race, candidates)
