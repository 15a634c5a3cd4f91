"""Tidy CSV at full precision."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence

from cvdash.analysis import story
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.sweeps import Place
from cvdash.model.run import Run
from cvdash.scenario import Scenario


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


_FINAL_COLUMNS = ("time", "turnout", "winner", "meets", "splits", "voter_mean", "voter_variance")


def sweep_header(scenario: Scenario, paths: Sequence[str]) -> list[object]:
    each = [f"{name}_{index}" for name in ("position", "share") for index in range(len(scenario.candidates))]
    return [*paths, "outcome", *each, *_FINAL_COLUMNS, "clusters", "cell", "error"]


def sweep_row(scenario: Scenario, place: Place, cell: Cell) -> list[object]:
    if isinstance(cell, Failure):
        blanks = [None] * (2 + 2 * len(scenario.candidates) + len(_FINAL_COLUMNS))
        return [*place.changes.values(), *blanks, place.number, cell.error]
    outcome = [story.grouping(scenario, cell), *cell.positions, *cell.shares]
    rest = [getattr(cell, name) for name in _FINAL_COLUMNS]
    return [*place.changes.values(), *outcome, *rest, len(cell.clusters), place.number, None]
