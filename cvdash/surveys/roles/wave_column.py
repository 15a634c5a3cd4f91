"""Which column says when the survey was taken, and not when someone was born."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from cvdash.scenario.errors import show
from cvdash.surveys.dates import FIRST_POLLS
from cvdash.surveys.language import heading_vocabulary as known
from cvdash.surveys.language.spelling import heading_words, key
from cvdash.surveys.layout.sheet import Coded, Column
from cvdash.surveys.numerals import number
from cvdash.surveys.roles.columns import ask, other_words

_YOUNGEST_RESPONDENT = 15
_LOOKALIKES = ("an", "any", "ar", "ev", "years")
"""Words for a year, or such words without their accents, that more often mean something else."""
_SMALLEST_WAVE = 30
_LONGEST_COURSE = 14
_SEVERAL_YEARS, _A_GENERATION = 5, 25


def _says_when(text: str) -> bool:
    """Whether it is such as "Year" or "Survey wave", with no word more."""
    words = heading_words(text)
    named = known.WAVE.search(words) or known.YEAR.search(words)
    return bool(named) and not other_words(words, known.WAVE, known.YEAR, known.FIELDWORK)


def is_named(column: Column) -> bool:
    name = key(column.name)
    return bool(known.WAVE.fullmatch(name) or known.YEAR.fullmatch(name)) and column.name.lower() not in _LOOKALIKES


def choose(free: Sequence[Column]) -> Column | None:
    possible = [each for each in free if not known.LIFE_EVENT.search(heading_words(each.wording)) and each.sample]
    found = [column for column in possible if is_named(column)]
    found = found or [
        column
        for column in possible
        if any(
            _says_when(text) and known.FIELDWORK.search(heading_words(text)) and not any(map(str.isdigit, text))
            for text in (column.name, column.label)
        )
    ]
    if len(found) > 1:
        raise ask("wave", "Which column holds the waves?", found)
    return found[0] if found else None


def check(column: Column, coded: Coded, notes: list[str]) -> None:
    """Ask about a column of years that may be a fact about the respondent."""
    words = heading_words(column.wording)
    if known.WAVE.search(words):
        return
    label = heading_words(column.label)
    about_the_survey = any(len(match[0]) > 3 for match in known.FIELDWORK.finditer(words.replace("respondent", "")))
    if not about_the_survey and other_words(label, known.YEAR, known.FIELDWORK):
        question = f"Is {show(column.name)}, labelled {show(column.label)}, when the survey was taken?"
        raise ask("wave", question, [column])
    years = sorted({value for cell in coded.cells if (value := number(cell)) is not None and 0 <= value < 2200})
    if not about_the_survey and len(years) > 1 and years[0] == 1 and years[-1] < _LONGEST_COURSE:
        notes.append(f"{show(column.name)} was assumed to number the waves, and not to be a year of study.")
    if about_the_survey or len(years) < _SEVERAL_YEARS:
        return
    # Waves are large, and mostly stored one after another. Years of birth are many, close together and mixed up.
    mixed = bool(np.count_nonzero(np.diff(coded.rows)) > 2 * len(coded.cells))
    small = bool(np.median(np.bincount(coded.rows)) < _SMALLEST_WAVE)
    gaps = np.diff(years)
    irregular_or_yearly = min(gaps) == 1 or (len(years) > _LONGEST_COURSE and len(set(gaps)) > 2)
    grown_up = years[-1] <= date.today().year - _YOUNGEST_RESPONDENT
    many = len(years) >= _A_GENERATION
    too_early = any(1800 < year < FIRST_POLLS for year in years)
    if too_early or (grown_up and irregular_or_yearly and mixed + small + many >= 2):
        question = (
            f"{show(column.name)} has {len(years)} values, from {years[0]:g} to {years[-1]:g}. "
            "Is it when the survey was taken, and not a year of birth or the like?"
        )
        raise ask("wave", question, [column])
