"""Real electorates: surveys, a drawing, a show of hands, pasted answers or a file; and fitting the model to them.

Pasted answers and files never pass through a callback. A script streams them to /ui/survey and reports what was read,
and reading.py lays that out. A fit's progress is streamed from /ui/fit in the same way.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from dash import Dash, html

from cvdash.charts import fits, theme
from cvdash.dashboard.data import drawing, fitting, hands, reading, report, sources, tables
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.widgets import Controller, Markup, aria, button, dataset


class Tab(NamedTuple):
    name: str
    """In the address, after a #."""
    title: str
    hint: str
    icon: str
    """An SVG path in a box of 24 by 24."""
    panel: Callable[[], Any]


TABS = [
    Tab(
        "surveys",
        "Public surveys",
        "Fifty years of US opinion",
        "M4 20V12M9.3 20V5M14.7 20V9M20 20v-5",
        tables.panel,
    ),
    Tab(
        "draw",
        "Draw",
        "Any shape that you like",
        "M3 19c4 0 3-13 6.5-13s2 9 4.5 9 1.5-5 3.5-5 1.5 9 4 9",
        drawing.panel,
    ),
    Tab(
        "hands",
        "Show of hands",
        "Count a class",
        "M8 14V6a1.5 1.5 0 0 1 3 0v5-7a1.5 1.5 0 0 1 3 0v7-5a1.5 1.5 0 0 1 3 0v9a6 6 0 0 1-11 3l-2-4q2-2 4 1",
        hands.panel,
    ),
    Tab(
        "paste",
        "Paste answers",
        "A column, or a table",
        "M9 5H6v16h12V5h-3M9 3h6v4H9zM9.5 12h5M9.5 16h5",
        sources.paste_panel,
    ),
    Tab(
        "upload",
        "Upload a file",
        "CSV, Excel and more",
        "M12 16V4M7 9l5-5 5 5M4 15v5h16v-5",
        sources.upload_panel,
    ),
]


def _tabs() -> Controller:
    """Every panel is in the page, so the script has only to show the one that the address names."""
    buttons, panels = [], []
    for name, title, hint, icon, panel in TABS:
        picture = Markup(["svg", {"viewBox": "0 0 24 24", "aria-hidden": "true"}, ["path", {"d": icon}]])
        face = [picture, html.Strong(title), html.Span(hint, className="help")]
        marks = aria(controls=f"{name}-panel") | dataset(hash=f"#{name}")
        buttons.append(button(face, id=f"{name}-tab", role="tab", **marks))
        panels.append(html.Div(panel(), id=f"{name}-panel", role="tabpanel", **aria(labelledby=f"{name}-tab")))
    tab_list = html.Div(buttons, role="tablist", **aria(label="Where the electorate comes from"))
    return Controller("tabs", [tab_list, *panels])


def layout(_address: Address) -> html.Main:
    start = [
        html.H2("Start from real voters"),
        html.P(
            "The paper's electorate is made up. Choose your own, and watch the candidates chase it.", className="lede"
        ),
        _tabs(),
    ]
    fit = [
        html.H2("Fit the model to a survey"),
        html.P(
            "The model starts from the first wave, and is tuned to follow the next ones. "
            "The last waves are held out, to test whether it can forecast.",
            className="lede",
        ),
        fitting.layout(),
    ]
    colors = {"--voters": theme.VOTERS, "--fitted": fits.MODEL_COLOR}
    return html.Main([html.Section(start), html.Section(fit, id="fit")], className="data", style=colors)


def add_callbacks(app: Dash) -> None:
    for part in (drawing, hands, reading, fitting, report):
        part.add_callbacks(app)


PAGE = Page("data", "/data", "Data", layout, add_callbacks)
