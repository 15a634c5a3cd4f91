"""A still chart that follows the page's theme, and fits the paper when printed."""

from typing import Any

from dash import dcc, html

from cvdash.components.base import ComponentId
from cvdash.dashboard.widgets import Controller, aria

_CONFIG: Any = {"displayModeBar": False, "doubleClick": False, "showTips": False}


def graph(id: ComponentId, figure: Any, label: str, *, height: str = "16rem", zoomable: bool = False) -> Controller:
    """A `dcc.Graph`, whose figure a callback sets with `Output(id, "figure")`. `label` names it for a screen reader.

    Draw with `theme.INK` and `theme.GRID`: assets/page/graph.css swaps them for the theme's, with no redrawing. A style
    sheet may override `height` through `--graph-height`. If the axes are `zoomable`, a double click zooms out again.
    """
    config = _CONFIG | {"doubleClick": "reset"} if zoomable else _CONFIG
    plot = dcc.Graph(id=id, figure=figure, config=config, responsive=True, style={"height": "100%"})
    box = html.Div(plot, role="img", style={"height": f"var(--graph-height, {height})"}, **aria(label=label))
    return Controller("graph", box, className="graph")
