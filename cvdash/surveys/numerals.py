"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from cvdash.arrays import Array

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_SIGNS: dict[int, str | None] = {ord(dash): "-" for dash in "−–‐‑"} | dict.fromkeys(
    map(ord, "%'’\u200b\u200e\u200f\u2060\ufeff")
)
_GAP_IN_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_LONGEST_NUMBER = 40
_LARGE = 100


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip()
    return _GAP_IN_THOUSANDS.sub("", text.removeprefix('="').removesuffix('"'))


def number(text: str) -> float | None:
    """A lone point or comma is the decimal mark; where there are both, the last is."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if not _PLAIN.fullmatch(text):
        text = _tidy(text)
        if text.count(".") + text.count(",") > 1:
            last = max(text.rfind("."), text.rfind(","))
            whole, fraction = (text, "") if _GROUPED.fullmatch(text) else (text[:last], text[last:])
            if not _GROUPED.fullmatch(whole):
                return None
            text = re.sub("[.,]", "", whole) + fraction
        text = text.replace(",", ".")
        if not _PLAIN.fullmatch(text):
            return None
    value = float(text)
    return value + 0.0 if math.isfinite(value) else None


def _as_programs_write_them(cells: Sequence[str]) -> Array | None:
    """A quick way through a million weights, where a point is plainly the decimal mark. None for any other column."""
    text = "\n".join(figures := ["nan" if cell in ("", ".", "NA") else cell for cell in cells])
    if re.search(r"[^-+.0-9eEna\n]", text) or not re.search(r"\.[0-9]{4}", text):
        return None
    try:
        values = np.array(list(map(float, figures)))
    except ValueError:
        return None
    return np.where(np.isfinite(values), values, np.nan)


def amounts(cells: Sequence[str], *, whole: bool) -> tuple[Array, str | None]:
    """A column's numbers, NaN where there is none; and a cell whose mark was taken for thousands, if any.

    Alone, 1,234 can be either of two numbers. Other cells tell which; failing that, `whole` numbers or large ones do.
    """
    if (values := _as_programs_write_them(cells)) is not None:
        return values, None
    parsed = list(map(number, cells))
    values = np.array(parsed, float)
    doubtful: dict[int, str] = {}
    decimal_marks, large = set(), False
    for place, (cell, value) in enumerate(zip(cells, parsed, strict=True)):
        if value is None:
            continue
        last = max(cell.rfind("."), cell.rfind(","))
        if last < 0:
            large = large or value >= _LARGE
        elif not cell[last + 4 : last + 5].isdigit() and (grouped := _GROUPED.fullmatch(_tidy(cell))):
            doubtful |= {} if grouped[2] else {place: grouped[1]}
        else:
            decimal_marks.add(cell[last])
    thousands = [place for place, mark in doubtful.items() if mark not in decimal_marks]
    if not thousands or not (decimal_marks or whole or large):
        return values, None
    values[thousands] = (1000 * values[thousands]).round()
    return values, cells[thousands[0]]


def written(value: float, digits: int = 12) -> str:
    """Without an exponent, unless the number is too long to write out."""
    short = f"{value:.{digits}g}"
    in_full = format(Decimal(short), "f")
    return in_full if len(in_full) <= _LONGEST_NUMBER else short
