"""The US presidential elections that come with the package. Show them with their credit and caveats."""

import csv
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from statistics import fmean
from typing import NamedTuple

import numpy as np

from cvdash.calibration.elections.election import ABSTAIN, Election, ElectionError, Party
from cvdash.scenario.errors import show

CREDIT = (
    "Votes and placements are from the American National Election Studies (electionstudies.org), which bears no "
    "responsibility for these analyses or interpretations. They were tabulated from the R package anesr, not from the "
    "collectors’ own files. Official results come through the R package socviz and the MIT Election Data and Science "
    "Lab."
)
MAIN_PARTIES = ("dem", "rep")
PARTY_NAMES = {"dem": "Democratic", "rep": "Republican", "third": "Third candidate"}
# Of the candidates' palette: its blue, its nearest to red, and its green.
COLORS = {"dem": 0, "rep": 1, "third": 2}


class Official(NamedTuple):
    shares: dict[str, float]
    """Of the votes cast, by party."""
    turnout: float


@cache
def _table(name: str) -> list[dict[str, str]]:
    return list(csv.DictReader((files(__package__) / "tables" / f"{name}.csv").read_text("utf-8").splitlines()))


def rows_of(name: str, year: int) -> list[dict[str, str]]:
    """One year of a bundled table, whose first column is the year."""
    return [row for row in _table(name) if next(iter(row.values())) == str(year)]


@cache
def years() -> tuple[int, ...]:
    return tuple(int(row["year"]) for row in _table("results"))


@cache
def election(year: int) -> Election:
    if year not in years():
        raise ElectionError(
            "year",
            f"There is no election for {show(year)}. The bundled ones are every four years "
            f"from {years()[0]} to {years()[-1]}.",
        )
    rows = rows_of("anes_votes", year)
    parties = tuple(
        Party(row["party"], row["candidate"], COLORS[row["party"]], float(row["mean"]))
        for row in rows_of("anes_candidates", year)
    )
    columns = [*(party.column for party in parties), ABSTAIN]
    votes = np.array([[float(row[column]) for column in columns] for row in rows])
    points, shares = (np.array([float(row[column]) for row in rows]) for column in ("position", "share"))
    return Election(tuple(points.tolist()), shares / shares.sum(), votes / votes.sum(1, keepdims=True), parties, year)


def neighbour(year: int | None, step: int) -> Election | None:
    """The election before (−1) or after (1), if there is one."""
    index = years().index(year) + step if year else -1
    return election(years()[index]) if 0 <= index < len(years()) else None


def official(year: int) -> Official:
    (row,) = rows_of("results", year)
    shares = {party.column: float(row[f"official_{party.column}"]) for party in election(year).parties}
    return Official(shares, float(row["official_turnout"]))


def of_two(shares: Iterable[float]) -> float:
    """The Democrat's part of the two main parties' vote. They are the first two in every bundled election."""
    democrat, republican, *_ = shares
    return float(democrat / (democrat + republican))


def _reported_turnout(year: int) -> float:
    return sum(float(row["share"]) * (1 - float(row[ABSTAIN])) for row in rows_of("anes_votes", year))


@cache
def caveats() -> tuple[str, ...]:
    excess = fmean(_reported_turnout(year) - official(year).turnout for year in years())
    unplaced = [float(row["unplaced_share"]) for row in _table("results")]
    preliminary = election(2020)
    return (
        "These are the votes that people said they cast. The turnout that they report is, on average, "
        f"{100 * excess:.0f} points above the official figure.",
        f"Those who did not place themselves on the scale are left out: from {min(unplaced):.0%} to "
        f"{max(unplaced):.0%} of the people asked, depending on the year.",
        "The weights for 2020 are the study’s preliminary ones. They give Biden 58% of the two-party vote "
        f"({of_two(preliminary.shares @ preliminary.votes):.0%} among those on the scale); officially he had "
        f"{of_two(official(2020).shares.values()):.0%}.",
        "Each year’s question on the vote was recoded, and the recoding was not checked against published tables.",
    )
