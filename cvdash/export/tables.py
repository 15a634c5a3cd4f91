"""Tidy CSV at full precision."""

import csv
import io
from collections.abc import Iterable, Iterator

from cvdash.model.run import Run


def _inert(cell: object) -> object:
    """A spreadsheet runs text that begins like a formula; a leading apostrophe keeps it text."""
    formula = isinstance(cell, str) and (
        cell.startswith(("\t", "\r")) or cell.lstrip().startswith(("=", "+", "-", "@"))
    )
    return f"'{cell}" if formula else cell


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    for row in rows:
        line = io.StringIO()
        csv.writer(line).writerow(map(_inert, row))
        yield line.getvalue().removesuffix("\r\n") + "\n"


def run_rows(run: Run) -> Iterator[list[object]]:
    """One row for each candidate at each time."""
    yield ["time", "candidate", "name", "position", "share"]
    for time, positions, shares in zip(run.time.tolist(), run.positions.tolist(), run.shares.tolist(), strict=True):
        for index, candidate in enumerate(run.scenario.candidates):
            yield [time, index, candidate.name, positions[index], shares[index]]


def density_rows(run: Run) -> Iterator[list[object]]:
    yield ["time", "opinion", "density"]
    grid = run.grid.tolist()
    for time, heights in zip(run.time.tolist(), run.density.tolist(), strict=True):
        for opinion, height in zip(grid, heights, strict=True):
            yield [time, opinion, height]
