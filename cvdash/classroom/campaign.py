"""The campaign game of Hotelling and Downs: students are candidates, in small races before one hidden electorate."""

import json
import math
from collections.abc import Iterator
from random import Random, SystemRandom
from typing import Any, Literal, Self, cast

import numpy as np
from pydantic import BaseModel, Field

from cvdash.classroom import campaign_model, values
from cvdash.classroom.activity import Activity, Records, Row, Simulate
from cvdash.classroom.campaign_model import PLACES, Secret
from cvdash.classroom.errors import ConflictError
from cvdash.classroom.store import Transaction
from cvdash.scenario import Scenario
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.specs import Choice, Number, Switch

SIZE = Number("", "", low=2, high=5, whole=True)
ROUNDS = Number("", "", low=1, high=20, whole=True)
SYSTEMS = dict(cast("Choice", FIELDS["system"].spec).options)
"""Each electoral system's name on the pages."""
DEFAULTS = {"size": 2, "rounds": 5, "drift": False}

# In the order of the charts' palette.
_COLORS = ("Blue", "Orange", "Green", "Pink", "Gold")
_ANIMALS = (
    *("Otter", "Heron", "Lynx", "Badger", "Falcon", "Panda", "Koala", "Tiger", "Dolphin", "Raven"),
    *("Bison", "Gecko", "Puffin", "Zebra", "Lemur", "Moose", "Crane", "Turtle", "Wombat", "Jaguar"),
)


class Outcome(BaseModel):
    """One round of one race. The lists are by seat."""

    places: list[float]
    shares: list[float]
    winner: int | None
    robots: list[bool]


class Race(BaseModel):
    number: int
    robots: list[bool]
    places: list[float]
    """Where each candidate last stood. Someone who misses a round stays there."""
    chosen: dict[int, float] = {}
    """By seat, the answers to a round that has closed but has not been counted yet."""
    rounds: list[Outcome] = []

    def name(self, seat: int) -> str:
        lap, animal = divmod(self.number, len(_ANIMALS))
        return f"{_COLORS[seat]} {_ANIMALS[animal]}" + (f" {lap + 1}" if lap else "")


class Campaign(Activity):
    """Each race is a record of its own, and so is each member's seat, so that a poll reads only one of each."""

    kind: Literal["campaign"] = "campaign"
    size: int
    rounds: int
    drift: bool
    system: str
    link: str
    secret: Secret
    races: int = 0
    places: list[list[int]] = Field(default_factory=list)
    """By round, how many students stood nearest to each of `PLACES`."""

    @classmethod
    def from_settings(cls, settings: dict[str, Any], simulate: Simulate) -> Self:
        values.check_keys("body", settings, ("kind", "scenario", "system", *DEFAULTS))
        given = DEFAULTS | settings
        size, rounds = values.parse("size", given["size"], SIZE), values.parse("rounds", given["rounds"], ROUNDS)
        drift = values.parse("drift", given["drift"], Switch("", ""))
        scenario = campaign_model.scenario_for(values.scenario(given.get("scenario")), given.get("system"), size, drift)
        secret = campaign_model.secret(scenario, rounds, simulate)
        return cls(
            size=size, rounds=rounds, drift=drift, link=values.link(scenario), secret=secret, system=scenario.system
        )

    @property
    def scenario(self) -> Scenario:
        return values.from_link(self.link)

    def race_record(self, number: int | str) -> str:
        return f"race:{self.id}:{number}"

    def _all_races(self, records: Records) -> list[Race]:
        return sorted(map(Race.model_validate_json, records(self.race_record("")).values()), key=lambda r: r.number)

    def _save(self, changes: Transaction, race: Race) -> None:
        changes.write(self.race_record(race.number), race.model_dump_json())

    def seat(self, changes: Transaction, members: list[str]) -> None:
        chance = SystemRandom()
        chance.shuffle(members)
        self.races = max(math.ceil(len(members) / self.size), 1)
        for index, member in enumerate(members):
            changes.write(f"seat:{member}", json.dumps(divmod(index, self.size)))
        for number in range(self.races):
            robots = [number * self.size + seat >= len(members) for seat in range(self.size)]
            places = [round(chance.uniform(-1, 1), 2) for _ in robots]
            self._save(changes, Race(number=number, robots=robots, places=places))

    def seat_latecomer(self, changes: Transaction, member: str) -> None:
        """Only the last race can have robots."""
        race = Race.model_validate_json(changes.read([self.race_record(self.races - 1)])[0] or "")
        if self.phase != "finished" and any(race.robots):
            seat = race.robots.index(True)
            race.robots[seat] = False
            changes.write(f"seat:{member}", json.dumps([race.number, seat]))
            self._save(changes, race)

    def describe(self) -> dict[str, Any]:
        return self.model_dump(include={"size", "rounds", "drift", "system", "races"})

    def results(self) -> dict[str, Any] | None:
        if not self.places:
            return None
        shown = {"places": PLACES.tolist(), "counts": self.places}
        if self.phase != "finished":
            return shown
        return shown | {"scenario": self.scenario.to_dict(), **self.secret.model_dump()}

    def rows(self, records: Records) -> Iterator[Row]:
        for race in self._all_races(records):
            for number, outcome in enumerate(race.rounds, 1):
                median = self.secret.medians[number - 1] if self.phase == "finished" else None
                for seat, place in enumerate(outcome.places):
                    yield {
                        "round": number,
                        "race": race.number + 1,
                        "name": race.name(seat),
                        "robot": outcome.robots[seat],
                        "x": place,
                        "share": outcome.shares[seat],
                        "won": seat == outcome.winner,
                        "median": median,
                    }

    def parse_answer(self, value: Any) -> Any:
        return values.parse("value", value, values.POSITION)

    def simulated_answer(self, chance: Random) -> Any:
        """Simulated students learn nothing. They only imitate a class that closes in on the median."""
        guess = chance.gauss(self.secret.medians[self.round - 1], 0.6 / self.round)
        return round(min(max(guess, -1), 1), 2)

    def close(self, changes: Transaction, answers: dict[str, Any]) -> None:
        races, seats = self._all_races(changes.scan), changes.scan("seat:")
        for member, place in answers.items():
            number, seat = json.loads(seats[f"seat:{member}"])
            races[number].chosen[seat] = place
        for race in races:
            self._save(changes, race)
        changes.remove(*(f"answer:{member}" for member in answers))

    def compute(self, records: Records, simulate: Simulate) -> list[Outcome]:
        election = campaign_model.Election(self.scenario, self.round, self.rounds, simulate)
        outcomes = []
        for race in self._all_races(records):
            # Robots, like students, see only where their rivals stood before.
            moved = election.after_robots_move(race.places, race.robots)
            places = [race.chosen.get(seat, place) for seat, place in enumerate(moved)]
            shares, winner = election.count(places)
            outcomes.append(Outcome(places=places, shares=shares, winner=winner, robots=race.robots))
        return outcomes

    def publish(self, changes: Transaction, computed: list[Outcome]) -> None:
        counts = [0] * len(PLACES)
        for race, outcome in zip(self._all_races(changes.scan), computed, strict=True):
            race.places, race.chosen = outcome.places, {}
            race.rounds.append(outcome)
            self._save(changes, race)
            for place, robot in zip(outcome.places, outcome.robots, strict=True):
                counts[np.abs(PLACES - place).argmin()] += not robot
        self.places.append(counts)
        if self.round == self.rounds:
            self.phase = "finished"
        else:
            self.phase, self.round, self.answers = "open", self.round + 1, 0

    def finish(self) -> None:
        if not self.places:
            raise ConflictError("Play at least one round before you finish the campaign.")
        self.phase = "finished"
