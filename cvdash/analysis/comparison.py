"""One scenario under each electoral system: with candidates who stand still, and with candidates who play to win."""

from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from cvdash import engine
from cvdash.model import systems, timeline
from cvdash.model.campaign import Frames, Solution, Voters
from cvdash.model.effort import Effort
from cvdash.model.median import median
from cvdash.model.outcome import Final, distance
from cvdash.model.systems.ballots import TIE, Ballots, nearly_highest
from cvdash.scenario import Scenario
from cvdash.scenario.combinations import NEAREST_ONLY
from cvdash.scenario.fields import Candidate, Point

_USUAL = Scenario()
_USUAL_CANDIDATE = Candidate(start=0)
_FRAMES = 41


def gap(final: Final) -> float:
    """The greatest distance between two who are running."""
    places = [place for place, running in zip(final.positions, final.running, strict=True) if running]
    return max((distance(*pair) for pair in combinations(places, 2)), default=0.0)


def standing_still(scenario: Scenario, system: str) -> Scenario:
    """The voters still move, and are counted at the end."""
    still = {"candidates.*.fixed": True, "candidates.*.strategy": _USUAL_CANDIDATE.strategy}
    return scenario.with_changes({"system": system, "collision": _USUAL.collision} | still)


def nobody_moves(scenario: Scenario) -> bool:
    if any(change.path.endswith(".opportunism") and change.value for change in scenario.timeline):
        return all(candidate.fixed for candidate in scenario.candidates)
    return all(candidate.fixed or not candidate.opportunism for candidate in scenario.candidates)


def playing_to_win(scenario: Scenario, system: str) -> Scenario:
    """That needs the soft choice. Those who hold their ground go on doing so, unless everybody does."""
    changes: dict[str, Any] = {"system": system, "choice": "soft", "candidates.*.strategy": "win"}
    changes |= {name: getattr(_USUAL, name) for name in NEAREST_ONLY}
    for k, candidate in enumerate(scenario.candidates if nobody_moves(scenario) else ()):
        changes[f"candidates.{k}.fixed"] = False
        changes[f"candidates.{k}.opportunism"] = candidate.opportunism or _USUAL_CANDIDATE.opportunism
    return scenario.with_changes(changes)


class Campaign(NamedTuple):
    scenario: Scenario
    final: Final
    frames: Frames
    """Their times rise with the square of their number, since candidates move most at the start."""
    voters: Voters
    """At the end, as is the median."""
    median_voter: Point
    leaders: list[int]
    """The winner, or those who tie for the win."""

    @property
    def distance_from_median(self) -> float:
        """Of the farthest of the leaders."""
        return max((distance(self.final.positions[k], self.median_voter) for k in self.leaders), default=0.0)


def _leaders(scenario: Scenario, solution: Solution) -> list[int]:
    final, voters, candidates = solution.final, solution.voters, solution.candidates
    if final.winner is not None or final.turnout < TIE:
        return [] if final.winner is None else [final.winner]
    settings = timeline.stage_at(scenario, final.time).scenario
    race = partial(engine.shares_function(final.engine), settings, voters.x, voters.w, candidates.positions)
    ballots = Ballots(candidates.running, {k: final.shares[k] for k in sorted(candidates.running)}, race)
    return nearly_highest(systems.count(ballots, scenario.system).rounds[-1].scores)


def campaign(scenario: Scenario, effort: Effort) -> Campaign:
    solution = engine.solve(scenario, effort, scenario.duration * np.linspace(0, 1, _FRAMES) ** 2)
    assert solution.frames
    middle = median(solution.voters.x, solution.voters.w, scenario.smoothing)
    return Campaign(scenario, solution.final, solution.frames, solution.voters, middle, _leaders(scenario, solution))
