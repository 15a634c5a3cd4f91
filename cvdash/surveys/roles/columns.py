"""What a column's name and first cells show, whatever its role."""

import re

from cvdash.surveys.errors import SurveyQuestion, listed
from cvdash.surveys.language.spelling import key
from cvdash.surveys.language.words import is_non_answer
from cvdash.surveys.layout.sheet import Column, Sheet
from cvdash.surveys.numerals import number
from cvdash.surveys.options import NONE


def matching(sheet: Sheet, pattern: re.Pattern[str]) -> list[Column]:
    return [column for column in sheet.columns if pattern.fullmatch(key(column.name))]


def find(sheet: Sheet, name: str) -> Column | None:
    exact = [column for column in sheet.columns if column.name == name]
    alike = exact or [column for column in sheet.columns if key(column.name) == key(name)]
    # Where the reader supplies the headings, a column can still be called by its number.
    alike = alike or [column for column in sheet.columns if sheet.hands and name == f"column {column.index + 1}"]
    return alike[0] if len(alike) == 1 else None


def numbers(column: Column) -> list[float]:
    """The sample's distinct numbers, if it is mostly numbers."""
    values = {cell: number(cell) for cell in column.sample}
    found = [value for value in values.values() if value is not None]
    words = sum(value is None and not is_non_answer(cell) for cell, value in values.items())
    return found if len(found) > words else []


def other_words(words: str, *known: re.Pattern[str]) -> list[str]:
    """What is left of plain text without these. Words of one or two letters are mostly particles, and go too."""
    for pattern in known:
        words = pattern.sub(" ", words)
    return [word for word in words.split() if (len(word) > 2 or not word.isascii()) and not word.isdecimal()]


def ask(field: str, question: str, columns: list[Column]) -> SurveyQuestion:
    """For a role that no column need have."""
    names = [column.name for column in columns]
    which = "it" if len(names) == 1 else f"one of {listed(names)}"
    return SurveyQuestion(field, question, f"Set --{field} to {which}, or to {NONE}.", [*names, NONE])
