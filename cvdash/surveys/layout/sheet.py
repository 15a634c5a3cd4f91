"""A grid of cells as named columns."""

from array import array
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError, which_sheet
from cvdash.surveys.formats.grid import Grid, is_called, refuse
from cvdash.surveys.formats.spaced import RULE
from cvdash.surveys.language.heading_vocabulary import IDENTIFIER
from cvdash.surveys.language.spelling import LONGEST_TEXT, key, plain
from cvdash.surveys.layout import header, odd_rows

_UNNAMED = "column {}"
FIRST_UNNAMED = _UNNAMED.format(1)
OVERLONG = "more cells than the header"
TOTALS = "a row of totals"
_HEADER_WITHIN = 40
_SAMPLE_ROWS, _SAMPLE_CELLS, _SHOWN_SAMPLES = 2000, 200_000, 8
_MOST_COLUMNS = 20_000
_MOST_SHEETS = 100
_LONGEST_NAME = 300
_TOTALS = frozenset({"total", "totals", "total:", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "razem"})
_PADDING = " \t\r\n\xa0\ufeff\u200b\x1a"


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    name: str
    label: str
    wording: str = field(repr=False)
    """All that the file says of the column: its whole heading, its label, and the titles over a lone column."""
    sample: Counter[str] = field(repr=False)
    """The filled cells of the first rows."""
    meanings: Mapping[str, str] = field(repr=False)
    """Value labels, by code."""

    @property
    def is_unnamed(self) -> bool:
        return self.name == _UNNAMED.format(self.index + 1)

    def to_dict(self) -> dict[str, Any]:
        samples = [cell[:_LONGEST_NAME] for cell, _ in self.sample.most_common(_SHOWN_SAMPLES)]
        return {"name": self.name, "label": self.label[:_LONGEST_NAME], "samples": samples}


class Coded(NamedTuple):
    """A whole column: its distinct cells, and which of them each row has."""

    cells: list[str]
    rows: NDArray[np.intc]


def _is_filled(row: list[str]) -> bool:
    text = "".join(row).strip(_PADDING)
    return bool(text) and not (text[0] in "-=:+_─━" and RULE.fullmatch(text))


def _filled(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    # The first test is the quick one, and settles nearly every row.
    return (row for row in rows if (row and row[0].isalnum()) or _is_filled(row))


def _heading(cell: str) -> str:
    text = " ".join(cell.strip(_PADDING).split())[:LONGEST_TEXT]
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == "'" else text


def _differ(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells)


class Sheet:
    def __init__(self, grid: Grid, answers: Sequence[str] = ()) -> None:
        """`answers` are words that the user has named, and that are therefore no heading."""
        self.name, self.weight, self._rows = grid.name, grid.weight, grid.rows
        self.header_is_certain, self.hands = grid.labels is not None, grid.hands
        self.notes: list[str] = []
        """What was assumed about the layout."""
        top = [list(map(_heading, row[: _MOST_COLUMNS + 1])) for row in islice(_filled(grid.rows), _HEADER_WITHIN)]
        width = max(map(len, top), default=0)
        if width > _MOST_COLUMNS:
            raise SurveyError("file", f"The file has over {_MOST_COLUMNS:,} columns. Save only those you need.")
        height = max(min(_SAMPLE_ROWS, _SAMPLE_CELLS // (width or 1)), _HEADER_WITHIN)
        first = [row[: width + 1] for row in islice(_filled(grid.rows), height)]
        self.is_all_sampled = len(first) < height
        place: int | None
        titles: list[str] = []
        lone = all(len(row) == 1 for row in top) or len({i for row in top for i, cell in enumerate(row) if cell}) == 1
        if grid.labels is not None or not top:
            place, self._start = (0 if top else None), 1
        elif lone:
            cells, seen = ["".join(row) for row in top], Counter(plain("".join(row)) for row in first)
            place, self._start = header.of_one_column(cells, seen, set(map(plain, answers)))
            titles = cells[: place or 0]
        else:
            place, self._start = header.of_several_columns(top)
        self._header = [] if place is None else first[place]
        names, labels = ([] if place is None else top[place]), grid.labels or []
        if names and not any(labels) and (skipped := header.label_rows(top[self._start :])):
            labels, self._start = top[self._start], self._start + skipped
        self.sample = [[cell.strip(_PADDING) for cell in row] for row in first[self._start :]]
        if names and not lone and self._has_row_names(names, quoted=grid.quoted_first_cells):
            names, labels = ["", *names], ["", *labels]
        self._width = len(names) if len(names) > 1 else width
        if grid.labels is None and self.sample and all(any(row[self._width :]) for row in self.sample):
            raise SurveyError(
                "file",
                f"The header has {self._width} cells, but every row has more. Give each column a heading, and put "
                "quotation marks round any cell that holds the separator.",
            )
        self.columns = list(self._columns(names, labels, titles, grid.meanings))

    def _has_row_names(self, names: list[str], *, quoted: bool) -> bool:
        """R leaves the row names without a header cell. But a separator at each line's end also adds a cell to rows."""
        longer = [row for row in self.sample if len(row) == len(names) + 1]
        if len(longer) <= 0.9 * len(self.sample) or not _differ(firsts := [row[0] for row in longer]):
            return False
        if quoted and all(map(str.isdecimal, firsts)):
            return True
        heads_identifiers = not names[0] or bool(IDENTIFIER.fullmatch(key(names[0])))
        last_cells = (row[len(names) :] for row in islice(_filled(self._rows), self._start, None))
        if not any("".join(cells).strip(_PADDING) for cells in last_cells):
            if not heads_identifiers and len(firsts) > _HEADER_WITHIN:
                self.notes.append(
                    f"Rows end with an empty cell that has no heading, so {show(names[0])} was taken to head the first "
                    "column. If that column holds row names, give it a heading."
                )
            return False
        if heads_identifiers and not quoted and not _differ([row[1] for row in longer]):
            return False
        if not quoted:
            self.notes.append("The header is one cell short, so the first column was taken for row names.")
        return True

    def _columns(
        self, names: list[str], labels: list[str], titles: list[str], meanings: Mapping[str, Mapping[str, str]]
    ) -> Iterator[Column]:
        taken: set[str] = set()
        for index in range(self._width):
            sample = Counter(row[index] for row in self.sample if index < len(row) and row[index])
            heading = names[index] if index < len(names) else ""
            if heading or sample:
                name = heading[:_LONGEST_NAME] or _UNNAMED.format(index + 1)
                name = f"{name} (column {index + 1})" if name in taken else name
                taken.add(name)
                label = labels[index] if index < len(labels) else ""
                wording = "\n".join(filter(None, (heading, label, *titles)))
                yield Column(index, name, label, wording, sample, meanings.get(name, {}))

    def _summary_labels(self) -> frozenset[str]:
        """First cells that mark a summary wherever it stands. Among a few repeated words, "Average" is an answer."""
        firsts = Counter(row[0].lower() for row in self.sample)
        named = set(filter(odd_rows.names_a_statistic, firsts))
        others = [count for cell, count in firsts.items() if cell not in named]
        return _TOTALS | named if len(others) > 0.9 * sum(others) and 4 * len(named) < len(others) else _TOTALS

    def _too_long(self, row: list[str]) -> str:
        return f"The row {show(', '.join(row))} has {len(row):,} cells, but the header has {self._width:,}."

    def read(
        self, columns: Sequence[Column], notes: list[str], answers: Column | None = None
    ) -> tuple[list[Coded], Counter[str]]:
        """The columns in full, and how many rows were unusable for each reason.

        Without a column of `answers` the sheet is a small table, in which a row with too many cells is an error.
        """
        coders: list[tuple[int, dict[str, int], array[int]]] = [(each.index, {}, array("i")) for each in columns]
        unusable: Counter[str] = Counter()
        width, heading, summaries = self._width, self._header, self._summary_labels() if answers else _TOTALS
        last: deque[list[str]] = deque(maxlen=odd_rows.LONGEST_SUMMARY)
        realigner, realigned = None, 0
        for row in islice(_filled(self._rows), self._start, None):
            if row == heading:
                unusable["the header again"] += 1
                continue
            if len(row) != width:
                if "".join(row[width:]).strip(_PADDING):
                    if not answers:
                        raise SurveyError("file", self._too_long(row))
                    realigner = realigner or odd_rows.Realigner(self.sample, width, [each.index for each in columns])
                    if not (mended := realigner.realigned(row)):
                        notes += [] if unusable[OVERLONG] else [f"{self._too_long(row)} Such rows were left out."]
                        unusable[OVERLONG] += 1
                        continue
                    row = mended
                    realigned += 1
                row = row + [""] * (width - len(row))
            last.append(row)
            if row[0].lower() in summaries:
                unusable[_summary_reason(row)] += 1
                continue
            for index, seen, codes in coders:
                codes.append(seen.setdefault(row[index], len(seen)))
        if realigned:
            notes.append(f"Rows with too many cells were kept where it is clear which is the answer: {realigned:,}.")
        height = len(coders[0][2])
        if answers:
            rows = height + unusable.total()
            ending = [[cell.strip(_PADDING) for cell in row] for row in last][-(rows // 2) :]
            found = odd_rows.summary_at_end(ending, self.sample[: rows - len(ending)], answers.index, notes)
            late = [row for row in list(last)[len(last) - len(found) :] if row[0].lower() not in summaries]
            unusable.update(map(_summary_reason, late))
            height -= len(late)
        return [_coded(seen, np.array(codes, np.intc)[:height]) for _, seen, codes in coders], unusable


def _summary_reason(row: list[str]) -> str:
    return TOTALS if row[0].lower() in _TOTALS else f"the summary row {show(odd_rows.label_of(row).strip(': '))}"


def _coded(seen: Iterable[str], rows: NDArray[np.intc]) -> Coded:
    """Cells are numbered as they first appear, so any that only the last rows held come last."""
    return Coded([cell.strip(_PADDING) for cell in islice(seen, rows.max(initial=-1) + 1)], rows)


def sheets_of(grids: Sequence[Grid], answers: Sequence[str] = ()) -> list[Sheet]:
    """Those that hold anything."""
    if len(grids) > _MOST_SHEETS:
        raise SurveyError("file", f"The workbook has over {_MOST_SHEETS} sheets. Save only the one you need.")
    sheets = [each for grid in grids if (each := Sheet(grid, answers)).sample and each.columns]
    if not sheets:
        refuse("empty, or a heading with nothing under it")
    return sheets


def called(sheets: Sequence[Sheet], name: str | None) -> list[Sheet]:
    """The sheets that `--sheet` leaves to choose from: several, if it names a workbook inside an archive."""
    if name is None:
        return list(sheets)
    exact = [sheet for sheet in sheets if sheet.name.casefold() == name.casefold()]
    if found := exact or [sheet for sheet in sheets if is_called(sheet.name, name)]:
        return found
    if names := [sheet.name for sheet in sheets if sheet.name]:
        raise which_sheet(names, name)
    raise SurveyError("sheet", f"--sheet is {show(name)}, but the file is no workbook or archive.")


def only_one(sheets: Sequence[Sheet], likely: Sequence[Sheet] = ()) -> Sheet:
    for choices in (sheets, likely):
        if len(choices) == 1:
            return choices[0]
    raise which_sheet([sheet.name for sheet in sheets], None)
