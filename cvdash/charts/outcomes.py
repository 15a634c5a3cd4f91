"""A sweep's cells as a map shows them: the ways to colour them, and all the words. assets/map/ does the drawing."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple, get_args

from cvdash.analysis import divisions, ensembles, jumps, overview, runners, story
from cvdash.analysis.axes import Axis, Span
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.comparison import gap
from cvdash.analysis.numbers import digits_for
from cvdash.analysis.verdict import SYSTEM_NAMES
from cvdash.charts import labels, theme, wording
from cvdash.model.outcome import Final, PlaneFinal, SoftFinal
from cvdash.scenario import Scenario

WORDS = {
    "title": "Outcomes",
    "progress": "Progress of the map",
    "ending": "Ending",
    "range": "{label}: {value}",
    "failed": "blank: failed",
    "stop": "Stop",
    "resume": "Resume",
    "retry": "Retry",
    "stopped": "Stopped before the map was complete.",
}

# Five stops of viridis (van der Walt and Smith, CC0), which stays in order for colour-blind readers.
_RAMP = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")
_CAMP_COLORS = ("#38618c", "#6cb8e6", "#2a9d8f", "#9bbf5a", "#f0d9a0", "#e0864a", "#cc79a7", "#6a4fc8")
_NO_UPSET = "#f0d9a0"
_DIVISION_COLORS = {"x": "#f0d9a0", "y": "#2a9d8f", "both": "#6cb8e6", "cycling": "#e0864a"}


class Kind(NamedTuple):
    """A line of a map's legend."""

    label: str
    color: str


def _cuts(final: Final) -> int:
    """Each way of cutting the line of candidates into groups has its own number."""
    return sum(1 << (end - 1) for end in accumulate(len(group) for group in final.groups[:-1]))


def _grouping(scenario: Scenario, cell: Cell) -> Kind:
    if isinstance(cell, Failure):
        return Kind("failed", theme.FAILED)
    label = story.grouping(scenario, cell)
    absent = sum(2**k for k, running in enumerate(cell.running) if not running)
    if absent and len(cell.positions) > 1:
        # Each field of runners has a few colours of its own, for the ways in which it can end.
        end = runners.ending(cell)
        division = divisions.division(end) if isinstance(end, PlaneFinal) and len(end.positions) > 1 else None
        kind = get_args(divisions.Division).index(division) if division else _cuts(end)
        return Kind(label, theme.grouping_color(label, kind + len(get_args(divisions.Division)) * absent))
    if isinstance(cell, PlaneFinal) and len(cell.positions) > 1:
        return Kind(label, _DIVISION_COLORS.get(divisions.division(cell)) or theme.grouping_color(label, 0))
    if isinstance(cell, SoftFinal) and len(cell.positions) > 1:
        # Any two may join, so each way of joining is numbered by the first member of everyone's group.
        joins = sum((k - group[0]) * math.factorial(k) for group in cell.groups for k in group)
        return Kind(label, _DIVISION_COLORS.get(cell.motion) or theme.grouping_color(label, joins))
    return Kind(
        label, theme.grouping_color(label, _cuts(cell) - 1 if len(cell.positions) > 1 else len(cell.clusters) - 1)
    )


def _winner(scenario: Scenario, final: Final, system: str | None = None) -> Kind:
    winner = final.winners[system] if system else final.winner
    if winner is None:
        return Kind("no winner", theme.ABSTAINERS)
    return Kind(f"{scenario.candidates[winner].name} wins", theme.looks(scenario)[winner].color)


def _upset(scenario: Scenario, final: Final) -> Kind:
    """Among three candidates on a line, this marks a spoiler under plurality, and a squeeze under a run-off."""
    best = final.winners["condorcet"]
    if best is None or final.winner is None:
        return Kind("a tie", theme.ABSTAINERS)
    if best == final.winner:
        return Kind("the Condorcet winner wins", _NO_UPSET)
    return Kind(f"{scenario.candidates[best].name} loses", theme.looks(scenario)[best].color)


def _camps(_scenario: Scenario, final: Final) -> Kind:
    most = len(_CAMP_COLORS)
    count = min(len(final.clusters), most)
    label = {1: "1 camp, or undivided", most: f"{most} or more camps"}.get(count, f"{count} camps")
    return Kind(label, _CAMP_COLORS[count - 1])


class Coloring(NamedTuple):
    label: str
    of: Callable[[Scenario, Final], Kind | float]
    number_format: str | None = None
    """If `of` gives an amount, which is shown on a ramp of colours: a key of `wording.FORMATS`."""
    counts_again: bool = False
    """Whether it needs the ballots counted under other systems, which takes time in every cell."""


COLORINGS = {
    "grouping": Coloring("Grouping", _grouping),
    "winner": Coloring("Winner", _winner),
    "gap": Coloring("Gap", lambda _, final: gap(final), "position"),
    "turnout": Coloring("Turnout", lambda _, final: final.turnout, "share"),
    "clusters": Coloring("Voter camps", _camps),
    **{
        system: Coloring(f"Winner under {label}", partial(_winner, system=system), counts_again=True)
        for system, label in SYSTEM_NAMES.items()
    },
    "upset": Coloring("Where the Condorcet winner loses", _upset, counts_again=True),
}
"""The ways to colour a map of two parameters, by their names in a link. The first is the default."""

CHANCES = {"grouping": "ending", "winner": "winner"}
"""Those of them whose chances a map can show, with the word for one of their kinds."""


def _heights(final: Final) -> Sequence[float | None] | None:
    """What the diagram of one parameter plots. Those who are not running, or never settle, have no final position."""
    if not final.positions:
        return [len(final.clusters)]
    if jumps.never_settle(final):
        return None
    ends = zip(final.positions, final.running, strict=True)
    if not isinstance(final, PlaneFinal):
        return [position if running else None for position, running in ends]
    return [each if running else None for place, running in ends for each in place]


def describe(scenario: Scenario, cell: Cell, path: str, *, all_systems: bool = False) -> dict[str, Any]:
    """A cell of a map along `path`. It has its place in each colouring, so that changing that runs nothing again.

    Those that count the ballots again are left out, unless `all_systems` are wanted.
    """
    if isinstance(cell, Failure):
        error = labels.in_page_words(cell.error, path, scenario)
        return {"grouping": _grouping(scenario, cell), "error": error, "ending": error}
    colored: dict[str, Any] = {
        name: each.of(scenario, cell) for name, each in COLORINGS.items() if all_systems or not each.counts_again
    }
    heights = _heights(cell)
    places = (
        " and ".join(wording.number("position", each) for each in runners.ending(cell).positions) if heights else ""
    )
    return {
        **colored,
        "ending": ", at ".join(filter(None, [colored["grouping"].label, places])),
        "positions": cell.positions,
        "heights": heights,
    }


def describe_axis(scenario: Scenario, axis: Axis) -> dict[str, Any]:
    name, symbol = labels.name_of(scenario, axis.path)
    title = f"{theme.text(name)} <i>{symbol}</i>"
    digits = digits_for(axis.values)
    texts = [story.significant(value, digits) for value in axis.values]
    return {**axis._asdict(), "name": name, "title": title, "texts": texts}


def diagram(scenario: Scenario, path: str) -> dict[str, Any]:
    """What a map of one parameter draws: each candidate's final position, or with no candidates the number of camps."""
    name = labels.name_of(scenario, path)[0]
    if not scenario.candidates:
        lines = [{"look": theme.CANDIDATES[0]._replace(color=theme.VOTERS)._asdict()}]
        return {"title": f"How many camps form, by {name}", "upright": "Camps at the end", "lines": lines}
    looks = zip(scenario.candidates, theme.looks(scenario), strict=True)
    named = [{"name": candidate.name, "look": look._asdict()} for candidate, look in looks]
    about = {"title": f"Where the candidates end, by {name}", "upright": "Final position", "lines": named}
    if scenario.dimensions == 1:
        return about
    x, y = divisions.axis_names(scenario)
    return {**about, "rows": [x or "x, from left to right", y or "y, from bottom to top"]}


def chances(scenario: Scenario, path: str, draws: int) -> dict[str, Any]:
    """For each of `CHANCES`, what a map of one parameter needs if it shows how a sampled scenario's polls end."""
    name, polls = labels.name_of(scenario, path)[0], ensembles.polls(scenario.sample or 0, draws)
    return {
        key: {"title": f"Chance of each {outcome} in {polls}, by {name}", "upright": "Share of the polls"}
        for key, outcome in CHANCES.items()
    }


def colorings(scenario: Scenario, paths: Sequence[str]) -> dict[str, Any]:
    """What a map of two parameters needs for each of `COLORINGS`."""
    names = " and ".join(labels.name_of(scenario, path)[0] for path in paths)
    return {
        key: {"label": label, "title": f"{label}, by {names}", "format": number_format, "ramp": number_format and _RAMP}
        for key, (label, _, number_format, _) in COLORINGS.items()
    }


def thresholds(scenario: Scenario, span: Span, found: Sequence[story.Jump]) -> dict[str, Any]:
    """The labels and the list of a diagram's thresholds, which must be all of them, in rising order."""
    symbol, digits = labels.name_of(scenario, span.path)[1], jumps.digits_within(span.low, span.high)
    listed = [
        {
            "label": words,
            "short": " = ".join(filter(None, [symbol, story.significant(jump.value, digits)])),
            "side": jump.side,
            "line": f"Threshold: {words}.",
        }
        for jump, words in zip(found, story.jumps(scenario, span.path, found, digits), strict=True)
    ]
    return {"thresholds": listed, "otherwise": "No jump in this range." if scenario.candidates else ""}


def unlocated(low: float, high: float) -> str:
    """For a stretch in which the search for jumps was given up."""
    start, end = (story.significant(value, digits_for([low, high])) for value in (low, high))
    return f"Locating every jump from {start} to {end} needs more work than this server allows. Try a smaller range."


def bands(scenario: Scenario, along: Sequence[tuple[float, Cell]]) -> list[dict[str, Any]]:
    """Stretches of a parameter over which the outcome looks the same. `along` pairs rising values with their cells."""
    found: list[dict[str, Any]] = []
    for number, (value, cell) in enumerate(along):
        before, previous = along[max(number - 1, 0)]
        if not found or overview.looks_different(scenario, previous, cell):
            label, color = _grouping(scenario, cell)
            words = f"{label}, from {story.significant(value, 4)}"
            found.append({"from": (before + value) / 2, "label": label, "words": words, "color": color})
    ends = [band["from"] for band in found[1:]] + [value for value, _ in along[-1:]]
    return [{**band, "to": end} for band, end in zip(found, ends, strict=True)]
