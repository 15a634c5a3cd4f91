"""One look for every chart. The browser swaps `INK` and `GRID` for those of its light or dark theme."""

import math
from typing import Any, NamedTuple

from cvdash.scenario import Scenario, lists

INK = "#1d2633"
GRID = "rgba(29,38,51,0.08)"
ABSTAINERS = "#a7aebb"
VOTERS = "#7183a6"
HEAT = [[0, "rgba(113,131,166,0)"], [0.3, "rgba(113,131,166,0.3)"], [1, "rgba(113,131,166,0.95)"]]
FONT = "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"


class Look(NamedTuple):
    color: str
    dash: str
    symbol: str


# After Okabe and Ito's colour-blind safe set, and legible on both themes. Dashes keep those who travel
# together visible, and with the symbols they tell candidates apart without colour.
CANDIDATES = (
    Look("#1f7fd0", "solid", "circle"),
    Look("#e2620a", "9px,5px", "diamond"),
    Look("#009e73", "3px,4px", "square"),
    Look("#cc79a7", "14px,12px", "triangle-up"),
    Look("#c99a00", "2px,9px", "triangle-down"),
    Look("#4db3e6", "10px,6px,2px,6px", "pentagon"),
    Look("#8a6be0", "6px,15px", "hexagon"),
    Look("#9c7250", "4px,4px,4px,18px", "star"),
)


def looks(scenario: Scenario) -> list[Look]:
    """One for each candidate."""
    return [
        CANDIDATES[place]._replace(color=each.color) if isinstance(each.color, str) else CANDIDATES[place]
        for each, place in zip(scenario.candidates, lists.colors(scenario), strict=True)
    ]


def _polygon(corners: int, radii: tuple[float, ...], turn: float = 0) -> str:
    polar = ((radii[k % len(radii)], 2 * math.pi * (k + turn) / corners) for k in range(corners))
    return "M" + "L".join(f"{r * math.sin(angle):.3f} {-r * math.cos(angle):.3f}" for r, angle in polar) + "Z"


OUTLINES = {
    "circle": "M1 0A1 1 0 1 1-1 0A1 1 0 1 1 1 0Z",
    "diamond": _polygon(4, (1.3,)),
    "square": _polygon(4, (1.3,), 0.5),
    "triangle-up": _polygon(3, (1.3,)),
    "triangle-down": _polygon(3, (1.3,), 0.5),
    "pentagon": _polygon(5, (1.1,)),
    "hexagon": _polygon(6, (1.1,)),
    "star": _polygon(10, (1.4, 0.6)),
    "x-thin": "M-1-1L1 1M1-1L-1 1",
}
"""Plotly's marker symbols as SVG paths of radius 1, so that canvas, page and export agree."""

ICONS = {
    "play": "M7 4v16l13-8z",
    "pause": "M6 4h4v16H6zm8 0h4v16h-4z",
    "start": "M5 5h2.5v14H5zm14 0v14L8.5 12z",
    "back": "M15 5l1.7 1.7L11.4 12l5.3 5.3L15 19l-7-7z",
    "forward": "M9 5L7.3 6.7 12.6 12l-5.3 5.3L9 19l7-7z",
    "close": "M6.4 5L5 6.4l5.6 5.6L5 17.6 6.4 19l5.6-5.6 5.6 5.6 1.4-1.4-5.6-5.6L19 6.4 17.6 5 12 10.6z",
    "undo": "M9 4L3 9.5L9 15v-4.5h5.5a3.5 3.5 0 010 7H10v2h4.5a5.5 5.5 0 000-11H9z",
    "redo": "M15 4l6 5.5L15 15v-4.5H9.5a3.5 3.5 0 000 7H14v2H9.5a5.5 5.5 0 010-11H15z",
    "theme": "M12 3a9 9 0 100 18 9 9 0 000-18zm0 2v14a7 7 0 010-14z",
}
"""SVG paths in a box of 24 by 24."""

_JOINED = "#6a4fc8"
_KINDS = {"apart": "#f0d9a0", "met, then split": "#e0864a", "together": _JOINED, "all together": _JOINED}
_OTHER_KINDS = ("#2a9d8f", "#6cb8e6", "#cc79a7", "#38618c", "#9bbf5a", "#8c5a3c", "#b7a6ee", "#55606e")
_SHADES = (0, 0.45, -0.4, 0.7, -0.65, 0.22, -0.2, 0.58, -0.52, 0.33, -0.3, 0.8, -0.75, 0.11, -0.1, 0.88)
FAILED = "#c4c9d2"
TORN = "#9a5fc0"
"""On the plane's map, where voters are torn between two candidates."""


def grouping_color(label: str, number: int) -> str:
    """The colour of a kind of ending; `number` tells apart those that have none of their own."""
    if label in _KINDS:
        return _KINDS[label]
    # Five candidates can ally in more ways than there are colours, so later rounds are lighter or darker.
    round_, place = divmod(number, len(_OTHER_KINDS))
    white = _SHADES[round_ % len(_SHADES)]
    mixed = (round(level * (1 - abs(white)) + 255 * max(white, 0)) for level in bytes.fromhex(_OTHER_KINDS[place][1:]))
    return "#" + bytes(mixed).hex()


ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "$": "&#36;", "%": "&#37;"}
"""In any label Plotly reads a subset of HTML, %{templates} and $TeX$."""


def text(words: str) -> str:
    """Anyone's words, such that Plotly shows them as they are."""
    return words.translate(str.maketrans(ENTITIES))


def axis(title: str, span: tuple[float, float], **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 6},
        "range": list(span),
        "gridcolor": GRID,
        "zeroline": False,
        "ticks": "",
        "ticklabelstandoff": 3,
        "automargin": False,
        **more,
    }


def layout(xaxis: dict[str, Any], yaxis: dict[str, Any]) -> dict[str, Any]:
    """Margins are fixed, so that the browser's canvas can line up with the axes."""
    return {
        "xaxis": xaxis,
        "yaxis": yaxis,
        "margin": {"l": 60, "r": 14, "t": 8, "b": 42},
        "font": {"family": FONT, "size": 12, "color": INK},
        "showlegend": False,
    }
