"""How numbers are written for a reader, in sentences, charts and tables alike. The browser gets the same table."""

from collections.abc import Sequence
from typing import NamedTuple

MINUS = "\N{MINUS SIGN}"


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
