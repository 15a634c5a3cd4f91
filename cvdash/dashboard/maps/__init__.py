"""The map of outcomes, on the scenario that Explore has. assets/map/ streams its cells and draws them."""

from dash import html

from cvdash.components import Simulation, Stage
from cvdash.dashboard import sidebar
from cvdash.dashboard.maps import controls
from cvdash.dashboard.maps.choice import Choice
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, link_to
from cvdash.lessons.prose import query
from cvdash.scenario import Scenario


def _how() -> html.P:
    by_mouse = html.Span("Point at one to preview it, click to open it, and drag to zoom in.", className="by-mouse")
    by_touch = html.Span("Tap one to preview it below.", className="by-touch")
    return html.P(["Every point is a whole run. ", by_mouse, by_touch], className="how help")


def _preview(scenario: Scenario) -> html.Section:
    """The run under the pointer."""
    parts = [
        Simulation(controls.PREVIEW, link=query(scenario)),
        html.Div([html.H2(), link_to("Open in Explore", "/", className="button small")], className="section-head"),
        html.P(className="problem", role="status"),
        Stage(controls.PREVIEW, ["sentence", "paths", "electorate"], draggable=False),
    ]
    return html.Section(parts, className="preview")


def layout(address: Address) -> html.Main:
    scenario = sidebar.scenario_at(address)
    choice = Choice.at(address, scenario)
    drawn = Controller(
        "map", simulation=RUN, options=controls.map_options(choice, scenario), id=controls.MAP, className="map card"
    )
    shown = [*sidebar.simulation(address), _how(), html.Div([drawn, _preview(scenario)], className="map-and-preview")]
    return html.Main(
        [sidebar.layout(address, controls.layout(choice, scenario)), html.Div(shown, className="map-area")],
        className="workbench",
    )


PAGE = Page("map", "/map", "Map", layout, controls.add_callbacks, lambda address: [share_button()], cached=True)
