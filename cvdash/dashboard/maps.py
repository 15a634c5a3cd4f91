"""The map of outcomes."""

from dash import html

from cvdash.dashboard import sidebar
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button
from cvdash.dashboard.widgets import Controller


def layout(address: Address) -> html.Main:
    varied = html.Section([html.Div(html.H2("Vary"), className="section-head"), html.Div(id="map-controls")])
    return html.Main(
        [
            sidebar.layout(address, varied),
            html.Div(
                [*sidebar.simulation(address), Controller("map", simulation=sidebar.RUN)], id="atlas", className="atlas"
            ),
        ],
        className="workbench",
    )


PAGE = Page("map", "/map", "Map", layout, actions=lambda address: [share_button()])
