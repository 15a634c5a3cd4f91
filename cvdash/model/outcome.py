"""How a run ends."""

import math
from copy import copy
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cvdash.scenario import InputError
from cvdash.scenario.fields import Point

SMALLEST_LEAD = 1e-4
SMALLEST_CLUSTER = 0.005


class SimulationError(InputError):
    """A valid scenario that could not be followed to its end. The message says what to change."""


class Cluster(NamedTuple):
    """A camp of voters: its mean opinion, and its share of the electorate."""

    position: Point
    weight: float


class VoterSummary(NamedTuple):
    mean: Point
    variance: float
    clusters: list[Cluster]


@dataclass(frozen=True)
class Final:
    """The end of a run. Candidates are in the scenario's order; `groups` lists their indices from the left."""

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

    def __repr__(self) -> str:
        positions, shares = (np.round(values, 3).tolist() for values in (self.positions, self.shares))
        return f"<Final at t = {self.time:g}: positions {positions}, shares {shares}, clusters: {len(self.clusters)}>"

    def to_dict(self) -> dict[str, Any]:
        """The ending as it stands in a run's JSON, under `final`.

        Returns:
            Plain data, with a key for each attribute.

        >>> cvdash.simulate(cvdash.Scenario()).final.to_dict()["groups"]
        [[0], [1]]
        """
        return {
            **vars(self),
            "positions": [copy(position) for position in self.positions],
            "voter_mean": copy(self.voter_mean),
            "shares": list(self.shares),
            "groups": [list(group) for group in self.groups],
            "clusters": [{"position": copy(position), "weight": weight} for position, weight in self.clusters],
        }


@dataclass(frozen=True, repr=False)
class PlaneFinal(Final):
    """The end of a run in the plane. Each position is a pair [x, y], and indices in `groups` rise."""

    motion: str
    """`settled`; `drifting`, if a candidate is still on the move; or `cycling`, if such a one keeps turning back."""


def distance(one: Point, other: Point) -> float:
    return float(abs(one - other)) if isinstance(one, float) else math.dist(one, other)


def farthest_move(one: Final, other: Final) -> float:
    """The most by which a candidate's position differs between two endings."""
    return max(map(distance, one.positions, other.positions), default=0.0)


def shares_and_winner(computed: list[float]) -> tuple[list[float], int | None]:
    # Rounding can take a full turnout a hair over 1.
    excess = max(sum(computed) + 1e-15, 1.0)
    shares = [share / excess for share in computed]
    best, second = [*sorted(shares, reverse=True), 0.0, 0.0][:2]
    return shares, shares.index(best) if best - second >= SMALLEST_LEAD else None
