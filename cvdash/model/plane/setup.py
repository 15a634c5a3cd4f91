"""What `engine` asks of the plane: the arrays that the time loop needs, the cost of a run, and how it ended.

It imports every module that implements a function of `space`, so that the time loop can find them.
"""

import numpy as np

from cvdash.model.forces.peers_in_plane import KNOWN
from cvdash.model.history import History
from cvdash.model.jit import Record
from cvdash.model.outcome import PlaneFinal, VoterSummary, shares_and_winner
from cvdash.model.plane import candidates, electorate, jacobian, recording, steps, voters, work  # noqa: F401
from cvdash.model.plane.density import clusters
from cvdash.model.plane.interpolant import VoterState, in_use
from cvdash.scenario import Scenario

CANDIDATES, WORK = candidates.CANDIDATES, candidates.WORK
NO_RECORDING = recording.blank(np.zeros(0), 0)
voters_of, batch_of, starting_spacing, estimated_work = voters.of, candidates.of, electorate.spacing, work.estimate

# One or two turns may be part of a long way to a resting place.
_TURNS_OF_A_CYCLE = 3


def unit_costs(_scenario: Scenario) -> tuple[float, float]:
    """Costs fall as particles merge, so the plane counts its steps and evaluations in milliseconds as it goes."""
    return 1.0, 1.0


def history_of(ended: voters.Voters) -> History | None:
    peers = ended.forces.peers
    written: History = peers.history[: peers.counters[KNOWN]].copy()
    return written


def summary(scenario: Scenario, ended: voters.Voters) -> VoterSummary:
    points, weight = in_use(ended.state)
    mean = np.sum(weight * points, axis=1)
    variance = float(np.sum(weight * (points - mean[:, None]) ** 2))
    width = max(scenario.smoothing, electorate.spacing(scenario))
    return VoterSummary(mean.tolist(), variance, clusters(points, weight, width))


def _groups(together: list[list[bool]]) -> list[list[int]]:
    """The chains of candidates who have met and not split, in the order of their first members."""
    first = list(range(len(together)))
    for k, row in enumerate(together):
        for rival in range(k + 1, len(row)):
            if row[rival]:
                low, high = sorted((first[k], first[rival]))
                first = [low if each == high else each for each in first]
    return [[k for k, each in enumerate(first) if each == leader] for leader in sorted(set(first))]


def _motion(ended: Record, count: int) -> str:
    travel, turns = (ended[name][: 2 * count].reshape(2, count) for name in ("late_travel", "turns"))
    moving = np.hypot(*travel) > steps.NOTICEABLE * ended["smoothing"]
    return "cycling" if (moving & (turns >= _TURNS_OF_A_CYCLE)).any() else "drifting" if moving.any() else "settled"


def final(ended: Record, summary: VoterSummary) -> PlaneFinal:
    count = int(ended["count"])
    positions = ended["position"][: 2 * count].reshape(2, count).T.tolist()
    shares, winner = shares_and_winner(ended["share"][:count].tolist())
    groups = _groups(ended["together"][:count, :count].tolist())
    time, meets, splits = float(ended["time"]), int(ended["meets"]), int(ended["splits"])
    return PlaneFinal(
        time, positions, shares, sum(shares), groups, winner, meets, splits, *summary, _motion(ended, count)
    )


def distance_between(scenario: Scenario, one: VoterState, other: VoterState) -> float:
    """How far the mean voter would have to move, to turn one ending of the scenario into the other."""
    _, weight = electorate.particles(scenario.electorate, electorate.side(scenario))
    here, there = (in_use(state)[0][:, state.merged_into] for state in (one, other))
    return float(np.sum(weight * np.hypot(*(here - there))))
