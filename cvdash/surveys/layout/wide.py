"""Turns a wide table, with a column for each wave or for each position, into a long one."""

import re
from collections.abc import Callable

from cvdash.surveys.dates import time_in
from cvdash.surveys.formats import Grid
from cvdash.surveys.language.spelling import key, plain
from cvdash.surveys.language.words import is_answer, is_non_answer
from cvdash.surveys.layout.header import FEWEST_POSITIONS
from cvdash.surveys.layout.sheet import FIRST_UNNAMED, Column, Sheet
from cvdash.surveys.numerals import number
from cvdash.surveys.options import MOST_WAVES
from cvdash.surveys.roles import placement, wave_column
from cvdash.surveys.roles.columns import numbers

_MOST_CELLS = 100_000


def _is_wave(text: str) -> bool:
    return bool(time_in(text) or re.fullmatch(r"(wave|round|w|t) ?\d+|before|after|total", plain(text)))


def _names_wave(column: Column) -> bool:
    return _is_wave(column.name) and not is_non_answer(column.name) and not placement.is_about_ideology(column)


def _holds_positions(column: Column) -> bool:
    named = placement.POSITION.fullmatch(key(column.name)) or column.name == FIRST_UNNAMED
    once_each = max(column.sample.values(), default=0) == 1
    return once_each and bool(named or placement.is_about_ideology(column) or placement.has_positions(column))


def _names_position(column: Column) -> bool:
    return is_answer(column.name) and not time_in(column.name)


def _tallies(sheet: Sheet, named: Callable[[Column], bool]) -> list[Column]:
    return [each for each in sheet.columns if named(each) and (numbers(each) or not each.sample)]


def _cell(row: list[str], column: Column) -> str:
    return row[column.index] if column.index < len(row) else ""


def lengthened(sheet: Sheet) -> Sheet | None:
    """With the columns wave, position and count or share; None unless the sheet is a wide table."""
    if len(sheet.sample) > MOST_WAVES + 1 or len(sheet.sample) * len(sheet.columns) > _MOST_CELLS:
        return None
    first = sheet.columns[0]
    if len(across := _tallies(sheet, _names_position)) >= FEWEST_POSITIONS:
        across += _tallies(sheet, lambda column: is_non_answer(column.name))
        dated = [first] if first not in across and all(map(_is_wave, first.sample)) else []
        down = next(iter([*filter(wave_column.is_named, sheet.columns), *dated]), None)
        if down is None and len(sheet.sample) > 1:
            # Respondents, then, under numbered questions.
            return None
        rows = [
            [_cell(row, down) if down else "all", each.name, _cell(row, each)]
            for row in sheet.sample
            for each in across
        ]
    elif _holds_positions(first) and (across := [each for each in _tallies(sheet, _names_wave) if each is not first]):
        rows = [[each.name, _cell(row, first), _cell(row, each)] for each in across for row in sheet.sample]
    else:
        return None
    # Figures that add up to about 100 in every wave are percentages, and so are no count of people.
    totals: dict[str, float] = {}
    for wave, position, cell in rows:
        totals[wave] = totals.get(wave, 0) + (0 if plain(position).startswith("total") else number(cell) or 0)
    shares = all(abs(total - 100) <= 3 or total <= 1.03 for total in totals.values())
    # The heading over the positions may state their scale and direction.
    labels = ["", first.wording if first not in across and not _is_wave(first.name) else "", ""]
    return Sheet(Grid([["wave", "position", "share" if shares else "count"], *rows], sheet.name, labels))
