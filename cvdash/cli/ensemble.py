"""`cvdash ensemble`."""

import argparse
import sys
from collections.abc import Iterator, Sequence

from cvdash.analysis import ensembles
from cvdash.analysis.cells import Failure
from cvdash.analysis.ensembles import Chance, Ensemble
from cvdash.cli import common, figures
from cvdash.cli.common import Commands, printable
from cvdash.export import tables
from cvdash.scenario.scenario import known


def add_to(commands: Commands) -> None:
    parser = common.scenario_command(commands, "ensemble", "Run a scenario on many random polls of its electorate.")
    common.add_sample(parser)
    parser.add_argument(
        "--draws", default=ensembles.USUAL_DRAWS, metavar="N", help="how many polls to draw; default: %(default)s"
    )
    common.add_workers(parser)
    common.add_format(parser, *figures.FORMATS)
    figures.add_options(parser, colors=("grouping", "winner"))
    parser.set_defaults(command=_ensemble)


def _table(heading: str, rows: Sequence[tuple[str, Chance]], width: int) -> Iterator[str]:
    yield ""
    yield f"{heading:<{width}}  {'polls':>7}  {'share':>6}  {ensembles.CONFIDENCE:.0%} interval"
    for label, (draws, share, low, high) in rows:
        yield f"{label:<{width}}  {draws:>7,}  {share:>6.1%}  {low:.1%} to {high:.1%}"


def _summary(found: Ensemble) -> Iterator[str]:
    names = [candidate.name for candidate in known(found.scenario).candidates]
    endings = list(found.endings.items())
    winners = [("nobody" if k is None else names[k], each) for k, each in found.winners.items() if names]
    width = max(map(len, ["Ending", *dict(endings + winners)]))
    yield f"Ending: {found.sentence}."
    for heading, rows in (("Ending", endings), ("Winner", winners)):
        if rows:
            yield from _table(heading, rows, width)


def _ensemble(arguments: argparse.Namespace) -> None:
    scenario, where = common.scenario_of(arguments), {"workers": arguments.workers, "scheduler": arguments.scheduler}
    draw = figures.writer(arguments)
    with common.progress_of("polls") as progress:
        found = ensembles.ensemble(scenario, arguments.sample, arguments.draws, progress=progress, **where)
    if failures := [(seed, cell.error) for seed, cell in enumerate(found.cells) if isinstance(cell, Failure)]:
        common.warn(f"{len(failures):,} of the runs failed, such as seed {failures[0][0]}: {failures[0][1]}")
    if draw:
        draw(found.plot(arguments.color))
    elif arguments.format == "json":
        common.print_json(found.to_dict())
    elif arguments.format == "csv":
        sys.stdout.writelines(tables.csv_lines(tables.sweep_rows(found)))
    else:
        print("\n".join(map(printable, _summary(found))))
