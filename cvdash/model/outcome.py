"""How a run ends."""

import math
from copy import copy
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from cvdash.model import systems
from cvdash.model.clusters import Cluster
from cvdash.model.systems import Ballots, proportional
from cvdash.scenario import Scenario
from cvdash.scenario.fields import Point


class VoterSummary(NamedTuple):
    mean: Point
    variance: float
    clusters: list[Cluster]


def seats(scenario: Scenario, ballots: Ballots) -> list[int]:
    """Of every candidate, whether running or not."""
    won = proportional.seats(ballots.first_preferences, scenario.seats, scenario.hurdle, scenario.apportionment)
    return [won.get(k, 0) for k in range(len(scenario.candidates))]


class OtherCounts:
    """The winners under every system, and the seats. Most cells of a sweep never need them, so they wait to be read."""

    def __init__(self, scenario: Scenario, ballots: Ballots) -> None:
        self._pending: tuple[Scenario, Ballots] | None = scenario, ballots

    def read(self) -> tuple[dict[str, int | None], list[int]]:
        if pending := self._pending:
            scenario, ballots = pending
            winners = {name: systems.count(ballots, name).winner for name in systems.SYSTEMS}
            self._counted, self._pending = (winners, seats(scenario, ballots)), None
        return self._counted

    def __getstate__(self) -> dict[str, Any]:
        return {"_counted": self.read(), "_pending": None}


@dataclass(frozen=True)
class Final:
    """The end of a run. Candidates are in the scenario's order; `groups` lists their indices from the left.

    `winner` follows the scenario's `system`. One who is not `running` has the share 0, and is in no group.
    """

    time: float
    positions: list[Point]
    shares: list[float]
    turnout: float
    groups: list[list[int]]
    winner: int | None
    meets: int
    splits: int
    voter_mean: Point
    voter_variance: float
    clusters: list[Cluster]
    engine: str = field(default="", kw_only=True, compare=False)
    """Which engine made it: `plain` or `compiled`."""
    _others: OtherCounts | None = field(default=None, kw_only=True, compare=False, repr=False)

    def __repr__(self) -> str:
        positions, shares = (np.round(values, 3).tolist() for values in (self.positions, self.shares))
        return f"<Final at t = {self.time:g}: positions {positions}, shares {shares}, clusters: {len(self.clusters)}>"

    @property
    def winners(self) -> dict[str, int | None]:
        """The winner under each system, with the candidates at these same positions."""
        return dict(self._others.read()[0]) if self._others else {}

    @property
    def seats(self) -> list[int]:
        """Each candidate's seats under proportional representation, whatever the scenario's system."""
        return list(self._others.read()[1]) if self._others else []

    @property
    def running(self) -> list[bool]:
        return [any(k in group for group in self.groups) for k in range(len(self.positions))]

    def to_dict(self) -> dict[str, Any]:
        """The ending as it stands in a run's JSON, under `final`.

        Returns:
            Plain data, with a key for each attribute.

        >>> cvdash.simulate(cvdash.Scenario()).final.to_dict()["groups"]
        [[0], [1]]
        """
        return {
            **{each.name: getattr(self, each.name) for each in fields(self) if each.repr},
            "positions": [copy(position) for position in self.positions],
            "voter_mean": copy(self.voter_mean),
            "shares": list(self.shares),
            "groups": [list(group) for group in self.groups],
            "clusters": [{"position": copy(position), "weight": weight} for position, weight in self.clusters],
            "winners": self.winners,
            "seats": self.seats,
            "running": self.running,
        }


@dataclass(frozen=True, repr=False)
class SoftFinal(Final):
    """The end of a run under the soft choice, in which candidates have no order. Indices in `groups` rise."""

    motion: str
    """`settled`; `drifting`, if a candidate is still on the move; or `cycling`, if such a one keeps turning back."""


@dataclass(frozen=True, repr=False)
class PlaneFinal(SoftFinal):
    """The end of a run in the plane. Each position is a pair [x, y], and indices in `groups` rise.

    `motion` is `settled`; `drifting`, if a candidate is still on the move; or `cycling`, if they keep turning back.
    """


def distance(one: Point, other: Point) -> float:
    return float(abs(one - other)) if isinstance(one, float) else math.dist(one, other)


def farthest_move(one: Final, other: Final) -> float:
    """The most by which a candidate's position differs between two endings."""
    return max(map(distance, one.positions, other.positions), default=0.0)
