"""Finds the header in a grid of cells, and reads columns from under it."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.formats import Grid
from cvdash.surveys.formats.delimited import refuse
from cvdash.surveys.numerals import number, year_in
from cvdash.surveys.words import is_answer, is_non_answer, lean, parse, plain

FEWEST_POSITIONS = 3
_UNNAMED = "column {}"
FIRST_UNNAMED = _UNNAMED.format(1)
_HEADER_WITHIN = 40
_SAMPLE_ROWS, _SAMPLE_CELLS, _SHOWN_SAMPLES = 2000, 200_000, 8
_MOST_COLUMNS = 20_000
_MOST_SHEETS = 100
_LONGEST_TEXT = 300
_TOTALS = frozenset({"total", "totals", "total:", "grand total", "sum"})
_PADDING = " \t\r\n\xa0\ufeff\u200b\x1a"


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    name: str
    label: str
    sample: Counter[str] = field(repr=False)
    """The filled cells of the first rows."""
    meanings: Mapping[str, str] = field(repr=False)
    """Value labels, by code."""

    def to_dict(self) -> dict[str, Any]:
        samples = [cell[:_LONGEST_TEXT] for cell, _ in self.sample.most_common(_SHOWN_SAMPLES)]
        return {"name": self.name, "label": self.label, "samples": samples}


class Coded(NamedTuple):
    """A whole column: its distinct cells, and which of them each row has."""

    cells: list[str]
    rows: NDArray[np.intc]


def _filled(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    return (row for row in rows if "".join(row).strip(_PADDING))


def _heading(cell: str) -> str:
    text = " ".join(cell.strip(_PADDING).split())[:_LONGEST_TEXT]
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == "'" else text


def _lone_header(cells: list[str], sample: Counter[str], answers: set[str]) -> tuple[int | None, int]:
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
    if rest and all(map(year_in, rest)) and not is_answer(row[0]):
        return False
    if _lists_a_scale(row):
        return False
    return 2 * sum(map(is_answer, cells)) >= len(cells)


def _header(top: list[list[str]]) -> tuple[int | None, int]:
    """The places of the header, if any, and of the first row after it. Titles above it fill fewer cells."""
    filled = [sum(map(bool, row)) for row in top]
    usual = sorted(filled)[len(filled) * 3 // 4]
    place = next(place for place, count in enumerate(filled) if count > usual / 2)
    while place + 1 < len(top) and filled[place + 1] > filled[place] and not any(map(is_answer, top[place + 1])):
        if filled[place] > 2:
            break
        place += 1
    return (None, place) if _is_data(top[place]) else (place, place + 1)


class Sheet:
    def __init__(self, grid: Grid, answers: Sequence[str] = ()) -> None:
        """`answers` are words that the user has named, and that are therefore no heading."""
        self.name, self._rows = grid.name, grid.rows
        top = [list(map(_heading, row[: _MOST_COLUMNS + 1])) for row in islice(_filled(grid.rows), _HEADER_WITHIN)]
        width = max(map(len, top), default=0)
        if width > _MOST_COLUMNS:
            raise SurveyError("file", f"The file has over {_MOST_COLUMNS:,} columns. Save only those you need.")
        first = list(islice(_filled(grid.rows), max(min(_SAMPLE_ROWS, _SAMPLE_CELLS // (width or 1)), _HEADER_WITHIN)))
        header: int | None
        if grid.labels is not None or not top:
            header, self._start = (0 if top else None), 1
        elif all(sum(map(bool, row)) == 1 for row in top):
            seen = Counter(plain("".join(row)) for row in first)
            header, self._start = _lone_header(["".join(row) for row in top], seen, set(map(plain, answers)))
        else:
            header, self._start = _header(top)
        self._header = [] if header is None else first[header]
        names, labels = ([] if header is None else top[header]), grid.labels or []
        # Qualtrics puts the questions under the names, and in newer exports a row of identifiers under those.
        under = top[self._start : self._start + 2]
        if len(under) == 2 and any(cell.startswith('{"ImportId') for cell in under[1]):
            labels, self._start = under[0], self._start + 2
        elif under and {"start date", "response id", "responseid"} & set(map(plain, under[0])):
            labels, self._start = under[0], self._start + 1
        self.sample = [[cell.strip(_PADDING) for cell in row] for row in first[self._start :]]
        self._width = len(names) if len(names) > 1 else width
        self.columns = list(self._columns(names, labels, grid.meanings))

    def _columns(
        self, names: list[str], labels: list[str], meanings: Mapping[str, Mapping[str, str]]
    ) -> Iterator[Column]:
        taken: set[str] = set()
        for index in range(self._width):
            sample = Counter(row[index] for row in self.sample if index < len(row) and row[index])
            name = names[index] if index < len(names) else ""
            if name or sample:
                name = name or _UNNAMED.format(index + 1)
                name = f"{name} (column {index + 1})" if name in taken else name
                taken.add(name)
                label = labels[index] if index < len(labels) else ""
                yield Column(index, name, label, sample, meanings.get(name, {}))

    def read(self, columns: Sequence[Column]) -> tuple[list[Coded], Counter[str]]:
        """The columns in full, and how many rows were unusable for each reason."""
        coders: list[tuple[int, dict[str, int], array[int]]] = [(each.index, {}, array("i")) for each in columns]
        unusable: Counter[str] = Counter()
        width, header = self._width, self._header
        for row in islice(_filled(self._rows), self._start, None):
            if len(row) != width:
                if "".join(row[width:]).strip(_PADDING):
                    unusable["more cells than the header"] += 1
                    continue
                row = row + [""] * (width - len(row))
            if row == header:
                unusable["the header again"] += 1
                continue
            if row[0].lower() in _TOTALS:
                unusable["a row of totals"] += 1
                continue
            for index, seen, codes in coders:
                codes.append(seen.setdefault(row[index], len(seen)))
        coded = [Coded([cell.strip(_PADDING) for cell in seen], np.array(codes, np.intc)) for _, seen, codes in coders]
        return coded, unusable


def sheets_of(grids: Sequence[Grid], answers: Sequence[str] = ()) -> list[Sheet]:
    """Those that hold anything."""
    if len(grids) > _MOST_SHEETS:
        raise SurveyError("file", f"The workbook has over {_MOST_SHEETS} sheets. Save only the one you need.")
    sheets = [each for grid in grids if (each := Sheet(grid, answers)).sample and each.columns]
    if not sheets:
        refuse("empty, or a heading with nothing under it")
    return sheets


def choose_sheet(sheets: Sequence[Sheet], name: str | None, likely: Sequence[Sheet] = ()) -> Sheet:
    """The one that is named, or else the only one, or the only `likely` one."""
    if name is not None:
        likely = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]
    elif len(sheets) == 1:
        likely = sheets
    if len(likely) == 1:
        return likely[0]
    names = [sheet.name for sheet in sheets if sheet.name]
    if not names:
        raise SurveyError("sheet", f"--sheet is {show(name)}, but the file is no workbook.")
    problem = "Which sheet holds the answers?" if name is None else f"There is no sheet {show(name)} with data."
    raise SurveyQuestion("sheet", problem, f"Set --sheet to one of {listed(names)}.", names)
