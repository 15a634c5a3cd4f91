"""The axes of `cvdash sweep`: its options `--vary` and `--with`."""

import argparse
import contextlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from cvdash.analysis import axes
from cvdash.analysis.axes import Axis, Span
from cvdash.scenario import Scenario, ScenarioError
from cvdash.scenario.specs import Choice, Switch


class _Option(NamedTuple):
    text: str
    is_tied: bool
    """Whether it came with `--with`, and so belongs to the axis before it."""


def add_to(parser: argparse.ArgumentParser) -> None:
    # Both append to one list, which keeps their order.
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        type=lambda text: _Option(text, is_tied=False),
        metavar="PATH=VALUES",
        help="an axis, as loyalty=FROM:TO:COUNT, as system=plurality,runoff, or as system for every option; may repeat",
    )
    parser.add_argument(
        "--with",
        action="append",
        dest="vary",
        type=lambda text: _Option(text, is_tied=True),
        metavar="PATH=VALUES",
        help="a path that changes in step with the --vary before it, and has as many values; its range may fall",
    )


class _Column(NamedTuple):
    """One path's values. A range is not written out until the sweep is known to be of an allowed size."""

    path: str
    given: Span | list[Any]
    falls: bool = False

    @property
    def size(self) -> int:
        return self.given.size if isinstance(self.given, Span) else len(self.given)

    def values(self, scenario: Scenario) -> list[Any]:
        values = self.given.values(scenario) if isinstance(self.given, Span) else self.given
        return values[::-1] if self.falls else values


def _column(scenario: Scenario, path: str, text: str, *, may_fall: bool) -> _Column:
    spec = axes.spec_at(scenario, path)
    if not text and isinstance(spec, Choice | Switch):
        return _Column(path, list(dict(spec.options)) if isinstance(spec, Choice) else [False, True])
    if text and ":" not in text:
        return _Column(path, [axes.checked(spec, path, value) for value in text.split(",")])
    parts, falls = text.split(":"), False
    with contextlib.suppress(ValueError, IndexError):
        falls = may_fall and float(parts[0]) > float(parts[1])
    rising = [parts[1], parts[0], *parts[2:]] if falls else parts
    return _Column(path, axes.parse_span(scenario, f"{path}={':'.join(rising)}"), falls)


def _axis(scenario: Scenario, tied: Sequence[_Column]) -> Axis:
    first = tied[0]
    if len(tied) == 1:
        return first.given.axis(scenario) if isinstance(first.given, Span) else Axis(first.path, first.given)
    rows = zip(*(column.values(scenario) for column in tied), strict=True)
    return Axis(",".join(column.path for column in tied), list(map(list, rows)))


def axes_of(scenario: Scenario, options: Sequence[_Option]) -> list[Axis]:
    if options[0].is_tied:
        raise ScenarioError("with", "--with must come after the --vary that it belongs to.")
    groups: list[list[_Column]] = []
    for option, following in zip(options, [*options[1:], None], strict=True):
        names, _, text = option.text.partition("=")
        may_fall = option.is_tied or bool(following and following.is_tied)
        columns = [_column(scenario, path.strip(), text.strip(), may_fall=may_fall) for path in names.split(",")]
        groups.append(groups.pop() + columns if option.is_tied else columns)
    for first, *others in groups:
        for other in others:
            if other.size != first.size:
                counts = f"{other.path} has {other.size:,} values and {first.path} has {first.size:,}"
                raise ScenarioError(other.path, f"{counts}, but paths that are tied together need equally many.")
    axes.check_distinct([column.path for tied in groups for column in tied])
    axes.check_size([tied[0].size for tied in groups])
    return [_axis(scenario, tied) for tied in groups]
