"""The main screen."""

from dash import html

from cvdash.dashboard import sidebar


def layout(_rest: str) -> html.Main:
    return html.Main([sidebar.layout(), html.Div(id="stage")], className="workbench explore")
