"""Which column holds the answers, the weights, the waves and the counts."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cvdash.scenario.errors import show, suggest
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys.errors import SurveyQuestion, listed
from cvdash.surveys.language.heading_vocabulary import IDENTIFIER
from cvdash.surveys.language.spelling import any_of, key
from cvdash.surveys.layout.header import FEWEST_POSITIONS
from cvdash.surveys.layout.sheet import Coded, Column, Sheet
from cvdash.surveys.options import NONE
from cvdash.surveys.roles import placement, wave_column, weights
from cvdash.surveys.roles.columns import ask, find, matching, numbers

_COUNT = any_of("""
    counts? n freq(uency)? respondents people hands students votes number anzahl häufigkeit frecuencia frequência
    frequenza fréquence effectifs? aantal antal antall liczba počet
""")
_SHARE = any_of("""
    (weighted)?(shares?|percent(age)?|pct|prop(ortion)?) weighted(count|n) porcentaje porcentagem percentagem
    percentuale pourcentage prozent procent prosent anteil andel
""")
_LONGEST_SCALE = 12
_BESIDE_WORDS = re.compile(r"[^\w\s,'’.-]|\d")


class Roles(NamedTuple):
    answer: Column
    weight: Column | None
    wave: Column | None
    tally: Column | None
    """In a table, the counts or shares."""
    respondents: Column | None
    """In a table of shares, the counts beside them."""


def is_count(column: Column) -> bool:
    name = key(column.name)
    return not (_SHARE.fullmatch(name.removesuffix("%")) or name in ("%", "weighted%"))


def _are_serial_numbers(column: Column) -> bool:
    """A column headed "Number" or "N" may number the people, and not count them."""
    values = numbers(column)
    if len(values) < FEWEST_POSITIONS or max(column.sample.values()) > 1 or any(value % 1 for value in values):
        return False
    consecutive = max(values) - min(values) == len(values) - 1
    if len(values) <= _LONGEST_SCALE:
        return column.index == 0 and consecutive and values == sorted(values)
    return consecutive or values == sorted(values)


def _may_number_the_people(tally: Column, answer: Column) -> bool:
    """In a short list, too few to show that they are serial numbers."""
    return key(tally.name) == "number" and tally.index < answer.index and max(tally.sample.values(), default=0) == 1


def _tallies(sheet: Sheet) -> list[Column]:
    """Weighted figures first, then counts, which shares may only round."""
    shares = [column for column in sheet.columns if not is_count(column)]
    counts = [column for column in matching(sheet, _COUNT) if not _are_serial_numbers(column)]
    found = [column for column in counts + shares if numbers(column)]
    return sorted(found, key=lambda column: not key(column.name).startswith("weighted"))


def _numbers_the_rows(column: Column) -> bool:
    """By its name, or as the index that R and pandas write."""
    if IDENTIFIER.fullmatch(key(column.name)):
        return True
    if max(column.sample.values(), default=2) > 1 or (not column.is_unnamed and len(column.sample) <= _LONGEST_SCALE):
        return False
    values = numbers(column)
    counting = {after - before for before, after in pairwise(values)} == {1}
    return counting or (column.is_unnamed and column.index == 0 and len(column.sample) > _LONGEST_SCALE)


def _positions_of_a_table(sheet: Sheet) -> list[Column]:
    return [each for each in sheet.columns if key(each.name) == "position" and numbers(each) and _tallies(sheet)]


def holds_answers(sheet: Sheet) -> bool:
    return any(map(placement.evidence, sheet.columns)) or bool(_positions_of_a_table(sheet))


def _answer(sheet: Sheet, spoken_for: Sequence[Column], notes: list[str]) -> tuple[Column, str]:
    if sheet.hands:
        return sheet.columns[0], "answers"
    positions = [each for each in _positions_of_a_table(sheet) if each not in spoken_for]
    if len(positions) == 1 and placement.Evidence.ONESELF not in map(placement.evidence, sheet.columns):
        return positions[0], "heading"
    taken = {*spoken_for, *_tallies(sheet)}
    free = [column for column in sheet.columns if column not in spoken_for] or sheet.columns
    rest = [
        column
        for column in free
        if not (column in taken or column.name == sheet.weight or wave_column.is_named(column))
        and not weights.is_named(column)
    ]
    # Without a header, numbers that count up may be the positions of a table.
    short_and_bare = len(sheet.sample) <= _LONGEST_SCALE and all(column.is_unnamed for column in sheet.columns)
    answers = rest if short_and_bare else [column for column in rest if not _numbers_the_rows(column)]
    return placement.choose(free, answers or rest or free, notes)


def _named(sheet: Sheet, field: str, name: str) -> Column:
    if column := find(sheet, name):
        return column
    names = [column.name for column in sheet.columns]
    hint = suggest(name, names)
    hint = hint if hint.startswith("Did") else f"It has {listed(names)}."
    raise SurveyQuestion(field, f"--{field} is {show(name)}, but the file has no such column.", hint, names)


def _given(sheet: Sheet, names: Mapping[str, str | None]) -> Iterator[tuple[str, Column]]:
    for field, name in names.items():
        if name is not None and (field == "column" or name.lower() != NONE):
            yield field, _named(sheet, field, name)


def choose(sheet: Sheet, names: Mapping[str, str | None], notes: list[str]) -> tuple[Roles, dict[str, str]]:
    """`names` has what the user gave for column, weight, wave and count. Also returns the basis of the first two."""
    given = dict(_given(sheet, names))
    basis: dict[str, str] = {field: "given" for field in ("column", "weight") if field in given}
    if (answer := given.get("column")) is None:
        answer, basis["column"] = _answer(sheet, list(given.values()), notes)
    free = [each for each in sheet.columns if each is not answer and each not in given.values()]
    tallies = [each for each in _tallies(sheet) if each is not answer]
    counted = next((each for each in tallies if _COUNT.fullmatch(key(each.name))), None)
    tally, weight = given.get("count"), given.get("weight")
    if names["count"] is None and tallies:
        tally = weight if weight in tallies else counted if names["weight"] and counted else tallies[0]
    if weight is tally:
        weight = None
    if weight and (fault := weights.corruption(weight)):
        notes.append(f"{fault} Set --weight to {NONE} to leave them out.")
    if names["weight"] is None and tally is None:
        weight, basis["weight"] = weights.choose(free, sheet.weight, notes, whole_sample=sheet.is_all_sampled)
    if weight is None:
        basis.pop("weight", None)
    wave = given.get("wave") if names["wave"] is not None else wave_column.choose(free)
    return Roles(answer, weight, wave, tally, counted if tally else None), basis


def check_counts(sheet: Sheet, chosen: Roles, coded: Mapping[Column, Coded], notes: list[str], *, pooled: bool) -> None:
    """A table lists each answer once in a wave, and respondents repeat them. Ask where the names say otherwise."""
    if sheet.hands == "possibly" and chosen.tally:
        raise ask("count", "Is the number beside each answer a count of the people who gave it?", [chosen.tally])
    if sheet.hands:
        return
    pairs = coded[chosen.answer].rows.astype(np.int64)
    filled = np.array([bool(cell) for cell in coded[chosen.answer].cells], bool)[pairs]
    if chosen.wave:
        pairs = pairs * len(coded[chosen.wave].cells) + coded[chosen.wave].rows
    once_each = len(np.unique(pairs[filled])) == filled.sum()
    if chosen.tally and not once_each and not pooled:
        question = f"Answers repeat. Does {show(chosen.tally.name)} count the people in each row?"
        raise ask("count", question, [chosen.tally])
    if chosen.tally and _may_number_the_people(chosen.tally, chosen.answer):
        raise ask("count", f"Does {show(chosen.tally.name)} count the people in each row?", [chosen.tally])
    enough = len(pairs) >= FEWEST_POSITIONS or placement.has_positions(chosen.answer)
    small = enough and len(coded[chosen.answer].cells) <= MOST_BINS
    if chosen.tally or chosen.weight or not once_each or not small:
        return
    others = [each for each in sheet.columns if each not in chosen and not IDENTIFIER.fullmatch(key(each.name))]
    others = [each for each in others if not wave_column.is_named(each) and not weights.is_named(each)]
    if possible := [each for each in others if numbers(each) and not (each.index == 0 and _numbers_the_rows(each))]:
        raise ask("count", "Each answer comes once. Which column, if any, counts the people who gave it?", possible)
    # Whatever stands beside the words may be a count, written in a way that is not known here.
    if (
        len(pairs) > 1
        and placement.has_positions(chosen.answer)
        and any(map(_BESIDE_WORDS.search, chosen.answer.sample))
    ):
        notes.append("Each answer comes once, and was counted as one person. To give a count, write it as 'Left: 9'.")
