"""Which way the candidates divide the voters of the plane, and the words for that."""

import math
from typing import Literal, TypeAlias

from cvdash.model.outcome import PlaneFinal
from cvdash.scenario import Scenario

Division: TypeAlias = Literal["x", "y", "both", "together", "cycling"]

# Two candidates divide the voters on one issue if the line between them is within 30° of its axis.
_ONE_ISSUE = math.tan(math.radians(30))


def division(final: PlaneFinal) -> Division:
    """For two candidates or more. It goes by the width and the height of the box that holds them."""
    if final.motion == "cycling":
        return "cycling"
    if len(final.groups) == 1:
        return "together"
    width, height = (max(along) - min(along) for along in zip(*final.positions, strict=True))
    return "x" if height < _ONE_ISSUE * width else "y" if width < _ONE_ISSUE * height else "both"


def axis_names(scenario: Scenario) -> tuple[str, str]:
    """As the scenario gives them; empty where it does not."""
    x, y, *_ = (*scenario.axes, "", "")
    return x.strip(), y.strip()


def direction(scenario: Scenario, final: PlaneFinal) -> str:
    """What follows "they divide the voters", for candidates who end apart."""
    x, y = axis_names(scenario)
    return {
        "x": f"on {x}" if x else "left from right",
        "y": f"on {y}" if y else "top from bottom",
    }.get(division(final), "on both issues")


def label(scenario: Scenario, final: PlaneFinal) -> str:
    kind = division(final)
    if kind == "cycling":
        return "never settle"
    if kind == "together":
        return "together" if len(final.positions) == 2 else "all together"
    words = direction(scenario, final)
    return f"divided {words}" if words.startswith("on ") else words
