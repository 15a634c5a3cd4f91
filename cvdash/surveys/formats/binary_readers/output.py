"""Writes tables as CSV, within the limits on cells and bytes."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypedDict

MISSING = "."
"""Not empty, so that a respondent with nothing but missing values does not pass for an empty row."""
CELLS_AT_ONCE = 2_000_000
_LONGEST_CELL = 10_000


class Reply(TypedDict):
    tables: list[dict[str, Any]]
    raw_text: bool
    """Whether text is still to be decoded. Each of its characters then stands for a byte, as in Latin-1."""


class OversizeError(Exception):
    """Names the limit that was passed."""


class RefusedError(Exception):
    """Says why a sound file is of no use, in words that follow "The file"."""


def as_text(cell: object) -> str:
    if cell is None or cell != cell:
        return MISSING
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)


def quoted(text: str) -> str:
    text = text[:_LONGEST_CELL]
    return '"' + text.replace('"', '""') + '"' if '"' in text or "," in text or "\n" in text or "\r" in text else text


def cells_of(values: Sequence[Any], spell: Callable[[Any], str] = as_text) -> list[str]:
    """Most columns have few distinct values, so each is spelt once. Identifiers and weights are spelt in bulk."""
    mostly_distinct = len(set(start := values[:1000])) > len(start) / 2
    if spell is as_text and mostly_distinct and set(map(type, values)) <= {int, float, type(None)}:
        text = "\n".join(map(repr, values)) + "\n"
        return text.replace(".0\n", "\n").replace("None", MISSING).replace("nan", MISSING).splitlines()
    spelt = {value: quoted(spell(value)) for value in set(values)}
    return list(map(spelt.__getitem__, values))


class Output:
    def __init__(self, limits: dict[str, int]) -> None:
        self._left = dict(limits)

    def expect(self, limit: str, amount: int) -> None:
        if amount > self._left[limit]:
            raise OversizeError(limit)

    def spend(self, limit: str, amount: int) -> None:
        self.expect(limit, amount)
        self._left[limit] -= amount

    def rows(self, rows: Iterable[Iterable[object]]) -> str:
        text = io.StringIO()
        write = csv.writer(text).writerow
        for row in rows:
            self.spend("unpacked_bytes", write(row))
        return text.getvalue()

    def columns(self, columns: Iterable[list[str]]) -> str:
        """From cells that are already quoted."""
        kept = []
        for cells in columns:
            self.spend("cells", len(cells))
            self.spend("unpacked_bytes", sum(map(len, cells)) + len(cells))
            kept.append(cells)
        return "\n".join(map(",".join, zip(*kept, strict=True))) + "\n"

    def copy(self) -> "Output":
        return Output(self._left)
