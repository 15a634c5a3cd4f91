"""The map of outcomes."""

from dash import html

from cvdash.dashboard import sidebar


def layout(_rest: str) -> html.Main:
    varied = html.Section([html.Div(html.H2("Vary"), className="section-head"), html.Div(id="map-controls")])
    return html.Main([sidebar.layout(varied), html.Div(id="atlas", className="atlas")], className="workbench")
