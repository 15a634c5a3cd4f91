"""The controls for what happens during a run: "Change from here", the list of changes, entries and primaries."""

from typing import Any

from dash import html

from cvdash.components import Control
from cvdash.dashboard.widgets import Controller, aria, button, dataset

_ABOUT = "Keep the run up to this moment, and change what follows. At the end, this makes the run longer."


def from_here_button(simulation: str, *, once_paused: bool = False) -> Controller:
    """If `once_paused`, it appears only once the run has been paused midway, to keep the first screen simple."""
    toggle = button("Change from here", "from-here", title=_ABOUT, hidden=once_paused, **aria(pressed="false"))
    return Controller("from-here", toggle, simulation=simulation)


def banner(simulation: str) -> Controller:
    """It stands over the controls for as long as they change the run from a later time than the start."""
    head = [html.B(role="status"), button("Done", "small", **dataset(done=""))]
    actions = [
        button("+ A candidate enters", "small", **dataset(enters="")),
        html.Span(className="leavers"),
    ]
    parts = [
        html.Div(head, className="section-head"),
        html.P("Move a control. Earlier times do not change.", className="help"),
        html.Div(actions, className="happenings"),
        html.P(className="problem", role="alert"),
    ]
    options = {"heading": "The controls apply from t = {time}", "leaves": "{name} drops out"}
    group = html.Div(parts, className="from-banner", role="group", hidden=True, **aria(label="Change from here"))
    return Controller("from-banner", group, simulation=simulation, options=options)


def opening(simulation: str, *, playhead: bool) -> html.Div:
    about = html.P("Let settings change during the run, and candidates come and go.", className="help")
    return html.Div([about, from_here_button(simulation) if playhead else None], className="timeline-opening")


def primaries(simulation: str) -> list[Any]:
    about = (
        "Give candidates a party, and set the day. Until then they seek their own party’s voters, "
        "who are those on its side of 0. Then only each party’s winner stays."
    )
    return [html.H3("Primaries"), html.P(about, className="help"), Control(simulation, "primary", compact=True)]
