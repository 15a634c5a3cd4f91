"""`cvdash sweep`."""

import argparse
import math
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple, Self

from cvdash.analysis import axes, story, sweeps
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Failure
from cvdash.analysis.driver import Finished
from cvdash.analysis.numbers import digits_for
from cvdash.analysis.words import winner_name
from cvdash.charts.outcomes import COLORINGS
from cvdash.cli import figures, varying
from cvdash.cli.common import (
    Commands,
    add_format,
    add_workers,
    point,
    printable,
    progress_bar,
    progress_of,
    scenario_command,
    scenario_of,
    warn,
)
from cvdash.export import tables
from cvdash.model.outcome import Final
from cvdash.scenario import InputError, Scenario, links

_LISTED_CELLS = 100

Chunks = Iterable[Finished]


def add_to(commands: Commands) -> None:
    parser = scenario_command(commands, "sweep", "Run a scenario over a grid of values.")
    varying.add_to(parser)
    add_workers(parser)
    add_format(parser, *figures.FORMATS)
    figures.add_options(parser, colors=list(COLORINGS))
    parser.set_defaults(command=_sweep)


def _write_csv(scenario: Scenario, varied: Sequence[Axis], chunks: Chunks) -> None:
    header = [tables.sweep_header(scenario, axes.all_paths(varied))]
    for chunk in chunks:
        # One write a chunk, so that an interrupted file ends on a whole row.
        rows = [*header, *(tables.sweep_row(scenario, place, cell) for place, cell in chunk)]
        print("".join(tables.csv_lines(rows)), end="", flush=True)
        header = []


def _write_json(scenario: Scenario, varied: Sequence[Axis], chunks: Chunks) -> None:
    sys.stdout.writelines(sweeps.json_pieces(scenario, varied, chunks))
    print()


class _Column(NamedTuple):
    """How the summary writes one path's values."""

    width: int
    digits: int = 0

    @classmethod
    def for_axis(cls, axis: Axis) -> Self:
        if isinstance(axis.values[0], str | bool | None):
            return cls(max(len(links.spell(word)) for word in [axis.path, *axis.values]) + 1)
        return cls(len(axis.path) + 5, max(digits_for(axis.values), 6))

    def text(self, value: Any) -> str:
        return f"{format(value, f'.{self.digits}g') if isinstance(value, float) else links.spell(value):<{self.width}} "


def _positions(final: Final) -> str:
    places = (point(position, 7, 4) for position in final.positions)
    return " ".join(
        place if runs else "out".rjust(len(place)) for place, runs in zip(places, final.running, strict=True)
    )


def _write_summary(scenario: Scenario, varied: Sequence[Axis], chunks: Chunks) -> None:
    kinds: Counter[str] = Counter()
    lines = {}
    columns = {each.path: _Column.for_axis(each) for axis in varied for each in axis.untied()}
    # Under other rules than the paper's, the positions alone may not differ from cell to cell.
    has_winner = scenario.system != "plurality" or "system" in columns
    width = max(len(name) for name in ["nobody", *(each.name for each in scenario.candidates)]) + 2

    def ending(kind: str, winner: str, positions: str) -> str:
        return f"{kind:<16}  {winner.ljust(width) if has_winner else ''}{positions}"

    for place, cell in (entry for chunk in chunks for entry in chunk):
        kind = "failed" if isinstance(cell, Failure) else story.grouping(scenario, cell)
        kinds[kind] += 1
        if place.number < _LISTED_CELLS:
            values = "".join(columns[path].text(value) for path, value in place.changes.items())
            if isinstance(cell, Failure):
                lines[place.number] = values + ending(kind, "", cell.error)
            else:
                lines[place.number] = values + ending(kind, winner_name(scenario, cell.winner), _positions(cell))
    headings = "".join(column.text(path) for path, column in columns.items())
    print(headings + ending("outcome", "winner", "final positions"))
    for number in sorted(lines):
        print(printable(lines[number]))
    if kinds.total() > _LISTED_CELLS:
        print("... and more; --format csv lists them all.")
    counts = printable("; ".join(f"{count:,} {kind}" for kind, count in kinds.most_common()))
    print(f"\n{kinds.total():,} {'cell' if kinds.total() == 1 else 'cells'}: {counts}")


def _with_progress(chunks: Chunks, bar: Any) -> Iterator[Finished]:
    for chunk in chunks:
        # Rows that go to the same terminal must not land on the bar.
        bar.clear()
        yield chunk
        bar.update(len(chunk))
        bar.refresh()
    bar.close()


def _figure(scenario: Scenario, varied: Sequence[Axis], arguments: argparse.Namespace) -> Any:
    if (count := sum(len(axis.values) > 1 for axis in varied)) > 2:
        raise InputError("vary", f"A figure shows one or two parameters, but {count} vary.")
    where = {"workers": arguments.workers, "scheduler": arguments.scheduler}
    with progress_of("cells") as progress:
        found = sweeps.sweep(scenario, dict(varied), progress=progress, **where)
    if failures := [cell.error for cell in found.cells if isinstance(cell, Failure)]:
        warn(f"{len(failures):,} of the cells failed, and are left blank. The first: {failures[0]}")
    return found.plot(arguments.color)


def _sweep(arguments: argparse.Namespace) -> None:
    scenario = scenario_of(arguments)
    varied = varying.axes_of(scenario, arguments.vary)
    if draw := figures.writer(arguments):
        draw(_figure(scenario, varied, arguments))
        return
    write = {"csv": _write_csv, "json": _write_json, "summary": _write_summary}[arguments.format]
    with (
        closing(sweeps.stream(scenario, varied, arguments.workers, arguments.scheduler)) as chunks,
        progress_bar(math.prod(len(axis.values) for axis in varied), "cells") as bar,
    ):
        write(scenario, varied, _with_progress(chunks, bar))
