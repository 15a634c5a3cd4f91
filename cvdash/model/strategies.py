"""What a candidate aims for under the soft choice: the direction u_k. Only `votes` is in the paper.

votes    u_k = ∇_k S_k
win      u_k = τ ∇_k ln W_k, where W_k is the chance of winning and τ the poll error
base     u_k = Σ_i w_i P_ik g_ik (X_i − C_k) / (S_k + 0.001)     Laver and Sergenti's aggregator
leader   u_k = Σ_j softmax(S/τ)_j (C_j − C_k)                    their predator
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cvdash.arrays import Array
from cvdash.model import systems
from cvdash.model.geometry import as_rows
from cvdash.model.soft_choice import Race
from cvdash.model.systems import chances
from cvdash.model.timeline import Stage
from cvdash.scenario import Scenario

SMALLEST_BASE = 0.001
"""It keeps a share, or a party's part of the electorate, from being divided by when it is almost 0."""
PARTY_SIDES = {"left": -1, "right": 1}

# Of the central difference for ∇ ln W, as a fraction of σ.
_NUDGE = 3e-4


class Contest(NamedTuple):
    """The race that some candidates have in mind: everyone's, or their party's primary."""

    contenders: list[int]
    """Those who have it in mind."""
    members: list[int]
    """Those who run in it."""
    w: Array
    system: str


def party_weights(scenario: Scenario, party: str, x: Array, w: Array) -> Array:
    """A party's voters are those on its side of 0, with a border as soft as the choice."""
    from scipy.special import expit

    own: Array = w * expit(PARTY_SIDES[party] * as_rows(x)[:, 0] / scenario.smoothing)
    return own / max(float(own.sum()), SMALLEST_BASE)


def contests(stage: Stage, x: Array, w: Array, running: Sequence[int]) -> Iterator[Contest]:
    scenario = stage.scenario
    parties = {k: scenario.candidates[k].party if stage.before_primary else None for k in running}
    for party in dict.fromkeys(parties.values()):
        contenders = [k for k in running if parties[k] == party]
        if party is None:
            yield Contest(contenders, list(running), w, scenario.system)
        else:
            yield Contest(contenders, contenders, party_weights(scenario, party, x, w), "plurality")


def log_chance_of_winning(scenario: Scenario, contest: Contest, x: Array, positions: Array, k: int) -> float:
    """ln W_k."""
    count, system = len(contest.members), systems.SYSTEMS[contest.system]
    if count == 1:
        return 0.0
    race, table = Race(scenario, x, contest.w, positions, contest.members), np.zeros((2**count, count))
    for subset in chances.subsets(count, system.sizes_of_races(count)):
        rows = [row for row in range(count) if chances.contains(subset, row)]
        table[subset, rows] = race.shares(rows)
    return float(system.log_chance(table, contest.members.index(k), scenario.poll_error))


def _toward_winning(scenario: Scenario, contest: Contest, x: Array, positions: Array, k: int) -> Array:
    step = _NUDGE * scenario.smoothing
    gradient = np.zeros(scenario.dimensions)
    for axis in range(scenario.dimensions):
        nudge = np.zeros_like(positions)
        as_rows(nudge)[k, axis] = step
        ahead, behind = (log_chance_of_winning(scenario, contest, x, positions + d, k) for d in (nudge, -nudge))
        gradient[axis] = (ahead - behind) / (2 * step)
    return scenario.poll_error * gradient


def aims(scenario: Scenario, contest: Contest, x: Array, positions: Array) -> Iterator[Array]:
    """u_k for each of the contenders."""
    race = Race(scenario, x, contest.w, positions, contest.members)
    gradients, points = race.gradients(), as_rows(positions)
    for k in contest.contenders:
        row, strategy = contest.members.index(k), scenario.candidates[k].strategy
        if strategy == "votes" or scenario.candidates[k].fixed:
            yield gradients[row]
        elif strategy == "win":
            yield _toward_winning(scenario, contest, x, positions, k)
        elif strategy == "base":
            yield race.sum_over_own_voters()[row] / (race.shares()[row] + SMALLEST_BASE)
        else:
            yield np.exp(chances.log_softmax(race.shares() / scenario.poll_error)) @ (
                points[contest.members] - points[k]
            )
