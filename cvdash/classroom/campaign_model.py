"""The model's part in a campaign: the hidden voters, each round's count, and the robots' moves.

The rounds are spread evenly over the scenario's duration, from its start to its end.
"""

from functools import partial
from random import SystemRandom
from typing import Any

import numpy as np
from pydantic import BaseModel

from cvdash.classroom.activity import Simulate
from cvdash.model import candidates, systems
from cvdash.model.median import median
from cvdash.model.systems.ballots import Ballots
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
    # The starts are a little lopsided, so that no symmetry holds the model's candidates in place.
    fields["candidates"] = [{"start": start} for start in np.linspace(-0.9, 0.8, size).round(2).tolist()]
    fields |= {"choice": "soft", "system": given.system if system in (None, "") else system}
    return Scenario.from_dict(fields if drift else fields | _STILL_VOTERS)


def _times(scenario: Scenario, rounds: int) -> list[float]:
    """A lone round is held at the end."""
    times: list[float] = np.linspace(scenario.duration, 0, rounds)[::-1].tolist()
    return times


def secret(scenario: Scenario, rounds: int, simulate: Simulate) -> Secret:
    run, times = simulate(scenario), _times(scenario, rounds)
    voters = run.particles(times)
    medians = [
        round(median(x, w, scenario.smoothing), 3) for x, w in zip(voters.positions, voters.weights, strict=True)
    ]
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

    def count(self, places: list[float]) -> tuple[list[float], int | None]:
        """The first preferences in one race, and its winner."""
        race = partial(candidates.shares, self._scenario, self._x, self._w, np.array(places))
        seats = range(len(places))
        shares: list[float] = race(seats).tolist()
        counted = systems.count(Ballots(seats, dict(enumerate(shares)), race), self._scenario.system)
        return shares, counted.winner

    def after_robots_move(self, places: list[float], robots: list[bool]) -> list[float]:
        """They follow the model for the length of a round, while the voters and their rivals stand still."""
        if not any(robots):
            return places
        # A run starts from an electorate, so this round's voters are given to it as a fine histogram.
        span = np.clip([self._x.min() - 0.01, self._x.max() + 0.01], -10, 10)
        weights, edges = np.histogram(self._x.clip(*span), MOST_BINS, tuple(span), weights=self._w)
        changes = {
            "electorate": {"shape": "histogram", "edges": edges.tolist(), "weights": weights.tolist()},
            "sample": None,
            "candidates": [{"start": place, "fixed": not robot} for place, robot in zip(places, robots, strict=True)],
            "duration": self._scenario.duration / self._rounds,
        }
        ends = self._simulate(Scenario.from_dict(self._scenario.to_dict() | _STILL_VOTERS | changes)).final.positions
        return np.where(robots, np.clip(ends, -1, 1).round(2), places).tolist()  # type: ignore[no-any-return]
