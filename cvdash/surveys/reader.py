"""`read_survey`: from a file to histograms, asking wherever the file can be read in several ways."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys import answers, formats, options, roles, tally, wide
from cvdash.surveys.bundled import DATASETS
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.options import DEFAULT_LIMITS, NONE, Limits
from cvdash.surveys.roles import Roles
from cvdash.surveys.sheet import FEWEST_POSITIONS, Coded, Column, Sheet, choose_sheet, sheets_of
from cvdash.surveys.survey import Survey

_ORDINARY_REASONS = ("empty", "non-answer", "a row of totals")


def _pick_sheet(sheets: list[Sheet], name: str | None, column: str | None) -> Sheet:
    if name is not None or len(sheets) == 1:
        return choose_sheet(sheets, name)
    likely = [sheet for sheet in sheets if column and roles.find(sheet, column)]
    likely = likely or [sheet for sheet in sheets if roles.recognised(sheet) or wide.lengthened(sheet)]
    return choose_sheet(sheets, None, likely)


def _check_layout(sheet: Sheet, chosen: Roles, coded: Mapping[Column, Coded], *, pooled: bool) -> None:
    """A table lists each answer once in a wave, and respondents repeat them. Ask where the names say otherwise."""
    pairs = coded[chosen.answer].rows.astype(np.int64)
    filled = np.array([bool(cell) for cell in coded[chosen.answer].cells], bool)[pairs]
    if chosen.wave:
        pairs = pairs * len(coded[chosen.wave].cells) + coded[chosen.wave].rows
    once_each = len(np.unique(pairs[filled])) == filled.sum()
    if chosen.tally and not once_each and not pooled:
        name = chosen.tally.name
        question = f"Answers repeat. Does {show(name)} count the people in each row?"
        raise SurveyQuestion("count", question, f"Set --count to it, or to {NONE}.", [name, NONE])
    enough = len(pairs) >= FEWEST_POSITIONS or roles.has_positions(chosen.answer)
    small = enough and len(coded[chosen.answer].cells) <= MOST_BINS
    if not chosen.tally and not chosen.weight and once_each and small:
        names = [column.name for column in roles.possible_counts(sheet, chosen)]
        if names:
            how = f"Set --count to one of {listed(names)}, or to {NONE}."
            question = "Each answer comes once. Which column, if any, counts the people who gave it?"
            raise SurveyQuestion("count", question, how, [*names, NONE])


def _meanings(sheet: Sheet, chosen: Roles) -> Mapping[str, str]:
    """The answers' value labels, or in a table the words beside its positions."""
    beside = roles.find(sheet, "label") if chosen.tally else None
    if beside is None or beside is chosen.answer:
        return chosen.answer.meanings
    last = max(beside.index, chosen.answer.index)
    return {row[chosen.answer.index]: row[beside.index] for row in sheet.sample if len(row) > last}


def _names(chosen: Roles) -> dict[str, Any]:
    others = {"weight": chosen.weight, "wave": chosen.wave, "count": chosen.tally}
    return {"column": chosen.answer.name} | {role: each.name if each else None for role, each in others.items()}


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
    """Read a CSV, TSV, Excel, Stata or SPSS file, given as a path, bytes or an open file; or a bundled table by name.

    A keyword left as None is worked out from the file, and `"none"` turns off `weight`, `wave` or `count`.
    Raises `SurveyQuestion` where that would be a guess, and `SurveyError` for what cannot be read.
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
    ends = options.checked_scale(scale)
    codes, words = options.checked_answers("missing", missing), options.checked_answers("order", order)
    dataset = DATASETS.get(source) if isinstance(source, str) else None
    notes: list[str] = []
    grids = formats.grids(dataset.contents() if dataset else source, limits, encoding, separator, notes)
    sheets = sheets_of(grids, words or ())
    found: dict[str, Any] = {"sheets": [each.name for each in sheets if each.name]}
    try:
        table = _pick_sheet(sheets, sheet, column)
        long = wide.lengthened(table)
        if long and all(name is None or roles.find(long, name) for name in (column, count)):
            table = long
            notes.append("The file was read as a wide table, and turned into one row for each wave and position.")
        found |= {"sheet": table.name or None, "columns": [each.to_dict() for each in table.columns]}
        chosen = roles.choose(table, column, weight, wave, count, notes)
        found |= _names(chosen)
        needed = [each for each in dict.fromkeys(chosen) if each]
        columns, dropped = table.read(needed)
        coded = dict(zip(needed, columns, strict=True))
        if count is None:
            _check_layout(table, chosen, coded, pooled=wave == NONE)
        figures = {
            each: tally.amounts(each, coded[each], notes, tallied=each is not chosen.weight)
            for each in dict.fromkeys((chosen.weight, chosen.tally, chosen.respondents))
            if each
        }
        cells, rows = coded[chosen.answer]
        # A table lists its whole scale, so each of its rows is as good as a large sample.
        given = np.bincount(rows) * (MOST_BINS if chosen.tally else 1)
        reading = answers.interpret(
            chosen.answer.name,
            list(zip(cells, given.tolist(), strict=True)),
            _meanings(table, chosen),
            notes,
            scale=ends,
            reverse=False if dataset and reverse is None else reverse,
            missing=codes,
            order=words,
        )
        if len(table.columns) == 1 and reading.labels and roles.may_be_an_answer(chosen.answer):
            notes.append(f"{show(chosen.answer.name)} was taken for a heading. If it is an answer, add it to --order.")
        counted = tally.add_up(chosen, coded, figures, reading, dropped, notes)
    except SurveyError as error:
        error.found = found
        raise
    if odd := sum(rows for reason, rows in dropped.items() if not reason.startswith(_ORDINARY_REASONS)):
        notes.append(f"{odd:,} of {counted['rows']:,} rows were dropped for reasons other than a non-answer.")
    how: dict[str, Any] = {"scale": reading.scale, "reverse": reading.reverse, "basis": reading.basis}
    return Survey(**found, **counted, **how, warnings=notes, dataset=dataset)
