"""What every format is opened as."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Grid(NamedTuple):
    rows: Iterable[list[str]]
    name: str = ""
    labels: list[str] | None = None
    """Set for files that name their own columns, whose first row is then the header for certain."""
    meanings: Mapping[str, Mapping[str, str]] = {}
