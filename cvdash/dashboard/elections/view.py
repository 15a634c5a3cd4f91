"""What the page is showing: an election, its fit, and whatever the user has moved since."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field
from typing_extensions import TypedDict

from cvdash.calibration.elections import Election, Parameters, bundled, procedure, search, votes
from cvdash.calibration.from_votes import as_places, from_cells, with_given
from cvdash.dashboard.page import Address
from cvdash.scenario import InputError, links
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.errors import show
from cvdash.server.service import service
from cvdash.surveys import numerals

OWN = "own"
"""In the menu of years, the user's table."""
_USUAL_MOST_LOYALTY = 3.0


class Dial(NamedTuple):
    """One of the page's sliders."""

    label: str
    least: float
    most: float
    step: float
    rest: float
    """The fitted value, or where voters placed the candidate."""


class Stored(TypedDict):
    """A `View`, as the browser keeps it."""

    year: int | None
    table: Mapping[str, Any] | None
    fitted: Annotated[list[float], Field(min_length=len(search.LEAST), max_length=len(search.LEAST))]


def election_in(table: Mapping[str, Any]) -> Election:
    """The user's table, which only their browser keeps: its `header` and `rows`, the parties' `places`, and any
    turnout or loyalty that was `given`."""
    election = from_cells(table["header"], table["rows"]).with_places(as_places(table["places"]))
    return with_given(election, table["given"].get("turnout"), table["given"].get("loyalty"))


@dataclass(frozen=True)
class View:
    election: Election
    fitted: Parameters
    table: Mapping[str, Any] | None = None
    changes: Mapping[str, float] = field(default_factory=dict)
    """The values of the dials that have been moved."""

    @classmethod
    def of_year(cls, year: int) -> Self:
        fit = procedure.shipped(year)
        return cls(fit.election, fit.parameters)

    @classmethod
    def of_table(cls, table: Mapping[str, Any]) -> Self:
        election = election_in(table)
        return cls(election, service().pools.slow.run(partial(search.best, [election])), table)

    def stored(self) -> Stored:
        """For the browser to keep and send back, so that moving a slider needs no fitting."""
        return {"year": self.election.year, "table": self.table, "fitted": list(self.fitted)}

    @classmethod
    def from_stored(cls, stored: Stored) -> Self:
        election = election_in(stored["table"]) if stored["table"] else bundled.election(stored["year"] or 0)
        limited = zip(stored["fitted"], search.LEAST, search.MOST, strict=True)
        return cls(
            election, Parameters(*(min(most, max(least, value)) for value, least, most in limited)), stored["table"]
        )

    @cached_property
    def dials(self) -> dict[str, Dial]:
        """By name: the two parameters, and then each party."""
        election, (loyalty, smoothing) = self.election, self.fitted
        low, high = election.points[0], election.points[-1]
        labels = {name: FIELDS[name].spec.label for name in Parameters._fields}
        most_loyalty = min(max(_USUAL_MOST_LOYALTY, round(2 * loyalty)), search.MOST.loyalty)
        return {
            "loyalty": Dial(labels["loyalty"], search.LEAST.loyalty, most_loyalty, 0.01, loyalty),
            "smoothing": Dial(labels["smoothing"], search.LEAST.smoothing, search.MOST.smoothing, 0.01, smoothing),
            **{
                party.column if election.year else f"party{index}": Dial(
                    party.name, low, high, (election.points[1] - low) / 20, party.place
                )
                for index, party in enumerate(election.parties)
            },
        }

    def with_values(self, values: Mapping[str, str]) -> Self:
        """With these dials set, from the text of a link or a slider."""
        changes = dict(self.changes)
        for name, text in values.items():
            if name not in self.dials:
                raise InputError(name, f"This election has no setting {show(name)}.")
            dial, value = self.dials[name], numerals.number(text)
            if value is None or not dial.least - 1e-9 <= value <= dial.most + 1e-9:
                raise InputError(
                    name, f"{dial.label} is {show(text)}, but must be a number from {dial.least:g} to {dial.most:g}."
                )
            changes[name] = min(max(value, dial.least), dial.most)
        moved = {name: value for name, value in changes.items() if value != self.dials[name].rest}
        return type(self)(self.election, self.fitted, self.table, moved)

    def value(self, name: str) -> float:
        return self.changes.get(name, self.dials[name].rest)

    @property
    def parameters(self) -> Parameters:
        return Parameters(*map(self.value, Parameters._fields))

    def with_moves(self, election: Election) -> Election:
        """With the candidates where the user has put them."""
        places = map(self.value, list(self.dials)[len(Parameters._fields) :])
        return election.with_places(dict(zip((party.column for party in election.parties), places, strict=True)))

    @cached_property
    def moved(self) -> Election:
        return self.with_moves(self.election)

    @cached_property
    def whole(self) -> Election:
        """The election with its abstainers, even if the table has none."""
        return votes.with_abstainers(self.election, self.parameters)

    def settings(self) -> dict[str, str]:
        """The view as the keys of a link. A user's table is never in one."""
        if not self.election.year:
            return {}
        changes = {links.ELECTION + name: links.spell(value) for name, value in self.changes.items()}
        return {"year": str(self.election.year), **changes}


def names_a_view(address: Address) -> bool:
    return any(pair.startswith(("year=", links.ELECTION)) for pair in address.query.split("&"))


def from_address(address: Address) -> tuple[View, str]:
    """As much of the link's view as can be used, and a notice about the rest."""
    problems, year = [], bundled.years()[-1]
    try:
        settings = links.settings_in(address.query)
    except InputError as error:
        settings, problems = {}, [error.message]
    asked = settings.get("year", "").strip() or str(year)
    if asked in map(str, bundled.years()):
        year = int(asked)
    else:
        settings, problems = {}, [f"There is no election for {show(asked)}, so this is {year}."]
    view = View.of_year(year)
    for key, text in settings.items():
        if key.startswith(links.ELECTION):
            try:
                view = view.with_values({key.removeprefix(links.ELECTION): text})
            except InputError as error:
                problems.append(error.message)
    return view, " ".join(["Part of the link was not used.", *problems[:3]]) if problems else ""
