"""`cvdash.fit_election`, which joins the table reader to the elections' fitter. Neither knows of the other."""

import csv
import io
import math
import os
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeAlias

from cvdash.calibration.elections import Election, ElectionError, ElectionFit, bundled, procedure, search, table
from cvdash.scenario.errors import show
from cvdash.surveys import Limits, numerals
from cvdash.surveys.formats import Source
from cvdash.surveys.language.words import lean
from cvdash.surveys.options import DEFAULT_LIMITS
from cvdash.surveys.table import read_table

if TYPE_CHECKING:
    from pandas import DataFrame

Columns: TypeAlias = Mapping[str, Sequence[Any]]
Records: TypeAlias = Sequence[Mapping[str, Any]]


def _numbered(header: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[Sequence[str], Sequence[Sequence[str]]]:
    """Polls name their points in words alone, such as "Liberal". These get numbers, from 1 on the left."""
    leans = [None if re.search(r"\d", row[0]) else lean(row[0]) for row in rows]
    ranked = sorted({each for each in leans if each is not None})
    if len(ranked) < len(rows) or "position" in map(str.casefold, header[1:]):
        return header, rows
    return ["position", *header[1:]], [
        [f"{ranked.index(each or 0) + 1} {row[0]}", *row[1:]] for each, row in zip(leans, rows, strict=True)
    ]


def from_cells(header: Sequence[str], rows: Sequence[Sequence[str]], placed: Collection[str] = ()) -> Election:
    """The parties have no places yet."""
    header, numbered = _numbered(header, rows)
    found = table.election_in(header, numbered, lambda cells, whole: numerals.amounts(cells, whole=whole)[0], placed)
    if numbered is rows:
        return found
    note = f"The positions were numbered from the left: {', '.join(sorted(row[0] for row in numbered))}."
    return replace(found, warnings=(note, *found.warnings))


def as_places(candidates: Mapping[str, Any]) -> dict[str, Any]:
    """A place may be typed text. What is no number is left for `Election.with_places` to refuse."""
    read = {name: numerals.number(place.strip()) for name, place in candidates.items() if isinstance(place, str)}
    return {**candidates, **{name: place for name, place in read.items() if place is not None}}


def _as_number(value: object) -> float:
    """NaN for what is neither a number nor the text of one."""
    number = numerals.number(value.strip()) if isinstance(value, str) else value
    return float(number) if isinstance(number, Real) and not isinstance(number, bool) else math.nan


def with_given(election: Election, turnout: object = None, loyalty: object = None) -> Election:
    """A table with no abstainers needs one of the two. Either may be typed text, and a turnout a percentage."""
    if turnout is not None and loyalty is not None:
        raise ElectionError("turnout", "Give a turnout or a loyalty, but not both: each follows from the other.")
    if loyalty is not None:
        least, most = search.LEAST.loyalty, search.MOST.loyalty
        if not least <= (number := _as_number(loyalty)) <= most:
            raise ElectionError("loyalty", f"The loyalty is {show(loyalty)}, but must be from {least:g} to {most:g}.")
        return replace(election, loyalty=number)
    if turnout is not None:
        if not election.voters_only:
            raise ElectionError("turnout", "This election has its own abstainers, so it needs no turnout.")
        number = _as_number(turnout)
        if not 0 < number <= 100:
            raise ElectionError(
                "turnout", f"The turnout is {show(turnout)}, but must be over 0 and at most 100%, such as 0.65 or 65%."
            )
        return replace(election, turnout=number / 100 if number > 1 or "%" in str(turnout) else number)
    if election.voters_only:
        raise ElectionError(
            "turnout",
            "Nobody in the table abstains: it has no column 'abstain', or only zeros there. "
            "Without abstainers, loyalty cannot be fitted. Give either --turnout, such as 65%, or --loyalty.",
        )
    return election


def _year_in(source: object) -> int | None:
    if isinstance(source, Integral) and not isinstance(source, bool):
        return int(source)
    is_year = isinstance(source, str) and len(source) <= 4 and source.isdecimal() and not os.path.isfile(source)
    return int(str(source)) if is_year else None


def _as_file(source: Any) -> Any:
    """A table in memory is written out, so that it is read by the same rules as a file."""
    if hasattr(source, "to_csv"):
        return io.StringIO(source.to_csv(index=any(source.index.names)))
    if isinstance(source, Mapping):
        are_lists = all(isinstance(each, Collection) and not isinstance(each, str) for each in source.values())
        if not are_lists or len(set(map(len, source.values()))) > 1:
            raise ElectionError("table", "The table's columns must be lists of one length.")
        source = [dict(zip(source, row, strict=True)) for row in zip(*source.values(), strict=True)]
    if not isinstance(source, list | tuple):
        return source
    if not all(isinstance(row, Mapping) for row in source):
        raise ElectionError("table", "Each of the table's rows must be a dictionary, from heading to value.")
    text = io.StringIO()
    writer = csv.DictWriter(text, list({heading: None for row in source for heading in row}))
    writer.writeheader()
    writer.writerows(source)
    return io.StringIO(text.getvalue())


def fit_election(
    year_or_table: "int | Source | Columns | Records | DataFrame",
    candidates: Mapping[str, float] | None = None,
    *,
    turnout: float | None = None,
    loyalty: float | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> ElectionFit:
    """Find the loyalty and smoothing with which the model best matches how people voted in one election.

    Args:
        year_or_table: The year of a US presidential election, from 1972 to 2020. Or a table with a row for each point
            of a left–right scale, and the columns `position`, `share` or `count`, one for each party, `abstain` and
            perhaps `other`: a path, bytes, an open file, a DataFrame, a dictionary of columns or a list of rows.
        candidates: Each party's place on the table's own scale, by its heading. With a year, it moves the candidates
            whom it names.
        turnout: For a table with no abstainers, such as an exit poll, the share of the electorate that voted. Only the
            smoothing is then fitted, with the loyalty that gives this turnout.
        loyalty: Instead of a turnout, a loyalty to keep while the smoothing is fitted.
        sheet: Which sheet of a workbook to read.
        encoding: The file's encoding, if it is not found by itself.
        separator: A text file's separator, likewise.
        limits: How large a file may be.

    Returns:
        The fitted parameters, the errors, and a `scenario` in which the candidates start to climb.

    Raises:
        ElectionError: For a year that is not bundled, a row that is over 2% from adding up, a table with no abstainers
            and no turnout or loyalty, or a party with no place or with one off the scale.
        SurveyError: For a file that cannot be read.

    >>> cvdash.fit_election(1992)
    <ElectionFit 1992: loyalty 0.722, smoothing 0.518, error 0.113>
    >>> votes = {"position": [0, 1, 2], "count": [300, 500, 200],
    ...          "Red": [210, 175, 20], "Blue": [30, 225, 140], "abstain": [60, 100, 40]}
    >>> cvdash.fit_election(votes, {"Red": 0.4, "Blue": 1.5}).error_held_out is None
    True
    """
    if not isinstance(candidates, Mapping | None):
        raise ElectionError("candidates", f"candidates is {show(candidates)}, but must map each party to its place.")
    places = as_places(candidates or {})
    if (year := _year_in(year_or_table)) is not None:
        if not places and turnout is None and loyalty is None:
            return procedure.shipped(year)
        return procedure.fit(with_given(bundled.election(year).with_places(places), turnout, loyalty))
    cells = read_table(_as_file(year_or_table), sheet=sheet, encoding=encoding, separator=separator, limits=limits)
    election = with_given(from_cells(cells.header, cells.rows, places), turnout, loyalty).with_places(places)
    return procedure.fit(replace(election, warnings=(*cells.warnings, *election.warnings)))
