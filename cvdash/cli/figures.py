"""The options with which a subcommand writes its result as a figure."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from cvdash.charts import sizes
from cvdash.export import images
from cvdash.export.images import FORMATS
from cvdash.scenario import InputError
from cvdash.scenario.errors import show

__all__ = ["FORMATS", "add_options", "writer"]


def add_options(parser: argparse.ArgumentParser, colors: Sequence[str] = ()) -> None:
    """`colors` are what the result's `plot` can show, the usual one first."""
    group = parser.add_argument_group("figures", "For the formats png, svg and pdf, which need kaleido.")
    group.add_argument("--output", metavar="FILE", help="write a figure to this file; its ending gives the format")
    named = ", ".join(f"{name} ({size})" for name, size in sizes.NAMED.items())
    group.add_argument("--size", help=f"{named}, or such as 120x80mm or 6x4in; default: {sizes.DEFAULT}")
    group.add_argument("--title", metavar="TEXT", help='in place of the figure\'s own title; "" for none')
    if colors:
        group.add_argument("--color", choices=colors, default=colors[0], help="what to show; default: %(default)s")


def _format(arguments: argparse.Namespace) -> str | None:
    chosen: str = arguments.format
    if arguments.output is None:
        return chosen if chosen in FORMATS else None
    if chosen not in ("summary", *FORMATS):
        raise InputError("output", f"--output is for figures. To save {chosen}, end the command with > FILE.")
    named = images.format_of(arguments.output)
    if chosen not in ("summary", named):
        raise InputError("output", f"--format is {chosen}, but --output ends in .{named}.")
    return named


def writer(arguments: argparse.Namespace) -> Callable[[Any], None] | None:
    """What writes a Plotly figure as the options ask; None if they ask for text.

    Call it before the work, so that a mistake or a missing program does not waste a long sweep.
    """
    image_format = _format(arguments)
    if image_format is None:
        if arguments.size is not None or arguments.title is not None:
            raise InputError("format", "--size and --title are for figures. Add --output figure.png, .svg or .pdf.")
        return None
    size = sizes.parse(sizes.DEFAULT if arguments.size is None else arguments.size)
    file = None if arguments.output is None else Path(arguments.output)
    if file and not file.parent.is_dir():
        raise InputError("output", f"There is no folder {show(str(file.parent))} to write the figure in.")
    if not file and image_format != "svg" and sys.stdout.isatty():
        raise InputError("output", f"A terminal cannot show this format. Add --output figure.{image_format}.")
    images.find_browser()

    def write(figure: Any) -> None:
        image = images.render(figure, image_format, size, arguments.title)
        (file.write_bytes if file else sys.stdout.buffer.write)(image)

    return write
