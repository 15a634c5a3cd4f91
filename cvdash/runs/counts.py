"""Counting a run's ballots at any time, under any electoral system."""

import itertools
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cvdash import display, engine
from cvdash.arrays import Array
from cvdash.model import candidates, outcome, systems, timeline
from cvdash.model.geometry import as_rows
from cvdash.model.median import median
from cvdash.model.systems import TIE, Ballots, condorcet
from cvdash.runs.run import Run, voters_of
from cvdash.scenario import InputError, Scenario, ScenarioError
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.errors import show
from cvdash.scenario.fields import Candidate, Point

if TYPE_CHECKING:
    from pandas import DataFrame


class Round(NamedTuple):
    """One round of a count. Lists have an entry for each candidate, which is None for one who is not in the round."""

    shares: list[float | None]
    """Of all voters. Under `borda` they are the scores, and under `condorcet` the worst margins."""
    gains: list[float | None]
    """Since the round before: the votes that were transferred from those who went out."""
    out: list[int]
    """Those who go no further."""
    tied: bool
    """Whether there was a tie: for the win, or for who goes on, which the order of the list then settled."""


@dataclass(frozen=True, repr=False)
class Count:
    """The result of `count`. Candidates are in the scenario's order."""

    system: str
    time: float
    names: list[str]
    running: list[bool]
    winner: int | None
    rounds: list[Round]
    tied: bool
    """Whether any round was."""
    shares: list[float]
    """The first preferences, as shares of all voters."""
    shares_of_votes_cast: list[float]
    head_to_head: list[list[float | None]]
    """Entry [k][j] is the share of all voters that k gets against j alone."""
    beats_all: int | None
    """The candidate who wins every such contest, if anyone does."""
    seats: list[int]
    """Under proportional representation, whatever `system` is."""
    seating: list[int]
    """The parties that have seats, from left to right. In the plane, that is by the first issue."""
    middle_seat: int | None
    """Whose it is. It is None if the middle falls between two parties."""
    winners: dict[str, int | None]
    """Under every system."""
    median_voter: Point

    def __repr__(self) -> str:
        result = "nobody wins" if self.winner is None else f"{self.names[self.winner]} wins"
        return f"<Count under {self.system} at t = {self.time:g}: {result}, rounds: {len(self.rounds)}>"

    def to_dict(self) -> dict[str, Any]:
        """The count as JSON.

        Returns:
            Plain data, with a key for each attribute.

        >>> cvdash.count(cvdash.simulate(cvdash.Scenario()), "runoff").to_dict()["rounds"][0]["tied"]
        False
        """
        return vars(self) | {"rounds": [each._asdict() for each in self.rounds]}

    def to_dataframe(self) -> "DataFrame":
        """The count as a table.

        Returns:
            A row for each candidate in each round that they are in. Rounds are counted from 1.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> list(cvdash.count(cvdash.simulate(cvdash.Scenario())).to_dataframe().columns)
        ['round', 'candidate', 'name', 'share', 'gain', 'out', 'tied', 'seats', 'winner']
        """
        return display.dataframe(self)


class Moment(NamedTuple):
    """A run at one time. `scenario` has the settings then in force, and `order` lists everyone from the left."""

    time: float
    scenario: Scenario
    x: Array
    w: Array
    positions: Array
    shares: list[float]
    order: list[int]
    running: list[bool]


def moment(run: Run, time: float | None) -> Moment:
    """By default at the end."""
    if not isinstance(run, Run):
        raise InputError("run", f"run is {show(run)}, but must be a Run. Make one with cvdash.simulate.")
    time = run.final.time if time is None else time
    if isinstance(time, bool) or not isinstance(time, Real) or not 0 <= time <= run.final.time:
        raise InputError("time", f"time is {show(time)}, but must be a number from 0 to {run.final.time:g}.")
    time, voters, row = float(time), voters_of(run), int(np.searchsorted(run.time, time))
    frames = run.positions, run.shares, run.order, run.running
    if run.time[row] != time:
        frames, row = voters.frames(np.array([time])), 0
    positions, shares, order, running = (each[row] for each in frames)
    ((x, w),) = voters.each(np.array([time]), lambda _, x, w: (x, w))
    scenario = timeline.stage_at(run.scenario, time).scenario
    return Moment(time, scenario, x, w, positions, shares.tolist(), order.tolist(), running.tolist())


def of_votes_cast(shares: list[float]) -> list[float]:
    """From shares of all voters. With no turnout they are all 0."""
    cast = sum(shares)
    return [share / cast if cast >= TIE else 0.0 for share in shares]


def _middle_seat(seating: list[int], seats: list[int]) -> int | None:
    chamber = [k for k in seating for _ in range(seats[k])]
    middle = chamber[(len(chamber) - 1) // 2 : len(chamber) // 2 + 1]
    return middle[0] if len(set(middle)) == 1 else None


def _rounds(counted: systems.Count, everyone: range) -> list[Round]:
    rounds = []
    for before, this in zip([None, *counted.rounds], counted.rounds, strict=False):
        gains = {k: score - before.scores[k] for k, score in this.scores.items()} if before else {}
        rounds.append(
            Round([this.scores.get(k) for k in everyone], [gains.get(k) for k in everyone], list(this.out), this.tied)
        )
    return rounds


def count(run: Run, system: str | None = None, time: float | None = None) -> Count:
    """Count the ballots, round by round. Voters are sincere, and the candidates stand where the run has them.

    Args:
        run: Whose voters and candidates to count.
        system: One of the values of the field `system`. By default, the run's own.
        time: By default, the end of the run.

    Returns:
        The `Count`: the winner, each round's shares and ties, the head-to-head contests, and the seats.

    Raises:
        InputError: For an unknown system, or a time outside the run.

    >>> three = [{"start": start, "fixed": True} for start in (-0.3, 0, 0.25)]
    >>> run = cvdash.simulate(cvdash.Scenario(open_mindedness=0, candidates=three))
    >>> cvdash.count(run, "instant_runoff").rounds[0].out, cvdash.count(run, "condorcet").winner
    ([1], 1)
    """
    now = moment(run, time)
    try:
        system = str(FIELDS["system"].spec.parse(now.scenario.system if system is None else system))
    except ValueError as error:
        raise ScenarioError("system", f"system {error}.") from None
    everyone = range(len(now.running))
    race = partial(engine.shares_function(run.engine), now.scenario, now.x, now.w, now.positions)
    ballots = Ballots(
        [k for k in now.order if now.running[k]], {k: now.shares[k] for k in everyone if now.running[k]}, race
    )
    counts = {name: systems.count(ballots, name) for name in systems.SYSTEMS}
    rounds, seats, cast = _rounds(counts[system], everyone), outcome.seats(now.scenario, ballots), sum(now.shares)
    pairs = {(k, j): ballots.head_to_head(k, j) for k, j in itertools.permutations(ballots.running, 2)}
    seating = sorted((k for k in now.order if seats[k]), key=lambda k: as_rows(now.positions)[k, 0])
    return Count(
        system=system,
        time=now.time,
        names=[candidate.name for candidate in now.scenario.candidates],
        running=now.running,
        winner=counts[system].winner,
        rounds=rounds,
        tied=any(each.tied for each in rounds),
        shares=now.shares,
        shares_of_votes_cast=of_votes_cast(now.shares),
        head_to_head=[[pairs.get((k, j)) for j in everyone] for k in everyone],
        beats_all=next((k for k, margin in condorcet.worst_margins(ballots).items() if min(margin, cast) >= TIE), None),
        seats=seats,
        seating=seating,
        middle_seat=_middle_seat(seating, seats),
        winners={name: counted.winner for name, counted in counts.items()},
        median_voter=median(now.x, now.w, now.scenario.smoothing),
    )


def shares(run: Run, positions: ArrayLike, time: float | None = None) -> list[float]:
    """What candidates at some places would get from a run's voters.

    Args:
        run: Whose voters, loyalty and choice to use.
        positions: A place for each candidate: a number on the line, and a pair in the plane. If there are as many as
            the run has candidates, they are those candidates, with their valences. All of them stand.
        time: By default, the end of the run.

    Returns:
        Each one's share of all voters, in the order of `positions`.

    Raises:
        InputError: For positions of the wrong shape, or a time outside the run.

    >>> run = cvdash.simulate(cvdash.Scenario(loyalty=100))
    >>> [round(share, 2) for share in cvdash.shares(run, [-0.5, 0.5], time=0)]
    [0.5, 0.5]
    """
    now = moment(run, time)
    try:
        places = np.array(positions, np.float64)
    except (TypeError, ValueError):
        places = np.array(np.nan)
    if places.shape == (0,):
        return []
    if places.ndim == 0 or places.shape[1:] != now.positions.shape[1:] or not (np.abs(places) <= 1e6).all():
        wanted = "numbers" if now.scenario.dimensions == 1 else "pairs [x, y]"
        raise InputError("positions", f"positions is {show(positions)}, but must be a list of {wanted}.")
    scenario, members = now.scenario, now.order
    if len(places) != len(members):
        members = list(range(len(places)))
        scenario = scenario.model_copy(update={"candidates": (Candidate(start=0),) * len(places)})
    # Those at one point keep their sides.
    members = sorted(members, key=lambda k: as_rows(places)[k, 0])
    found = dict(zip(members, candidates.shares(scenario, now.x, now.w, places, members).tolist(), strict=True))
    return [found[k] for k in range(len(places))]
