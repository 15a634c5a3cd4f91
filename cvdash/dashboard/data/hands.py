"""A show of hands: a count for each point of a scale. assets/data/hands.js works the buttons and reports the counts."""

from typing import Any

import numpy as np
from dash import Dash, Input, Output, html
from typing_extensions import TypedDict

from cvdash.dashboard.data import histograms, next_steps
from cvdash.dashboard.data.histograms import Tree
from cvdash.dashboard.data.phrases import counted, help_text
from cvdash.dashboard.widgets import Controller, Markup, button
from cvdash.scenario import InputError

_SCALES = {
    3: ["Left", "Centre", "Right"],
    5: ["Far left", "Left", "Centre", "Right", "Far right"],
    7: ["Far left", "Left", "Centre-left", "Centre", "Centre-right", "Right", "Far right"],
    11: ["0 Left", "1", "2", "3", "4", "5 Centre", "6", "7", "8", "9", "10 Right"],
}
_FIRST = 5
_MOST_HANDS = 1_000_000


class Counted(TypedDict):
    serial: int
    """Rises with each change."""
    counts: list[float | None]
    """From the left. None is for a box whose text is no number."""


def _row(label: str) -> Tree:
    def step(by: int, sign: str, verb: str) -> Tree:
        return ["button", {"type": "button", "data-by": by, "aria-label": f"{verb} {label}"}, sign]

    number = {"type": "number", "inputMode": "numeric", "min": 0, "max": _MOST_HANDS, "placeholder": "0"}
    box = ["input", {**number, "aria-label": label}]
    return ["li", {}, ["span", {}, label], step(-1, "−", "One fewer for"), box, step(1, "+", "One more for")]


def _sizes() -> Markup:
    def choice(size: int) -> Tree:
        radio = {"type": "radio", "name": "points", "value": size, "defaultChecked": size == _FIRST}
        return ["label", {}, ["input", {**radio, "aria-label": f"{size} points"}], str(size)]

    group = {"class": "sizes", "role": "radiogroup", "aria-label": "Points on the scale"}
    return Markup(["div", group, ["span", {}, "Points"], *map(choice, _SCALES)])


def _picture(counts: list[float | None]) -> list[Any]:
    """The histogram, and under it the way to Explore or what stands in the way."""
    if len(counts) not in _SCALES:
        raise InputError("counts", f"A show of hands has {', '.join(map(str, _SCALES))} points.")
    labels = _SCALES[len(counts)]
    hands = np.array(counts, float)
    valid = (hands >= 0) & (hands <= _MOST_HANDS) & (hands == hands.round())
    hands[~valid] = 0
    edges = ((2 * np.arange(len(labels) + 1) - len(labels)) / len(labels)).tolist()
    shares = (hands / (hands.sum() or 1)).tolist()
    short = [label.split()[0] if label[0].isdigit() else label for label in labels]
    bars = histograms.labelled_bars(edges, short, shares, histograms.tallest(edges, [shares]) or 1)
    way_on: list[Any] = [button(next_steps.OPEN, disabled=True)]
    if not valid.all():
        problem = f"The count for “{labels[valid.argmin()]}” must be a whole number, from 0 to {_MOST_HANDS:,}."
        way_on.append(html.P(problem, className="problem", role="alert"))
    elif not hands.any():
        way_on.append(help_text("No hands yet."))
    else:
        link = next_steps.histogram_link(edges, hands.astype(int).tolist())
        people = int(hands.sum())
        way_on = [
            next_steps.explore_button(link, "Your show of hands", str(people)),
            help_text(counted(people, "hand")),
        ]
    return [Markup(bars), html.Div(way_on, className="row next-steps")]


def panel() -> Controller:
    scales = [
        Markup(["ol", {"data-points": size, "hidden": size != _FIRST}, *map(_row, labels)])
        for size, labels in _SCALES.items()
    ]
    tools = [button("Clear", name="clear"), button("Undo clear", name="undo", hidden=True)]
    form = [html.H3("Count the hands"), _sizes(), *scales, html.Div(tools, className="row")]
    parts = [
        html.Div(form, className="card stack counts"),
        html.Div(_picture([0] * _FIRST), id="hands-picture", className="card stack tally"),
    ]
    return Controller("hands", parts, options={"shown": 0}, id="hands", className="hands")


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output("hands-picture", "children"),
        Output("hands", "options"),
        Input("hands", "value"),
        prevent_initial_call=True,
    )
    def draw(hands: Counted) -> tuple[list[Any], dict[str, int]]:
        return _picture(hands["counts"]), {"shown": hands["serial"]}
