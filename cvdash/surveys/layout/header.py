"""Finds the header among the first rows: under any titles, and above any second row of labels."""

from collections import Counter
from itertools import pairwise

from cvdash.surveys.dates import time_in
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.words import is_answer, is_non_answer, lean, parse
from cvdash.surveys.numerals import number

FEWEST_POSITIONS = 3
_QUALTRICS_NAMES = {"start date", "response id", "responseid"}


def of_one_column(cells: list[str], sample: Counter[str], answers: set[str]) -> tuple[int | None, int]:
    """In a single column the titles and the heading are what comes before the answers, and only once."""
    for place, cell in enumerate(cells):
        if is_answer(cell) or is_non_answer(cell) or plain(cell) in answers or sample[plain(cell)] > 1:
            if place > 1 and not is_answer(cell) and not is_non_answer(cell):
                break
            return (place - 1 if place else None), place
    return 0, 1


def _lists_a_scale(row: list[str]) -> bool:
    """As the header of a wide table does: positions in words, or a run of numbers."""
    if len({lean(parse(cell).text) for cell in row} - {None}) == sum(map(is_answer, row)) >= FEWEST_POSITIONS:
        return True
    run = [value for cell in row if (value := number(cell)) is not None]
    fewest = FEWEST_POSITIONS + (2 if is_answer(row[0]) else 0)
    return len(run) >= fewest and {after - before for before, after in pairwise(run)} in ({1}, {-1})


def _is_data(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    rest = [cell for cell in row[1:] if not is_non_answer(cell)]
    if rest and all(map(time_in, rest)) and not is_answer(row[0]):
        return False
    # pandas numbers the columns that have no name, and leaves the index's cell blank.
    if _lists_a_scale(row) or row == ["", *map(str, range(len(row) - 1))]:
        return False
    return 2 * sum(map(is_answer, cells)) >= len(cells)


def _is_header_with_blanks(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of few filled cells heads those below. A title has its words in the first cell."""
    first = below[0]
    if len(row) not in (len(first), len(first) - 1) or _is_data(row):
        return False
    if _is_data(first):
        return True
    recurs = any(cell and later[place : place + 1] == [cell] for place, cell in enumerate(first) for later in below[1:])
    numbered = is_answer(first[0]) or any(number(cell) is not None and not time_in(cell) for cell in first)
    return not row[0] and not _lists_a_scale(first) and (recurs or numbered)


def of_several_columns(top: list[list[str]]) -> tuple[int | None, int]:
    """The places of the header, if any, and of the first row after it. Titles above it fill fewer cells."""
    filled = [sum(map(bool, row)) for row in top]
    usual = sorted(filled)[len(filled) * 3 // 4]
    place = next(place for place, count in enumerate(filled) if count > usual / 2)
    while place + 1 < len(top) and filled[place + 1] > filled[place] and not any(map(is_answer, top[place + 1])):
        if filled[place] > 2:
            break
        place += 1
    if place and _is_header_with_blanks(top[place - 1], top[place:]):
        return place - 1, place
    return (None, place) if _is_data(top[place]) else (place, place + 1)


def label_rows(under: list[list[str]]) -> int:
    """How many rows under the header are no data. The first of them holds the questions' wording."""
    if len(under) > 1 and any(cell.startswith('{"ImportId') for cell in under[1]):
        return 2
    if under and _QUALTRICS_NAMES & set(map(plain, under[0])):
        return 1
    if len(under) < 4 or any(map(is_answer, under[0])):
        return 0
    # Other programs do the same: words, where all the rows below have numbers.
    numeric = [
        cell
        for place, cell in enumerate(under[0])
        if all(place < len(row) and (is_answer(row[place]) or is_non_answer(row[place])) for row in under[1:])
        and any(is_answer(row[place]) for row in under[1:])
    ]
    worded = [cell for cell in numeric if not is_non_answer(cell) or len(cell.split()) > 6]
    return int(len(worded) > 1 or any(len(cell.split()) > 3 for cell in worded))
