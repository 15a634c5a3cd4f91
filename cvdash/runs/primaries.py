"""Each party's own race: the shares in it, and whether it ends in a tie."""

import math

import numpy as np

from cvdash import engine
from cvdash.arrays import Array
from cvdash.model import strategies, timeline
from cvdash.model.systems.ballots import nearly_highest
from cvdash.runs.run import Run, voters_of


def shares(run: Run) -> Array | None:
    """A row for each frame before the primaries: each candidate's share in the race that they have in mind."""
    scenario, shares_among = run.scenario, engine.shares_function(run.engine)
    if not scenario.primary or not any(candidate.party for candidate in scenario.candidates):
        return None
    early = [stage for stage in timeline.stages(scenario) if stage.before_primary]
    times = run.time[run.time < scenario.primary] if scenario.primary < scenario.duration else run.time
    found = run.shares[: len(times)].copy()

    def read(row: int, x: Array, w: Array) -> None:
        stage = next(stage for stage in reversed(early) if stage.start <= times[row])
        for contest in strategies.contests(stage, x, w, np.flatnonzero(run.running[row]).tolist()):
            members = contest.members
            if scenario.candidates[contest.contenders[0]].party:
                found[row, members] = shares_among(stage.scenario, x, contest.w, run.positions[row], members)

    voters_of(run).each(times, read)
    return found


def _positions_at(run: Run, time: float) -> Array:
    """Between two frames, the candidates must be solved again."""
    row = int(np.abs(run.time - time).argmin())
    if math.isclose(run.time[row], time):
        return np.array(run.positions[row])
    return np.array(voters_of(run).frames(np.array([time])).positions[0])


def is_tied(run: Run, members: list[int]) -> bool:
    """Whether only the order of the list decided the primary between these candidates, who are of one party."""
    day, party = run.scenario.primary or 0.0, run.scenario.candidates[members[0]].party or ""
    scenario = timeline.stage_at(run.scenario, day).scenario
    ((x, w),) = voters_of(run).each(np.array([day]), lambda _, x, w: (x, w))
    own = strategies.party_weights(scenario, party, x, w)
    found = engine.shares_function(run.engine)(scenario, x, own, _positions_at(run, day), members)
    return len(nearly_highest(dict(zip(members, found, strict=True)))) > 1
