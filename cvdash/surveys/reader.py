"""`read_survey`: from a file to histograms, asking wherever the file can be read in several ways."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys import formats, options, roles, tally
from cvdash.surveys.bundled import DATASETS
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.layout import hands, typed, wide
from cvdash.surveys.layout.sheet import TOTALS, Sheet, called, only_one, sheets_of
from cvdash.surveys.options import DEFAULT_LIMITS, NONE, Limits
from cvdash.surveys.roles import Roles, placement, wave_column
from cvdash.surveys.roles.columns import find
from cvdash.surveys.scale import answers
from cvdash.surveys.survey import Survey

_ORDINARY_REASONS = ("empty", "non-answer", TOTALS)


def _pick_sheet(sheets: list[Sheet], column: str | None) -> Sheet:
    if len(sheets) == 1:
        return sheets[0]
    likely = [sheet for sheet in sheets if column and find(sheet, column)]
    return only_one(
        sheets, likely or [sheet for sheet in sheets if roles.holds_answers(sheet) or wide.lengthened(sheet)]
    )


def _meanings(sheet: Sheet, chosen: Roles) -> Mapping[str, str]:
    """The answers' value labels, or in a table the words beside its positions."""
    beside = find(sheet, "label") if chosen.tally else None
    if beside is None or beside is chosen.answer:
        return chosen.answer.meanings
    last = max(beside.index, chosen.answer.index)
    return {row[chosen.answer.index]: row[beside.index] for row in sheet.sample if len(row) > last}


def _names(chosen: Roles) -> dict[str, Any]:
    others = {"weight": chosen.weight, "wave": chosen.wave, "count": chosen.tally}
    return {"column": chosen.answer.name} | {role: each.name if each else None for role, each in others.items()}


def _count(
    table: Sheet, names: Mapping[str, str | None], given: answers.Corrections, found: dict[str, Any], notes: list[str]
) -> dict[str, Any]:
    """The remaining fields of a `Survey`. The columns' roles go into `found` at once, for any question to carry."""
    chosen, basis = roles.choose(table, names, notes)
    found |= _names(chosen)
    needed = [each for each in dict.fromkeys(chosen) if each]
    columns, dropped = table.read(needed, notes, chosen.answer)
    coded = dict(zip(needed, columns, strict=True))
    if names["count"] is None:
        roles.check_counts(table, chosen, coded, notes, pooled=names["wave"] == NONE)
    if names["wave"] is None and chosen.wave and not chosen.tally:
        wave_column.check(chosen.wave, coded[chosen.wave], notes)
    figures = {
        each: tally.amounts(each, coded[each], notes, tallied=each is not chosen.weight)
        for each in dict.fromkeys((chosen.weight, chosen.tally, chosen.respondents))
        if each
    }
    cells, rows = coded[chosen.answer]
    # A table lists its whole scale, so each of its rows is as good as a large sample.
    takers = np.bincount(rows) * (MOST_BINS if chosen.tally else 1)
    distinct = list(zip(cells, takers.tolist(), strict=True))
    given = given._replace(as_listed=bool(table.hands and chosen.tally))
    reading = answers.interpret(chosen.answer, distinct, _meanings(table, chosen), given, notes)
    lone = len(table.columns) == 1 and not table.header_is_certain
    if lone and reading.labels and placement.may_be_an_answer(chosen.answer):
        notes.append(f"{show(chosen.answer.name)} was taken for a heading. If it is an answer, add it to --order.")
    counted = tally.add_up(chosen, coded, figures, reading, dropped, notes, hands=bool(table.hands))
    if odd := sum(rows for reason, rows in dropped.items() if not reason.startswith(_ORDINARY_REASONS)):
        notes.append(f"{odd:,} of {counted['rows']:,} rows were dropped for reasons other than a non-answer.")
    return counted | {"scale": reading.scale, "reverse": reading.reverse, "basis": reading.basis | basis}


def read_survey(
    source: formats.Source,
    *,
    column: str | None = None,
    weight: str | None = None,
    wave: str | None = None,
    count: str | None = None,
    scale: str | Sequence[float] | None = None,
    reverse: bool | None = None,
    missing: str | Sequence[str | float] | None = None,
    order: str | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Survey:
    """Read the left–right answers in a survey file, as a histogram for each wave.

    Every keyword that is left as None is worked out from the file.

    Args:
        source: A path, bytes, an open file, or a bundled table's name: "gss", "anes" or "pew". The file may be CSV or
            other text, Excel, Stata, SPSS, SAS, R, Parquet or Feather, and may be zipped or compressed.
        column: The column of answers.
        weight: The column of weights, or "none".
        wave: The column of years or waves, or "none".
        count: In a table, the column of counts or shares; or "none".
        scale: Its ends, as "0:10" or (0, 10). Answers outside it are dropped.
        reverse: Whether high answers are the left.
        missing: Codes or words that mean no answer.
        order: Answers in words, from left to right. Any others are dropped.
        sheet: A workbook's sheet, an archive's table or an R object.
        encoding: Of the file's text, such as "cp1250".
        separator: Of a text file's cells, such as ";".
        limits: How large the file may be, and how long it may take to unpack.

    Returns:
        The `Survey`. Its `basis` says on what evidence it was read, and its `warnings` list what was only assumed.

    Raises:
        SurveyQuestion: Where two sensible readings remain. Its `field` is the keyword that settles it.
        SurveyError: For what cannot be read within `limits`.

    >>> survey = cvdash.read_survey(b"ideology\\n1\\n2\\n2\\n3\\n", scale="1:3")
    >>> survey.weights
    [0.25, 0.5, 0.25]
    """
    options.check_types(
        reverse,
        column=column,
        weight=weight,
        wave=wave,
        count=count,
        sheet=sheet,
        encoding=encoding,
        separator=separator,
    )
    dataset = DATASETS.get(source) if isinstance(source, str) else None
    given = answers.Corrections(
        options.checked_scale(scale),
        False if dataset and reverse is None else reverse,
        options.checked_answers("missing", missing),
        options.checked_answers("order", order),
    )
    names = {"column": column, "weight": weight, "wave": wave, "count": count}
    notes: list[str] = []
    several = any(name not in (None, NONE) for name in names.values())
    typed_list = partial(typed.grid_of, notes=notes, columns_named=several, counted=count != NONE)
    opener = formats.Opener(limits, sheet, encoding, separator, typed_list, notes)
    grids = opener.grids(dataset.contents() if dataset else source)
    if separator is None:
        grids = hands.in_workbook(grids, notes, counted=count != NONE)
    sheets = sheets_of(grids, given.order or ())
    found: dict[str, Any] = {"sheets": opener.choices([each.name for each in sheets if each.name])}
    try:
        table = _pick_sheet(called(sheets, sheet), column)
        long = wide.lengthened(table)
        if long and all(name is None or find(long, name) for name in (column, count)):
            table = long
            notes.append("The file was read as a wide table, and turned into one row for each wave and position.")
        notes += table.notes
        found |= {"sheet": table.name or None, "columns": [each.to_dict() for each in table.columns]}
        counted = _count(table, names, given, found, notes)
    except SurveyError as error:
        error.found = found
        raise
    return Survey(**found, **counted, warnings=notes, dataset=dataset)
