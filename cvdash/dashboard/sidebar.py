"""The frame of the scenario's controls, which Explore and Map share. assets/js/sidebar.js fills it."""

from typing import Any

from dash import html


def _section(name: str, title: str, *more: html.Div) -> html.Section:
    return html.Section([html.Div([html.H2(title), *more], className="section-head"), html.Div(id=name)])


def _fold(name: str, title: str) -> html.Details:
    return html.Details([html.Summary(title), html.Div(id=name)], className="fold")


def layout(*first: Any) -> html.Div:
    controls = [
        *first,
        html.Div(id="presets"),
        _section("voters", "Voters"),
        _section("candidates", "Candidates", html.Div(id="add-candidate")),
        _fold("beyond", "Beyond the paper"),
        _fold("numerics", "Numerics"),
    ]
    return html.Div(controls, id="controls", className="sidebar")
