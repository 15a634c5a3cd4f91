"""How numbers are written for a reader, in sentences, charts and tables alike. The browser gets the same table."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

MINUS = "\N{MINUS SIGN}"
_MIN_DIGITS, _MAX_DIGITS = 4, 15


class NumberFormat(NamedTuple):
    decimals: int
    factor: int = 1
    suffix: str = ""


FORMATS = {
    "time": NumberFormat(1),
    "position": NumberFormat(2),
    "edge": NumberFormat(1),
    "density": NumberFormat(1),
    "share": NumberFormat(1, 100, "%"),
}


def number(kind: str, value: float | Sequence[float]) -> str:
    """`kind` is a key of `FORMATS`. A point in the plane is written (x, y)."""
    if isinstance(value, Sequence):
        return f"({', '.join(number(kind, coordinate) for coordinate in value)})"
    decimals, factor, suffix = FORMATS[kind]
    return f"{factor * value:z.{decimals}f}{suffix}".replace("-", MINUS)


def digits_for(values: Sequence[float], parts: int = 1) -> int:
    """How many significant digits tell these values apart, even with each gap between them cut into `parts`."""
    gaps = [high - low for low, high in pairwise(sorted(set(values)))]
    if not gaps:
        return _MIN_DIGITS
    # The margin keeps a gap of 0.001 from counting as 0.000999….
    first, last = (math.floor(math.log10(size) + 1e-6) for size in (max(map(abs, values)), min(gaps)))
    return min(max(first - last + 1 + math.ceil(math.log10(parts)), _MIN_DIGITS), _MAX_DIGITS)
