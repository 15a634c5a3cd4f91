"""A sweep's cells as a map shows them: each with its label and colour."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from cvdash.analysis import overview, story
from cvdash.analysis.cells import Cell, Failure
from cvdash.charts import theme, wording
from cvdash.scenario import Scenario


def describe(scenario: Scenario, cell: Cell) -> dict[str, Any]:
    if isinstance(cell, Failure):
        return {"grouping": "failed", "color": theme.FAILED, "error": cell.error}
    label = story.grouping(scenario, cell)
    # Each way of cutting the line of candidates into groups has its own number.
    cuts = sum(2 ** (end - 1) for end in accumulate(len(group) for group in cell.groups[:-1]))
    return {
        "grouping": label,
        "color": theme.grouping_color(label, cuts - 1 if len(cell.positions) > 1 else len(cell.clusters) - 1),
        "positions": cell.positions,
        "winner": cell.winner,
        "gap": max(cell.positions, default=0) - min(cell.positions, default=0),
        "turnout": cell.turnout,
        "clusters": len(cell.clusters),
    }


def _brief(value: float) -> str:
    return f"{value:.4g}".replace("-", wording.MINUS)


def bands(scenario: Scenario, along: Sequence[tuple[float, Cell]]) -> list[dict[str, Any]]:
    """Stretches of a slider over which the outcome looks the same, each with the value at which it begins."""
    found: list[dict[str, Any]] = []
    for number, (value, cell) in enumerate(along):
        before, previous = along[max(number - 1, 0)]
        if not found or overview.looks_different(scenario, previous, cell):
            look = describe(scenario, cell)
            label, words = look["grouping"], f"{look['grouping']}, from {_brief(value)}"
            found.append({"from": (before + value) / 2, "label": label, "words": words, "color": look["color"]})
    return found
