"""The Export button: the run as pictures, video, data or code; and opening a saved scenario."""

from typing import Any

from dash import html

from cvdash.charts import sizes
from cvdash.charts.wording import WORDS
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, Markup, aria, button, dataset, dialog

_SCRIPT_WORDS = {
    "working": "Preparing the file…",
    "recording": "Recording… {percent}%",
    "no_video": "This browser cannot record video. The HTML file plays anywhere.",
}
# The script shows the rows of those that are on view.
_CHARTS = {
    **{part: WORDS[part] for part in ("electorate", "votes", "paths")},
    "paths-x": "The first issue over time",
    "paths-y": "The second issue over time",
    "shares": WORDS["shares"],
}


def _row(title: str, *buttons: Any, **more: Any) -> html.Div:
    return html.Div([html.Span(title), *buttons], className="export-row", role="group", **aria(label=title), **more)


def _images(part: str, title: str) -> html.Div:
    buttons = (button(kind.upper(), **dataset(image=kind)) for kind in ("png", "svg"))
    return _row(title, *buttons, **dataset(part=part))


def _file(label: str, name: str, *, density: bool = False) -> html.Button:
    return button(label, **dataset(format=name, density=density))


def export_button() -> Controller:
    picker = Markup(["input", {"type": "file", "accept": ".json,.toml", "hidden": True}])
    runs = [["option", {"value": name}, f"The {name} run"] for name in ("live", "pinned")]
    shapes = [["option", {"value": name}, label] for name, label in sizes.MENU.items()]
    content = [
        html.H3("Charts"),
        _row("Size", Markup(["select", aria(label="Size of the image"), *shapes])),
        *(_images(part, title) for part, title in _CHARTS.items()),
        html.H3("The playback"),
        _row("For slides", button("Video", **dataset(video=""))),
        _row("A page that plays with no server", _file("HTML", "html")),
        html.H3("Data and code"),
        _row("Of which run", Markup(["select", aria(label="Of which run"), *runs])),
        _row("Positions and shares", _file("CSV", "csv"), _file("JSON", "json")),
        _row("The count at the end", _file("CSV", "count")),
        _row("The voters’ density", _file("CSV", "csv", density=True), _file("JSON", "json", density=True)),
        _row("Code that reproduces the run", _file("Python", "python")),
        _row("The scenario", _file("Save", "scenario"), button("Open…", **dataset(opens="")), picker),
        html.Div(
            [html.P(className="help", role="status"), html.P(className="problem", role="alert")],
            className="export-status",
        ),
    ]
    parts = [button("Export", "quiet"), dialog("Export", *content)]
    return Controller("export", parts, simulation=RUN, options=_SCRIPT_WORDS)
