"""What fitting an election gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import TYPE_CHECKING, Any, NamedTuple

from cvdash import display
from cvdash.calibration.elections import bundled, search, votes
from cvdash.calibration.elections.election import ABSTAIN, Election, Parameters
from cvdash.scenario import Scenario
from cvdash.version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

NOTHING_TO_HOLD_OUT = (
    "A single table leaves nothing to hold out. The error is measured on the votes that were fitted, "
    "so it flatters the model."
)


def notes_on(election: Election, fitted: Parameters) -> Iterator[str]:
    """What a reader of the fit should know."""
    yield from election.warnings
    for name in search.at_limits(election, fitted):
        least, most = getattr(search.LEAST, name), getattr(search.MOST, name)
        yield (
            f"The {name} is at the end of the range that was searched, {least:g} to {most:g}, "
            "so a better fit may lie beyond it."
        )
    if election.voters_only:
        yield (
            "The table has only voters, so the error is a share of the voters, and those who stayed at home come "
            f"from the model. With a loyalty of {fitted.loyalty:.3g}, its turnout is "
            f"{votes.turnout(election, fitted):.0%}."
        )
    if not election.year:
        yield NOTHING_TO_HOLD_OUT


def vote_rows(election: Election, parameters: Parameters) -> Iterator[list[object]]:
    """A row for each choice at each point of the scale. `seen` and `model` are fractions of the people there."""
    yield ["year", "position", "share", "choice", "name", "place", "seen", "model"]
    choices = [*((party.column, party.name, party.place) for party in election.parties), (ABSTAIN, None, None)]
    model = votes.modelled(election, *parameters).tolist()
    for row, (point, share) in enumerate(zip(election.points, election.shares.tolist(), strict=True)):
        for choice, seen, said in zip(choices, election.votes[row].tolist(), model[row], strict=True):
            yield [election.year, point, share, *choice, seen, said]


@dataclass(frozen=True, repr=False)
class ElectionFit:
    """The model at the loyalty and smoothing that best match one election. `cvdash.fit_election` makes it.

    Every error is the share of the electorate that is put in the wrong column; or of the voters, for a table with
    no abstainers.

    >>> result = cvdash.fit_election(2000)
    >>> round(result.error, 2), round(result.error_held_out, 2), round(result.error_previous, 2)
    (0.09, 0.09, 0.12)
    """

    election: Election
    parameters: Parameters
    at_default_smoothing: Parameters
    """The best loyalty when the smoothing is left at the paper's."""
    held_out: Parameters | None
    """The best for all the other bundled elections together; None for a user's table."""

    def __repr__(self) -> str:
        which = self.year or f"of {len(self.election.parties)} parties"
        return (
            f"<ElectionFit {which}: loyalty {self.loyalty:.3g}, smoothing {self.smoothing:.3g}, error {self.error:.3f}>"
        )

    @property
    def year(self) -> int | None:
        """None for a user's table."""
        return self.election.year

    @property
    def loyalty(self) -> float:
        """The fitted γ."""
        return self.parameters.loyalty

    @property
    def smoothing(self) -> float:
        """The fitted σ: how loosely a self-placement tells where a voter stands."""
        return self.parameters.smoothing

    @cached_property
    def error(self) -> float:
        """At the fitted loyalty and smoothing."""
        return votes.error(self.election, self.parameters)

    @cached_property
    def error_at_default_smoothing(self) -> float:
        """With the paper's smoothing, and the best loyalty for it."""
        return votes.error(self.election, self.at_default_smoothing)

    @cached_property
    def error_held_out(self) -> float | None:
        """At the parameters that fit the other elections; None for a user's table."""
        return votes.error(self.election, self.held_out) if self.held_out else None

    @cached_property
    def error_previous(self) -> float | None:
        """Of "the same as last time"; None if there is no previous election."""
        previous = bundled.neighbour(self.year, -1)
        return votes.error_of_repeating(previous, self.election) if previous else None

    @cached_property
    def gradients(self) -> list[float]:
        """For each party, how fast its share would grow by moving right, on the model's axis."""
        found: list[float] = votes.gradients(self.election, self.parameters).tolist()
        return found

    @cached_property
    def next_moves(self) -> list[float | None]:
        """How far right each main party's next candidate stood, on the model's axis; otherwise None."""
        moves: list[float | None] = [None] * len(self.election.parties)
        if following := bundled.neighbour(self.year, 1):
            main = len(bundled.MAIN_PARTIES)
            moves[:main] = (following.opinions[:main] - self.election.opinions[:main]).tolist()
        return moves

    @property
    def scenario(self) -> Scenario:
        """The election as a run, in which the voters keep their opinions and the candidates start to climb."""
        return votes.with_abstainers(self.election, self.parameters).scenario(self.parameters)

    @property
    def notes(self) -> list[str]:
        """What a reader of the result should know."""
        return list(notes_on(self.election, self.parameters))

    def _entry(self) -> dict[str, Any]:
        election = self.election
        model = votes.modelled(election, *self.parameters)
        seen_totals, model_totals = (election.shares @ election.votes).tolist(), (election.shares @ model).tolist()
        official = bundled.official(self.year) if self.year else None
        candidates = [
            {
                "party": party.column,
                "name": party.name,
                "place": party.place,
                "position": float(election.opinions[index]),
                "share_seen": seen_totals[index],
                "share_model": model_totals[index],
                "official": official and official.shares[party.column],
                "gradient": self.gradients[index],
                "next_move": self.next_moves[index],
            }
            for index, party in enumerate(election.parties)
        ]
        return {
            **{name: getattr(self, name) for name in SUMMARY},
            "link": self.scenario.to_link(),
            "held_out": self.held_out and self.held_out._asdict(),
            "candidates": candidates,
            "official_turnout": official and official.turnout,
            "points": list(election.points),
            "shares": election.shares.tolist(),
            "seen": election.votes.tolist(),
            "model": model.tolist(),
            "notes": self.notes,
        }

    def to_dict(self) -> dict[str, Any]:
        """The result as `cvdash election --format json` prints it.

        Returns:
            Plain data. Its list `elections` has this one entry.

        >>> cvdash.fit_election(1972).to_dict()["elections"][0]["error_previous"] is None
        True
        """
        return as_dict([self])

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash election --format csv`.

        Returns:
            A row for each choice at each point of the scale, with the fraction `seen` and that in the `model`.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> cvdash.fit_election(2000).to_dataframe()["choice"].unique().tolist()
        ['dem', 'rep', 'abstain']
        """
        return display.dataframe(self)

    def plot(self) -> "Figure":
        """Draw the electorate and the candidates and, under them, the votes at each point beside the model's.

        Returns:
            A Plotly figure.

        >>> [trace.name for trace in cvdash.fit_election(2000).plot().data if trace.showlegend]
        ['Gore', 'Bush', 'Stay at home']
        """
        return display.figure(self)


SUMMARY = ("year", "loyalty", "smoothing", "error", "error_at_default_smoothing", "error_held_out", "error_previous")


class Overall(NamedTuple):
    """Means and counts over the bundled elections. Held-out errors count where there is a previous one to compare."""

    error: float
    error_at_default_smoothing: float
    error_held_out: float
    error_previous: float
    compared: int
    better_than_previous: list[int | None]
    """The years in which the model, held out, beats "the same as last time"."""
    moves: int
    moves_predicted: int
    """How often a main party's next candidate went the way of its gradient."""


def overall(fits: Sequence[ElectionFit]) -> Overall:
    pairs = {
        fit.year: (fit.error_held_out, fit.error_previous)
        for fit in fits
        if fit.error_held_out is not None and fit.error_previous is not None
    }
    agree = [
        gradient * move > 0
        for fit in fits
        for gradient, move in zip(fit.gradients, fit.next_moves, strict=True)
        if move is not None
    ]
    return Overall(
        error=fmean(fit.error for fit in fits),
        error_at_default_smoothing=fmean(fit.error_at_default_smoothing for fit in fits),
        error_held_out=fmean(model for model, _ in pairs.values()),
        error_previous=fmean(previous for _, previous in pairs.values()),
        compared=len(pairs),
        better_than_previous=[year for year, (model, previous) in pairs.items() if model < previous],
        moves=len(agree),
        moves_predicted=sum(agree),
    )


def as_dict(fits: list[ElectionFit]) -> dict[str, Any]:
    """Of one election, or of all the bundled ones."""
    is_bundled = fits[0].year is not None
    return {
        "cvdash": __version__,
        "elections": [fit._entry() for fit in fits],
        "overall": overall(fits)._asdict() if len(fits) > 1 else None,
        "credit": bundled.CREDIT if is_bundled else None,
        "caveats": list(bundled.caveats()) if is_bundled else [],
    }


def summary_rows(fits: list[ElectionFit]) -> Iterator[list[object]]:
    """A row for each bundled election."""
    by_party = [f"{party}_{what}" for party in bundled.MAIN_PARTIES for what in ("place", "gradient", "next_move")]
    yield [*SUMMARY, *by_party]
    for fit in fits:
        each = zip(bundled.MAIN_PARTIES, fit.election.parties, fit.gradients, fit.next_moves, strict=False)
        paths = [value for _, party, gradient, move in each for value in (party.place, gradient, move)]
        yield [*(getattr(fit, name) for name in SUMMARY), *paths]
