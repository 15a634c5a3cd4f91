"""`read_table`: any supported file as a header and rows of text, for tables that are not surveys."""

from dataclasses import dataclass

from cvdash.surveys import formats, options
from cvdash.surveys.layout.sheet import called, only_one, sheets_of
from cvdash.surveys.options import DEFAULT_LIMITS, Limits


@dataclass(frozen=True)
class Table:
    header: list[str]
    """Distinct names. A column without one is called "column 3", counting from 1."""
    rows: list[list[str]]
    """Trimmed, and as long as the header. A missing value is the empty text."""
    sheet: str | None
    warnings: list[str]


def read_table(
    source: formats.Source,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Table:
    """Titles above the header, empty rows, repeated headers and rows of totals are left out.

    Raises `SurveyQuestion` if the file holds several tables, and `SurveyError` for what cannot be read.
    """
    options.check_types(None, sheet=sheet, encoding=encoding, separator=separator)
    opener = formats.Opener(limits, sheet, encoding, separator)
    chosen = only_one(called(sheets_of(opener.grids(source)), sheet))
    columns, _ = chosen.read(chosen.columns, opener.notes)
    cells = [["" if cell == "." else cell for cell in column.cells] for column in columns]
    down = ([distinct[code] for code in column.rows] for distinct, column in zip(cells, columns, strict=True))
    rows = [list(row) for row in zip(*down, strict=True)]
    return Table([column.name for column in chosen.columns], rows, chosen.name or None, opener.notes + chosen.notes)
