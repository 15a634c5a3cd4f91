"""A whole run, stage by stage. Who is in the race, and how the run ends, are decided here for both engines."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from cvdash.arrays import Array, Indices, Mask
from cvdash.model import electorate, noise, strategies, systems
from cvdash.model.clusters import clusters
from cvdash.model.density import Grid
from cvdash.model.events import Candidates
from cvdash.model.outcome import Final, OtherCounts, PlaneFinal, SoftFinal, VoterSummary
from cvdash.model.soft_choice import Race
from cvdash.model.systems.ballots import Ballots, nearly_highest
from cvdash.model.timeline import Stage, stages
from cvdash.scenario import Scenario

Shares = Callable[[Scenario, Array, Array, Array, Sequence[int]], Array]
"""`candidates.shares`, or an engine's own version of it."""

_NO_TIMES = np.zeros(0)


def starting_spacing(scenario: Scenario) -> float:
    if not scenario.noise:
        return electorate.spacing(scenario)
    low, high = noise.walls(scenario)
    return (high - low) / scenario.particles


@dataclass(eq=False)
class Voters:
    """The voters at one moment. In the plane, an engine may have merged particles that have come together."""

    x: Array
    w: Array
    reached: Array
    """The least and the greatest opinion so far, as a row for each axis."""
    merged_into: Indices | slice = field(default_factory=lambda: slice(None))
    """For each particle that the run began with, the one that it is now part of."""
    _summary: VoterSummary | None = None

    def summary(self, scenario: Scenario) -> VoterSummary:
        if self._summary is None:
            # Plain sums, since a dot product would wake a pool of BLAS threads.
            mean = (self.w * self.x.T).sum(axis=-1)
            variance = float((self.w * ((self.x - mean) ** 2).T).sum())
            width = max(scenario.smoothing, starting_spacing(scenario))
            self._summary = VoterSummary(mean.tolist(), variance, clusters(self.x, self.w, width))
        return self._summary


class Piece:
    """The voters over a part of the run. `at(t)` gives their x and w, in which particles may have been merged."""

    has_particles = True

    def __init__(self, start: float, end: float, at: Callable[[float], tuple[Array, Array]], nbytes: int) -> None:
        self.start, self.end, self.at, self.nbytes = start, end, at, nbytes

    def particles(self, time: float) -> tuple[Array, Array]:
        """Every particle that the run began with, if this piece `has_particles`."""
        return self.at(time)

    def densities(self, times: Array, grid: Grid, out: Array) -> None:
        """On the line: fill in a row for each time."""
        for row, time in enumerate(times):
            out[row] = grid.density(*self.at(time))


Observer = Callable[[Piece], object]


class Samples(NamedTuple):
    """Those who are running, at some times: a row for each time, listed as `Candidates.running` then was."""

    running: Indices
    positions: Array
    shares: Array


class Solver(Protocol):
    """What an engine provides, for one run."""

    name: str
    shares: Shares

    @property
    def voters(self) -> Voters:
        """At the end of the last stage, or else at the start."""

    def advance(self, stage: Stage, candidates: Candidates, times: Array) -> tuple[Samples, list[float]]:
        """Take the voters and the candidates through the stage. Returns their `Samples`, and their last shares."""


class Frames(NamedTuple):
    """Every candidate, at some times. See `Run` for the shapes."""

    positions: Array
    shares: Array
    order: Indices
    running: Mask


class Solution(NamedTuple):
    final: Final
    candidates: Candidates
    voters: Voters
    frames: Frames | None


def _losers_of_primaries(scenario: Scenario, voters: Voters, candidates: Candidates) -> list[int]:
    """The largest share among a party's own voters stays in the race; in a tie, the earliest in the list."""
    losers = []
    for party in strategies.PARTY_SIDES:
        if members := [k for k in candidates.running if scenario.candidates[k].party == party]:
            w = strategies.party_weights(scenario, party, voters.x, voters.w)
            shares = Race(scenario, voters.x, w, candidates.positions, members).shares()
            nominee = nearly_highest(dict(zip(members, shares.tolist(), strict=True)))[0]
            losers += [k for k in members if k != nominee]
    return sorted(losers)


def _enter_and_leave(stage: Stage, solver: Solver, candidates: Candidates) -> None:
    listed = stage.scenario.candidates
    leaving = [k for k in candidates.running if listed[k].leaves == stage.start]
    entering = [k for k, candidate in enumerate(listed) if candidate.enters == stage.start]
    if leaving or entering:
        candidates.change_race(leaving, entering)
    if stage.scenario.primary == stage.start:
        candidates.change_race(_losers_of_primaries(stage.scenario, solver.voters, candidates), [])


def _frames(candidates: Candidates, samples: Samples) -> Frames:
    """Those who are not running keep their place, have no share, and come last in `order`."""
    (rows, runners), count = samples.running.shape, len(candidates.positions)
    positions, shares = np.repeat(candidates.positions[None], rows, axis=0), np.zeros((rows, count))
    where = np.arange(rows)[:, None], samples.running
    positions[where], shares[where] = samples.positions, samples.shares
    order, running = np.empty((rows, count), np.int64), np.zeros((rows, count), np.bool_)
    order[:, :runners], order[:, runners:] = samples.running, [k for k in range(count) if k not in candidates.running]
    running[:, candidates.running] = True
    # Rounding can take a full turnout a hair over 1.
    return Frames(positions, shares / np.maximum(shares.sum(axis=1, keepdims=True) + 1e-15, 1), order, running)


def _final(scenario: Scenario, solver: Solver, candidates: Candidates, last_shares: list[float]) -> Final:
    voters, excess = solver.voters, max(sum(last_shares) + 1e-15, 1.0)
    first = {k: share / excess for k, share in sorted(zip(candidates.running, last_shares, strict=True))}
    ballots = Ballots(
        candidates.running, first, partial(solver.shares, scenario, voters.x, voters.w, candidates.positions)
    )
    shares = [first.get(k, 0.0) for k in range(len(scenario.candidates))]
    winner, others = systems.count(ballots, scenario.system).winner, OtherCounts(scenario, ballots)
    race = candidates.positions.tolist(), shares, sum(shares), candidates.groups(), winner
    ending = candidates.time, *race, candidates.meets, candidates.splits, *voters.summary(scenario)
    if scenario.choice == "nearest":
        return Final(*ending, engine=solver.name, _others=others)
    return (SoftFinal if scenario.dimensions == 1 else PlaneFinal)(
        *ending, candidates.motion(), engine=solver.name, _others=others
    )


def solve(scenario: Scenario, make_solver: Callable[[Stage], Solver], times: Array = _NO_TIMES) -> Solution:
    """With frames at the rising `times`. A frame at the time of a change shows the run just after it."""
    all_stages, candidates, parts = stages(scenario), Candidates(scenario), []
    solver = make_solver(all_stages[0])
    for stage in all_stages:
        _enter_and_leave(stage, solver, candidates)
        within = times[(times >= stage.start) & (times <= stage.end)] if len(times) else times
        samples, last_shares = solver.advance(stage, candidates, within)
        is_last = stage is all_stages[-1] or candidates.stopped
        if len(within):
            kept = len(within) - int(within[-1] == stage.end and not is_last)
            parts.append([rows[:kept] for rows in _frames(candidates, samples)])
        if is_last:
            break
    frames = Frames(*map(np.concatenate, zip(*parts, strict=True))) if parts else None
    return Solution(_final(stage.scenario, solver, candidates, last_shares), candidates, solver.voters, frames)
