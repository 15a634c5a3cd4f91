"""The map of outcomes."""

from dash import html


def layout(_rest: str) -> html.Main:
    controls = [
        html.H2("Map the outcomes"),
        html.P("Every point is a whole run. Point at one to preview it, and click to open it.", className="help"),
        html.Div(id="map-controls"),
        html.H2("Held fixed"),
        html.Div(id="map-scenario"),
    ]
    return html.Main(
        [html.Div(controls, className="sidebar"), html.Div(id="atlas", className="atlas")], className="workbench"
    )
