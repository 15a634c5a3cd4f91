"""What the subcommands share: reading a scenario, formats and progress."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

from tqdm import tqdm

from cvdash.analysis.ensembles import USUAL_SAMPLE
from cvdash.scenario import Scenario, ScenarioError, files
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.fields import Point
from cvdash.scenario.presets import PRESETS

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[Any]
else:
    Commands = argparse._SubParsersAction

_IN_THE_PLANE = """with dimensions=2:
  a start, center or position is a pair X,Y, and candidates.N.start.0 is its X
  electorate.edges and electorate.weights are set a row at a time, as in electorate.edges.0=-1,0,1"""


def printable(text: str) -> str:
    """Users' text, with nothing in it that a terminal would obey."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def point(position: Point, width: int, digits: int) -> str:
    """A position in a table, with `width` characters for each coordinate."""
    if isinstance(position, list | tuple):
        return f"({', '.join(point(coordinate, width, digits) for coordinate in position)})"
    return f"{position:z{width}.{digits}f}"


def add_format(parser: argparse.ArgumentParser, *others: str) -> None:
    choices = ("summary", "json", "csv", *others)
    parser.add_argument("--format", choices=choices, default=choices[0], help="default: %(default)s")


def add_set(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE", help="change a field; may repeat")


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, metavar="N", help="threads; default: one a core")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")


def add_sample(parser: argparse.ArgumentParser) -> None:
    usual = f"the scenario's sample, or else {USUAL_SAMPLE}"
    parser.add_argument("--sample", metavar="N", help=f"people in each poll; default: {usual}")


def scenario_command(commands: Commands, name: str, summary: str) -> argparse.ArgumentParser:
    """A subcommand that takes a scenario, and whose help lists the paths and presets."""
    paths = "\n".join(f"  {path.replace('*', 'N'):<28}{field.spec.allowed}" for path, field in FIELDS.items())
    presets = "\n".join(f"  {preset.name:<28}{preset.title}" for preset in PRESETS.values())
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=summary,
        epilog=f"paths:\n{paths}\n\n{_IN_THE_PLANE}\n\npresets:\n{presets}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "scenario",
        nargs="?",
        default="/",
        metavar="SCENARIO",
        help="a JSON or TOML file, - for standard input, a preset's name or a link; left out, the default scenario",
    )
    add_set(parser)
    return parser


def _named(source: str) -> Scenario:
    if source == "-":
        return Scenario.from_dict(files.parse(sys.stdin.buffer.read(files.LARGEST_FILE + 1)))
    if source in ("/", "default"):
        return Scenario()
    if os.path.exists(source) and not (source in PRESETS and os.path.isdir(source)):
        return Scenario.from_file(source)
    if source in PRESETS:
        return Scenario.from_preset(source)
    if source.startswith(("http://", "https://")) or "?" in source or "=" in source:
        return Scenario.from_link(source)
    if source.lower().endswith((".json", ".toml")):
        return Scenario.from_file(source)
    raise ScenarioError("scenario", f"{show(source)} is no file, preset or link. {suggest(source, PRESETS)}")


def changes(settings: list[str]) -> dict[str, str]:
    """The paths and values of `--set`."""
    for setting in settings:
        if "=" not in setting:
            raise ScenarioError("set", f"--set is {show(setting)}, but must be PATH=VALUE, such as loyalty=1.2.")
    return {path.strip(): value for path, _, value in (setting.partition("=") for setting in settings)}


def scenario_of(arguments: argparse.Namespace) -> Scenario:
    return _named(arguments.scenario).with_changes(changes(arguments.set))


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))


def warn(message: str) -> None:
    print(f"cvdash: warning: {printable(message)}", file=sys.stderr)


def progress_bar(total: int | None, unit: str) -> Any:
    """On standard error, and only when that is a terminal."""
    return tqdm(total=total, unit=f" {unit}", disable=None, leave=False)


@contextmanager
def progress_of(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A bar, as the `progress` that `sweep` and its kind take."""
    with progress_bar(None, unit) as bar:

        def report(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield report
