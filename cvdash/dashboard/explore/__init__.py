"""The main screen: one run, live."""

from typing import Any

from dash import Dash, html

from cvdash.components import Stage
from cvdash.dashboard import polls, presenting, sidebar, timeline
from cvdash.dashboard.explore import count, exports, pin, welcome
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, button

_LONGEST_TITLE = 150
_STRIP = {
    "first": "loyalty",
    "short": "Endings:",
    "heading": "Endings along {name}",
    "many": "{count} kinds; point at the strip to name one.",
}


def _title(text: str | None) -> Controller | None:
    if not text:
        return None
    return Controller("title", html.H2(text[:_LONGEST_TITLE], className="scenario-title"), simulation=RUN)


def _landscape_button() -> Controller:
    about = "Show the hill that each candidate climbs, such as the share that they would get at every position"
    options = {"line": "no-landscape", "refused": "No landscape: {message}", "explanation": "about-landscape"}
    return Controller("landscape", button("Vote landscape", title=about), simulation=RUN, options=options)


def _landscape_notes() -> list[html.P]:
    return [
        html.P(id="about-landscape", className="help", hidden=True),
        html.P(id="no-landscape", className="notice", role="status"),
    ]


def _embed_link() -> Controller:
    """In a course page's frame there is no masthead, only a way to the whole dashboard."""
    link = html.A("Open in Candidate Voter Dynamics", className="target", target="_blank", rel="noopener")
    return Controller("embed-link", html.P(link, className="embed-link help"), simulation=RUN)


def layout(address: Address) -> html.Main:
    stage = Stage(
        RUN,
        notes=[count.comparison(), pin.line(), *_landscape_notes(), polls.panel()],
        tools=[pin.toggle(), _landscape_button(), polls.toggle(RUN), timeline.from_here_button(RUN, once_paused=True)],
    )
    shown = [
        *sidebar.simulation(address, playhead=True),
        welcome.layout() if welcome.is_a_first_visit(address) else None,
        _title(address.setting("title")),
        stage,
        presenting.hint("N, P next and previous preset"),
        _embed_link() if address.setting("embed") == "1" else None,
    ]
    controls = Controller(
        "strip", sidebar.layout(address, timeline.banner(RUN), playhead=True), simulation=RUN, options=_STRIP
    )
    return html.Main([controls, html.Div(shown, id="stage"), count.panel()], className="workbench explore")


def actions(_address: Address) -> list[Any]:
    return [presenting.start_button(RUN), share_button(embeddable=True), exports.export_button()]


def add_callbacks(app: Dash) -> None:
    pin.add_callbacks(app)
    count.add_callbacks(app)


PAGE = Page("explore", "/", "Explore", layout, add_callbacks, actions, cached=True)
