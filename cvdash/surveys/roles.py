"""Which column holds the answers, the weights, the waves and the counts."""

import re
import statistics
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from cvdash.scenario.errors import show, suggest
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.numerals import number
from cvdash.surveys.options import NONE
from cvdash.surveys.scales import KNOWN_SCALES
from cvdash.surveys.sheet import FIRST_UNNAMED, Column, Sheet
from cvdash.surveys.words import is_non_answer, lean, parse, plain

_IDEOLOGY = re.compile(r"(self|political)?(ideo|ideolog(y|ia|ie)|libcon|lr|leftright|politicalviews?)(self)?\d?")
_ABOUT_IDEOLOGY = re.compile(r"ideolog|libcon|political views?|liberal.*conservativ|conservativ.*liberal|left right")
POSITION = re.compile(r"position|answers?|response|category|score|scale|point|value|opinion|label")
WAVE = re.compile(r"(survey)?(wave|year|round)|essround|vcf0004|ano|jahr|annee|welle|ola")
_WEIGHT = re.compile(r".*(weights?|wght|wgt).*|wt(ss\w*)?|pond(era\w*)?|peso|gewicht|poids|vcf0009[xyz]")
_USUAL_WEIGHTS = ("pspwght", "wtssps", "wtssall", "vcf0009z")
_COUNT = re.compile(r"counts?|n|freq(uency)?|respondents|people|hands|students|votes|number|anzahl")
_SHARE = re.compile(r"(weighted)?(shares?|percent(age)?|pct|prop(ortion)?|%)%?|weighted(count|n)")
_IDENTIFIER = re.compile(r"(case|resp|respondent|response|student)?(id|name|timestamp)")
_HEAVIEST_WEIGHT = 1e9
_BODY_WEIGHTS = (40, 300)
_MOST_DISTINCT = 30


class Roles(NamedTuple):
    answer: Column
    weight: Column | None
    wave: Column | None
    tally: Column | None
    """In a table, the counts or shares."""
    respondents: Column | None
    """In a table of shares, the counts beside them."""


def key(name: str) -> str:
    return plain(name).replace(" ", "")


def matching(sheet: Sheet, pattern: re.Pattern[str]) -> list[Column]:
    return [column for column in sheet.columns if pattern.fullmatch(key(column.name))]


def find(sheet: Sheet, name: str) -> Column | None:
    exact = [column for column in sheet.columns if column.name == name]
    alike = exact or [column for column in sheet.columns if key(column.name) == key(name)]
    return alike[0] if len(alike) == 1 else None


def _named(sheet: Sheet, field: str, name: str) -> Column:
    if column := find(sheet, name):
        return column
    names = [column.name for column in sheet.columns]
    hint = suggest(name, names)
    hint = hint if hint.startswith("Did") else f"It has {listed(names)}."
    raise SurveyQuestion(field, f"--{field} is {show(name)}, but the file has no such column.", hint, names)


def numbers(column: Column) -> list[float]:
    """The sample's distinct numbers, if it is mostly numbers."""
    cells = [cell for cell in column.sample if not is_non_answer(cell)]
    found = [value for cell in cells if (value := number(cell)) is not None]
    return found if 2 * len(found) > len(cells) else []


def has_positions(column: Column) -> bool:
    """Whether its answers or value labels are mostly words such as "Slightly liberal"."""
    cells = list(column.meanings.values() or column.sample)
    if len(cells) > 2 * _MOST_DISTINCT:
        return False
    leans = [lean(text) for cell in cells if not is_non_answer(text := parse(cell).text)]
    known = {each for each in leans if each is not None}
    return len(known) > 1 and leans.count(None) <= len(leans) / 4


def is_about_ideology(column: Column) -> bool:
    name = key(column.name)
    return name in KNOWN_SCALES or bool(_IDEOLOGY.fullmatch(name) or _ABOUT_IDEOLOGY.search(plain(column.name)))


def may_be_an_answer(column: Column) -> bool:
    """Over a pasted column of words, a short and unfamiliar heading may be the first answer."""
    known = is_about_ideology(column) or POSITION.fullmatch(key(column.name)) or column.name == FIRST_UNNAMED
    return not known and len(column.name.split()) <= 3


def recognised(sheet: Sheet) -> list[Column]:
    """The columns that have the best sign of holding left–right positions."""
    signs: tuple[Callable[[Column], object], ...] = (
        lambda column: key(column.name) in KNOWN_SCALES or _IDEOLOGY.fullmatch(key(column.name)),
        lambda column: key(column.name) == "position" and numbers(column) and _tallies(sheet),
        has_positions,
        lambda column: is_about_ideology(column) or _ABOUT_IDEOLOGY.search(plain(column.label)),
    )
    return next((found for sign in signs if (found := list(filter(sign, sheet.columns)))), [])


def _tallies(sheet: Sheet) -> list[Column]:
    """Weighted figures first, then counts, which shares may only round."""
    found = [column for column in matching(sheet, _COUNT) + matching(sheet, _SHARE) if numbers(column)]
    return sorted(found, key=lambda column: not key(column.name).startswith("weighted"))


def _could_answer(column: Column) -> bool:
    short = all(len(cell.split()) <= 8 for cell in column.sample)
    return bool(numbers(column)) or (short and 0 < len(column.sample) <= _MOST_DISTINCT)


def _answer(sheet: Sheet, spoken_for: Sequence[Column]) -> Column:
    found = [column for column in recognised(sheet) if column not in spoken_for]
    if len(found) == 1:
        return found[0]
    others = [*spoken_for, *_tallies(sheet)]
    others += [column for pattern in (WAVE, _WEIGHT, _IDENTIFIER) for column in matching(sheet, pattern)]
    rest = [column for column in sheet.columns if column not in others] or sheet.columns
    likely = found or list(filter(_could_answer, rest))
    if not likely:
        raise SurveyError("file", "The file does not look like a survey: no column holds numbers or a few answers.")
    if len(rest) == 1:
        return rest[0]
    names = [column.name for column in likely]
    raise SurveyQuestion(
        "column", "Which column holds the left–right answers?", f"Set --column to one of {listed(names)}.", names
    )


def _one(field: str, found: list[Column], what: str) -> Column | None:
    if len(found) > 1:
        names = [column.name for column in found]
        how = f"Set --{field} to one of {listed(names)}, or to {NONE}."
        raise SurveyQuestion(field, f"Which column holds the {what}?", how, [*names, NONE])
    return found[0] if found else None


def _is_corrupt(column: Column) -> bool:
    """A spreadsheet that takes a decimal point for a thousands mark turns 0.686… into 6.86E+15."""
    return max(numbers(column), default=0) > _HEAVIEST_WEIGHT


def _corruption(column: Column) -> str:
    return f"The weights in {show(column.name)} look corrupt: they reach {max(numbers(column)):.3g}."


def _weight(free: list[Column], notes: list[str]) -> Column | None:
    found = [column for column in free if _WEIGHT.fullmatch(key(column.name))]
    if not found and (hinted := [column.name for column in free if "weight" in plain(column.label).split()]):
        notes.append(f"No weight is in use, but by their labels these may be weights: {listed(hinted)}.")
    notes += [f"{_corruption(column)} They were not used." for column in found if _is_corrupt(column)]
    found = [column for column in found if not _is_corrupt(column)]
    if usual := next((column for name in _USUAL_WEIGHTS for column in found if key(column.name) == name), None):
        return usual
    chosen = _one("weight", [column for column in found if numbers(column)], "weights")
    if chosen and _BODY_WEIGHTS[0] < statistics.median(numbers(chosen)) < _BODY_WEIGHTS[1]:
        question = f"Is {show(chosen.name)} a survey weight, or body weight?"
        raise SurveyQuestion("weight", question, f"Set --weight to it, or to {NONE}.", [chosen.name, NONE])
    return chosen


def _given(sheet: Sheet, names: dict[str, str | None]) -> Iterator[tuple[str, Column]]:
    for field, name in names.items():
        if name is not None and (field == "column" or name.lower() != NONE):
            yield field, _named(sheet, field, name)


def choose(
    sheet: Sheet, column: str | None, weight: str | None, wave: str | None, count: str | None, notes: list[str]
) -> Roles:
    given = dict(_given(sheet, {"column": column, "weight": weight, "wave": wave, "count": count}))
    answer = given.get("column") or _answer(sheet, list(given.values()))
    free = [each for each in sheet.columns if each is not answer and each not in given.values()]
    tallies = [each for each in _tallies(sheet) if each is not answer]
    counted = next((each for each in tallies if _COUNT.fullmatch(key(each.name))), None)
    tally, weights = given.get("count"), given.get("weight")
    if count is None and tallies:
        tally = weights if weights in tallies else counted if weight and counted else tallies[0]
    if weights is tally:
        weights = None
    if weights and _is_corrupt(weights):
        notes.append(f"{_corruption(weights)} Set --weight to {NONE} to leave them out.")
    if weight is None and tally is None:
        weights = _weight(free, notes)
    waves = given.get("wave")
    if wave is None:
        waves = _one("wave", [each for each in matching(sheet, WAVE) if each in free], "waves")
    return Roles(answer, weights, waves, tally, counted if tally else None)


def is_count(column: Column) -> bool:
    return not _SHARE.fullmatch(key(column.name))


def possible_counts(sheet: Sheet, roles: Roles) -> list[Column]:
    taken = [*roles, *matching(sheet, _IDENTIFIER), *matching(sheet, WAVE), *matching(sheet, _WEIGHT)]
    return [column for column in sheet.columns if column not in taken and numbers(column)]
