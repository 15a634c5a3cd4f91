"""What every format is opened as."""

from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple, NoReturn

from cvdash.surveys.errors import SurveyError

FORMATS = "CSV, text, Excel, Stata, SPSS, SAS, R, Parquet or Feather"


class Grid(NamedTuple):
    rows: Iterable[list[str]]
    name: str = ""
    """Of a workbook's sheet, an archive's member or an R object."""
    labels: list[str] | None = None
    """Set for files that name their own columns, whose first row is then the header for certain."""
    meanings: Mapping[str, Mapping[str, str]] = {}
    """Value labels, by column and code."""
    weight: str | None = None
    """The column that the file itself declares as its weight."""
    quoted_first_cells: bool = False
    """Whether rows begin with a quoted cell and hold unquoted ones too, as when R writes row names."""
    hands: Literal["certainly", "possibly"] | None = None
    """Whether the rows are a typed show of hands: answers, and how many gave each."""


def refuse(what: str) -> NoReturn:
    raise SurveyError("file", f"The file is {what}, not a survey. Give a {FORMATS} file.")


def is_called(name: str, wanted: str) -> bool:
    """A table inside an archive is named like "data/poll.xlsx/Spring", and any whole parts of that will do."""
    return f"/{wanted.casefold()}/" in f"/{name.casefold()}/"
