"""`cvdash batch`."""

import argparse
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from cvdash.analysis import batches, story
from cvdash.analysis.batches import Batch
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.words import winner_name
from cvdash.cli import common, link_files
from cvdash.cli.common import Commands, point, printable
from cvdash.cli.link_files import Entry
from cvdash.export import batch_table, tables
from cvdash.scenario import InputError, Scenario, files
from cvdash.scenario.errors import show


def add_to(commands: Commands) -> None:
    summary = "Run every link in a file, and give one table."
    parser = commands.add_parser("batch", help=summary, description=summary)
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a link on each line, perhaps beside a name; or a CSV table with a link in each row; - for standard input",
    )
    common.add_set(parser)
    common.add_workers(parser)
    common.add_format(parser)
    parser.set_defaults(command=_batch)


def _text_of(source: str) -> str:
    if source == "-":
        return files.decode(sys.stdin.buffer.read(files.LARGEST_FILE + 1))
    try:
        with Path(source).open("rb") as file:
            return files.decode(file.read(files.LARGEST_FILE + 1))
    except OSError as error:
        raise InputError("file", f"Cannot read {show(source)}: {error.strerror}.") from None


def _scenario(entry: Entry, changes: Mapping[str, str]) -> Any:
    """Or the `Failure` that takes its place."""
    scenario = batches.read(entry.link) if entry.link else Failure("This line has no link.")
    try:
        return scenario if isinstance(scenario, Failure) else scenario.with_changes(changes)
    except InputError as error:
        return Failure(error.message)


def _in_words(scenario: Scenario | None, cell: Cell) -> list[str]:
    if isinstance(cell, Failure):
        return ["failed", "", cell.error]
    assert scenario
    winner = winner_name(scenario, cell.winner)
    return [story.grouping(scenario, cell), winner, " ".join(point(end, 7, 4) for end in cell.positions)]


def _summary(entries: Sequence[Entry], batch: Batch) -> Iterator[str]:
    rows = [["line", "label", "outcome", "winner", "final positions"]]
    for entry, scenario, cell in zip(entries, batch.scenarios, batch.cells, strict=True):
        rows.append(list(map(printable, [str(entry.line), entry.label[:40], *_in_words(scenario, cell)])))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(map(str.ljust, row, widths)).rstrip()


def _batch(arguments: argparse.Namespace) -> None:
    entries, changes = link_files.entries(_text_of(arguments.file)), common.changes(arguments.set)
    if not any(entry.link for entry in entries):
        raise InputError("file", f"{show(arguments.file)} has no links. Put one on each line, such as /?loyalty=1.2.")
    scenarios = [_scenario(entry, changes) for entry in entries]
    with common.progress_of("runs") as progress:
        batch = batches.simulate_many(
            scenarios, workers=arguments.workers, scheduler=arguments.scheduler, progress=progress
        )
    if failed := [entry.line for entry, cell in zip(entries, batch, strict=True) if isinstance(cell, Failure)]:
        common.warn(f"{len(failed):,} of {len(entries):,} could not be run, starting with line {failed[0]}.")
    if arguments.format == "json":
        common.print_json(batch.to_dict() | {"lines": [entry._asdict() for entry in entries]})
    elif arguments.format == "csv":
        starts: list[Sequence[object]] = [("line", "label"), *((entry.line, entry.label) for entry in entries)]
        rows = ([*start, *row] for start, row in zip(starts, batch_table.rows(batch), strict=True))
        sys.stdout.writelines(tables.csv_lines(rows))
    else:
        print("\n".join(_summary(entries, batch)))
