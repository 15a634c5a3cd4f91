"""How a run ends."""

from dataclasses import dataclass
from typing import Any, NamedTuple

SMALLEST_LEAD = 1e-4
SMALLEST_CLUSTER = 0.005


class Cluster(NamedTuple):
    position: float
    weight: float


class VoterSummary(NamedTuple):
    mean: float
    variance: float
    clusters: list[Cluster]


@dataclass(frozen=True)
class Final:
    """The end of a run. Candidates are in the scenario's order; `groups` lists their indices from the left."""

    time: float
    positions: list[float]
    shares: list[float]
    turnout: float
    groups: list[list[int]]
    winner: int | None
    meets: int
    splits: int
    voter_mean: float
    voter_variance: float
    clusters: list[Cluster]

    def to_dict(self) -> dict[str, Any]:
        return {
            **vars(self),
            "positions": list(self.positions),
            "shares": list(self.shares),
            "groups": [list(group) for group in self.groups],
            "clusters": [cluster._asdict() for cluster in self.clusters],
        }


def shares_and_winner(computed: list[float]) -> tuple[list[float], int | None]:
    # Rounding can take a full turnout a hair over 1.
    excess = max(sum(computed) + 1e-15, 1.0)
    shares = [share / excess for share in computed]
    best, second = [*sorted(shares, reverse=True), 0.0, 0.0][:2]
    return shares, shares.index(best) if best - second >= SMALLEST_LEAD else None
