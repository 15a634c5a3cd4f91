"""How a run ends."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from cvdash.model import electorate
from cvdash.model.density import Cluster, clusters
from cvdash.model.jit import Array, Record
from cvdash.model.noise import walls
from cvdash.scenario import Scenario

SMALLEST_LEAD = 1e-4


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


def starting_spacing(scenario: Scenario) -> float:
    low, high = walls(scenario) if scenario.noise else electorate.interval(scenario.electorate)
    return (high - low) / scenario.particles


def of_voters(scenario: Scenario, x: Array, weight: Array) -> tuple[float, float, list[Cluster]]:
    # Plain sums, since a dot product would wake a pool of BLAS threads.
    mean = float(np.sum(weight * x))
    variance = float(np.sum(weight * (x - mean) ** 2))
    return mean, variance, clusters(x, weight, max(scenario.smoothing, starting_spacing(scenario)))


def of_race(race: Record, voters: tuple[float, float, list[Cluster]]) -> Final:
    count = int(race["count"])
    places, votes, together = race["position"].tolist(), race["share"].tolist(), race["seen_together"].tolist()
    positions, shares = [0.0] * count, [0.0] * count
    groups: list[list[int]] = []
    # Rounding can take a full turnout a hair over 1.
    excess = max(sum(votes[:count]) + 1e-15, 1.0)
    for k, who in enumerate(race["who"].tolist()[:count]):
        if k and together[k - 1]:
            groups[-1].append(who)
        else:
            groups.append([who])
        positions[who], shares[who] = places[k], votes[k] / excess
    best, second = [*sorted(shares, reverse=True), 0.0, 0.0][:2]
    winner = shares.index(best) if best - second >= SMALLEST_LEAD else None
    return Final(
        float(race["time"]),
        positions,
        shares,
        sum(shares),
        groups,
        winner,
        int(race["meets"]),
        int(race["splits"]),
        *voters,
    )
