"""One look for every chart. The browser swaps `INK` and `GRID` for those of its light or dark theme."""

import html
from typing import Any, NamedTuple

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

_JOINED = "#6a4fc8"
_KINDS = {"apart": "#f0d9a0", "met, then split": "#e0864a", "together": _JOINED, "all together": _JOINED}
_OTHER_KINDS = ("#2a9d8f", "#6cb8e6", "#cc79a7", "#38618c", "#9bbf5a", "#8c5a3c", "#b7a6ee", "#55606e")
FAILED = "#c4c9d2"


def grouping_color(label: str, number: int) -> str:
    """The colour of a kind of ending; `number` tells apart those that have none of their own."""
    return _KINDS.get(label, _OTHER_KINDS[number % len(_OTHER_KINDS)])


def text(words: str) -> str:
    """In any label Plotly reads a subset of HTML, %{templates} and $TeX$."""
    return html.escape(words, quote=False).replace("$", "&#36;").replace("%", "&#37;")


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
