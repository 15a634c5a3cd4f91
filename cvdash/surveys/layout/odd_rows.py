"""Rows that are unlike the others: those with too many cells, and summaries such as a last row of averages."""

import re
from collections.abc import Sequence
from itertools import pairwise

from cvdash.scenario.errors import show
from cvdash.surveys.language.heading_vocabulary import SHORT_STATISTIC, STATISTIC
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.words import is_answer, is_listed
from cvdash.surveys.numerals import number

LONGEST_SUMMARY = 12
_ROWS_COMPARED = 200
_MANY_ROWS = 10

Row = list[str]


class Realigner:
    """Finds where a row with too many cells was split, as by a comma in a remark, from what each column holds."""

    def __init__(self, sample: Sequence[Row], width: int, needed: Sequence[int]) -> None:
        regular = [row for row in sample if not any(row[width:])][:_ROWS_COMPARED]
        self._seen = [{row[index] for row in regular if row[index:]} - {""} for index in range(width)]
        self._holds_answers = [
            sum(map(is_answer, cells)) > sum(not is_listed(cell) for cell in cells) for cells in self._seen
        ]
        self._has_fractions = [any(map(_fraction, cells)) for cells in self._seen]
        self._width, self._needed = width, needed

    def _fits(self, index: int, cell: str) -> bool:
        if not cell or cell in self._seen[index]:
            return True
        return is_listed(cell) if self._holds_answers[index] else index not in self._needed

    def _readings(self, row: Row) -> list[Row]:
        """The needed cells, for each column in which the split may lie."""
        width, extra = self._width, len(row) - self._width
        last = next((index for index in range(width) if not self._fits(index, row[index])), width)
        first = next((index for index in reversed(range(width)) if not self._fits(index, row[index + extra])), 0)
        readings = []
        for split in range(first, min(last + 1, width)):
            joined = ",".join(row[split : split + extra + 1])
            # Any two whole numbers could be joined into a fraction.
            forced = re.fullmatch(r"\d+,\d\d?", joined) and not self._has_fractions[split] and split < width - 1
            if not forced and self._fits(split, joined):
                readings.append([joined if at == split else row[at + extra * (at > split)] for at in self._needed])
        # The spare cells may also lie beyond the last column. But numbers there may be the decimals of several.
        if last == width and (readings or number(row[width]) is None):
            readings.append([row[at] for at in self._needed])
        return readings

    def realigned(self, row: Row) -> Row | None:
        """A row that holds the needed cells in their places. None if they depend on where the split lies."""
        readings = self._readings([cell.strip() for cell in row])
        if not readings or readings.count(readings[0]) < len(readings):
            return None
        placed = dict(zip(self._needed, readings[0], strict=True))
        return [placed.get(index, row[index]) for index in range(self._width)]


def _fraction(cell: str) -> float:
    return (number(cell) or 0) % 1


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)


def label_of(row: Row) -> str:
    """Its first words, or else its first number."""
    return min(filter(None, row), key=lambda cell: number(cell) is not None, default="")


def names_a_statistic(cell: str) -> bool:
    return cell.count(" ") < 3 and bool(STATISTIC.search(plain(cell)))


def summary_at_end(last: Sequence[Row], sample: Sequence[Row], answers: int, notes: list[str]) -> Sequence[Row]:
    """Those of the `last` rows that are about the rows above. `answers` is the index of the answers' column.

    One strong sign marks a summary, and so do two weak ones. Beside such a row, one weak sign is enough.
    """
    above = [row for row in sample[:_ROWS_COMPARED] if row[answers:]]
    shapes = {_shape(row[0]) for row in above}
    numbered = (
        answers > 0 and len({row[0] for row in above}) == len(above) > 2 and len(shapes) == 1 and "0" in shapes.pop()
    )
    whole = len(above) > 2 and not any(_fraction(row[answers]) for row in above)
    labels = set(map(label_of, above))

    def signs(row: Row) -> int:
        label, fraction = label_of(row), whole and _fraction(row[answers])
        # Beyond the first column, a phrase such as "about average" is somebody's remark.
        is_name = label not in labels and (label == row[0] or " " not in label)
        named = is_name * (2 * names_a_statistic(label) + bool(SHORT_STATISTIC.fullmatch(plain(label))))
        # A person may well answer 4.5, but hardly 4.37.
        unlikely = bool(fraction % 0.5) and len(above) >= _MANY_ROWS
        return named + bool(fraction) + unlikely + (numbered and not re.search(r"\d", row[0]))

    counts = list(map(signs, last))
    # In a single column, a statistic's value is on the line under its name.
    for place, (name, value) in enumerate(pairwise(last), 1):
        if len(name) == 1 and counts[place - 1] and number(name[0]) is None and number(value[0]) is not None:
            counts[place] = 1
    start = max((place + 1 for place, count in enumerate(counts) if not count), default=0)
    if not 0 < len(last) - start < LONGEST_SUMMARY:
        return []
    if max(counts[start:]) > 1:
        return last[start:]
    if number(last[-1][answers]) is not None:
        notes.append(f"The last row, {show(', '.join(last[-1]))}, is unlike the others, but it was counted.")
    return []
