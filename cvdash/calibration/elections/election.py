"""An election: how the people at each point of a left–right scale voted, and where the parties stood on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.errors import show
from cvdash.scenario.specs import Text

ABSTAIN = "abstain"


class ElectionError(InputError):
    """A year, a table or a party's place that does not make an election."""


class Parameters(NamedTuple):
    loyalty: float
    smoothing: float


class Party(NamedTuple):
    column: str
    """Its heading in the table."""
    name: str
    """The candidate's name in a bundled election, and otherwise the heading again."""
    color: int
    """An index into the candidates' palette."""
    place: float = math.nan
    """On the table's own scale."""


def opinion_at(place: Any, points: Sequence[float]) -> Any:
    """The B points are the middles of equal bins across [−1, 1], so the m-th is at (2m − B − 1)/B."""
    m = 1 + (len(points) - 1) * (place - points[0]) / (points[-1] - points[0])
    return (2 * m - len(points) - 1) / len(points)


def bin_edges(count: int) -> Array:
    return np.linspace(-1, 1, count + 1)


def short(values: Any) -> Any:
    """Numbers as plain lists, with few enough digits for a readable link."""
    return (np.round(values, 6) + 0.0).tolist()


def in_full(value: float) -> str:
    """A number for a message: 1,200,000, and never 1.2e+06."""
    return f"{value:,.6f}".rstrip("0").removesuffix(".")


def climbing(party: Party, start: Any) -> dict[str, Any]:
    """The party as a scenario's candidate."""
    spec = FIELDS["candidates.*.name"].spec
    assert isinstance(spec, Text)
    return {"name": party.name[: spec.longest], "start": short(start), "opportunism": 1, "color": party.color}


@dataclass(frozen=True, eq=False)
class Election:
    points: tuple[float, ...]
    """The scale, rising in equal steps."""
    shares: Array
    """Of the electorate, at each point."""
    votes: Array
    """A row for each point, which sums to 1; a column for each party, and a last one for those who stayed at home."""
    parties: tuple[Party, ...]
    year: int | None = None
    """None for a user's table."""
    warnings: tuple[str, ...] = ()
    turnout: float | None = None
    """With `loyalty`, what the user gave for a table with no abstainers. The fit keeps to it."""
    loyalty: float | None = None

    @cached_property
    def voters_only(self) -> bool:
        """Whether nobody abstains, as in an exit poll. The `shares` are then of the voters."""
        return not self.votes[self.shares > 0, -1].any()

    @cached_property
    def opinions(self) -> Array:
        """The parties' places, on the model's axis."""
        return np.array([opinion_at(party.place, self.points) for party in self.parties])

    def _index_of(self, name: object) -> int:
        exact = [index for index, party in enumerate(self.parties) if name == party.column]
        folded = " ".join(str(name).split()).casefold()
        found = exact or [
            index
            for index, party in enumerate(self.parties)
            if folded in (party.column.casefold(), party.name.casefold())
        ]
        if not found:
            known = ", ".join(show(party.name) for party in self.parties)
            raise ElectionError("candidates", f"{show(name)} is not a party in this election, which has {known}.")
        return found[0]

    def with_places(self, places: Mapping[str, object]) -> Self:
        """A copy with these parties, named by heading or by candidate, moved. Every party must then have a place."""
        parties, low, high = list(self.parties), self.points[0], self.points[-1]
        scale = f"a number from {in_full(low)} to {in_full(high)}"
        moved = set()
        for name, place in places.items():
            index = self._index_of(name)
            whose = show(parties[index].name)
            if index in moved:
                raise ElectionError("candidates", f"{whose} has been given two places.")
            if isinstance(place, bool) or not isinstance(place, Real):
                raise ElectionError("candidates", f"The place of {whose} is {show(place)}, but must be {scale}.")
            if not low <= place <= high:  # type: ignore[operator]
                raise ElectionError("candidates", f"The place of {whose} is off the scale: {place} is not {scale}.")
            moved.add(index)
            parties[index] = parties[index]._replace(place=float(place))
        for party in parties:
            if math.isnan(party.place):
                raise ElectionError("candidates", f"{show(party.name)} has no place on the scale. Give it {scale}.")
        return replace(self, parties=tuple(parties))

    def scenario(self, parameters: Parameters) -> Scenario:
        """Voters who keep their opinions, and candidates who start where they stood and then climb."""
        edges = bin_edges(len(self.points))
        return Scenario(
            open_mindedness=0,
            **parameters._asdict(),
            electorate={"shape": "histogram", "edges": short(edges), "weights": short(self.shares)},
            candidates=[climbing(party, start) for party, start in zip(self.parties, self.opinions, strict=True)],
        )
