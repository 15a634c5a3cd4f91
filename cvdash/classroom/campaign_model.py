"""The model's part in a campaign: the hidden voters, each round's count, and the robots' moves.

The rounds are spread evenly over the scenario's duration, from its start to its end.
"""

from random import SystemRandom
from typing import Any

import numpy as np
from pydantic import BaseModel

from cvdash.classroom.activity import Simulate
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.fields import MOST_BINS

PLACES = np.linspace(-1, 1, 41).round(2)
"""The voters are drawn at these places, and the class's own are counted to the nearest of them."""

_STILL_VOTERS: dict[str, Any] = {"open_mindedness": 0, "media": [], "noise": 0}
_LEFT_OUT = ("collision", "gradient", "time_step", "timeline", "primary")


class Secret(BaseModel):
    """What the class sees only after the last round."""

    electorate: list[float]
    """The voters' density at each of `PLACES`, at the end, as a fraction of its greatest."""
    medians: list[float]
    """By round."""
    model: list[list[float]]
    """By round, where the model's own candidates stand."""


def _random_scenario() -> Scenario:
    """Two unequal camps who all vote, so that the median is worth finding, and is not at 0."""
    chance = SystemRandom()
    side = chance.choice((-1, 1))
    larger = {"center": round(side * chance.uniform(0.3, 0.6), 2), "weight": 0.65}
    smaller = {"center": round(-side * chance.uniform(0.3, 0.6), 2), "weight": 0.35}
    return Scenario(loyalty=100, electorate={"shape": "camps", "camps": [larger, smaller]})


def scenario_for(given: Scenario | None, system: Any, size: int, drift: bool) -> Scenario:
    """The teacher's voters, before `size` candidates who are all alike, and who sway no one."""
    given = given or _random_scenario()
    if given.dimensions != 1:
        raise InputError("scenario", "A campaign is played on one issue, but this scenario has two.")
    fields = {name: value for name, value in given.to_dict().items() if name not in _LEFT_OUT}
    fields |= {"candidates": [{"start": start} for start in np.linspace(-0.9, 0.8, size).round(2).tolist()]}
    return Scenario.from_dict(fields if drift else fields | _STILL_VOTERS)


def _times(scenario: Scenario, rounds: int) -> list[float]:
    """A lone round is held at the end."""
    times: list[float] = np.linspace(scenario.duration, 0, rounds)[::-1].tolist()
    return times


def secret(scenario: Scenario, rounds: int, simulate: Simulate) -> Secret:
    run, times = simulate(scenario), _times(scenario, rounds)
    voters, medians = run.particles(times), []
    for x, w in zip(voters.positions, voters.weights, strict=True):
        order = np.argsort(x)
        medians.append(round(float(np.interp(0.5, np.cumsum(w[order]) - w[order] / 2, x[order])), 3))
    # Smoothed over the distance between two places, so that a narrow camp cannot fall between them.
    distances = (PLACES[:, None] - voters.positions[-1]) / (PLACES[1] - PLACES[0])
    density = np.exp(-(distances**2) / 2) @ voters.weights[-1]
    model = np.transpose([np.interp(times, run.time, path) for path in run.positions.T])
    return Secret(
        electorate=(density / max(density.max(), 1e-6)).round(3).tolist(),
        medians=medians,
        model=model.round(3).tolist(),
    )


class Election:
    """One round's voters, who are the same for every race."""

    def __init__(self, scenario: Scenario, round_: int, rounds: int, simulate: Simulate) -> None:
        self._scenario, self._rounds, self._simulate = scenario, rounds, simulate
        voters = simulate(scenario).particles([_times(scenario, rounds)[round_ - 1]])
        self._x, self._w = voters.positions[0], voters.weights[0]

    def _run(self, places: list[float], moving: list[bool]) -> Any:
        span = (max(self._x.min() - 0.01, -10), min(self._x.max() + 0.01, 10))
        weights, edges = np.histogram(self._x, MOST_BINS, span, weights=self._w)
        changes = {
            "electorate": {"shape": "histogram", "edges": edges.tolist(), "weights": weights.tolist()},
            "candidates": [{"start": place, "fixed": not moves} for place, moves in zip(places, moving, strict=True)],
            "duration": self._scenario.duration / self._rounds,
        }
        return self._simulate(Scenario.from_dict(self._scenario.to_dict() | _STILL_VOTERS | changes)).final

    def count(self, places: list[float]) -> tuple[list[float], int | None]:
        """The shares of one race, and its winner."""
        final = self._run(places, [False] * len(places))
        return final.shares, final.winner

    def after_robots_move(self, places: list[float], robots: list[bool]) -> list[float]:
        """They follow the model for the length of a round, while the voters and their rivals stand still."""
        if not any(robots):
            return list(places)
        moved: list[float] = np.clip(self._run(places, robots).positions, -1, 1).round(2).tolist()
        return moved
