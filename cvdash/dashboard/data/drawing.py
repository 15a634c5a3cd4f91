"""Drawing an electorate. The script follows the pointer and the keys, and reports the bars when they come to rest."""

from typing import Annotated, Any

import numpy as np
from dash import Dash, Input, Output, Patch, html
from pydantic import Field, NonNegativeInt

from cvdash.arrays import Array
from cvdash.charts import wording
from cvdash.dashboard.data import histograms, next_steps
from cvdash.dashboard.data.phrases import help_text, with_minus
from cvdash.dashboard.widgets import Controller, Markup, button, dataset

_BINS, _FULL = 40, 100
_Heights = Annotated[list[NonNegativeInt], Field(min_length=_BINS, max_length=_BINS)]
_EDGES = (2 * np.arange(_BINS + 1) - _BINS) / _BINS
_CENTRES = (_EDGES[1:] + _EDGES[:-1]) / 2
_KEYS = "Keyboard: ← → choose a bar, ↑ ↓ change it, and Shift with ← → copies it along."


def _hump(centre: float, spread: float) -> Array:
    heights: Array = 0.8 * np.exp(-(((_CENTRES - centre) / spread) ** 2) / 2)
    return heights


_SHAPES = {
    "One hump": _hump(0, 0.35),
    "Two camps": _hump(-0.55, 0.18) + _hump(0.55, 0.18),
    "Flat": np.full(_BINS, 0.5),
    "Clear": np.zeros(_BINS),
}


def _described(heights: list[int]) -> list[Any]:
    """The way to Explore, and the drawing in a sentence."""
    if sum(heights) <= 0:
        return [button(next_steps.OPEN, disabled=True), help_text("There are no voters yet. Draw some first.")]
    shares = np.divide(heights, sum(heights))
    mean = float(shares @ _CENTRES)
    spread = float(np.sqrt(shares @ (_CENTRES - mean) ** 2))
    sentence = (
        f"{shares[_CENTRES < 0].sum():.0%} are left of centre. "
        f"Mean {wording.number('position', mean)}, spread {wording.number('position', spread)}."
    )
    return [
        next_steps.explore_button(next_steps.histogram_link(_EDGES.tolist(), heights), "Your drawing"),
        help_text(sentence),
    ]


def _pad() -> Markup:
    slider = {
        "class": "pad",
        "role": "slider",
        "tabIndex": 0,
        "aria-label": "Drawing of the electorate",
        "aria-describedby": "drawing-keys",
        "aria-orientation": "vertical",
        "aria-valuemin": 0,
        "aria-valuemax": _FULL,
    }
    bars = [["i", {"data-place": with_minus(f"{centre:.3f}")}] for centre in _CENTRES]
    return Markup(["div", {}, ["div", slider, *bars], histograms.ends("Left, −1", "Centre", "Right, 1")])


def panel() -> Controller:
    shapes = {name: np.rint(_FULL * shape).astype(int).tolist() for name, shape in _SHAPES.items()}
    first = shapes["One hump"]
    tools = [
        *(button(name, **dataset(shape=name)) for name in shapes),
        button("Smooth", name="smooth"),
        button("Undo", name="undo"),
    ]
    heading = html.H3("Drag across the chart to draw how many voters hold each view")
    described = html.Div(_described(first), id="drawing-described", className="row next-steps")
    parts = [
        html.Div([heading, html.Div(tools, className="row")], className="spread"),
        _pad(),
        html.Div([described, help_text(_KEYS, id="drawing-keys")], className="row described"),
    ]
    spoken = f"Height {{height}} at {{place}}, bar {{bar}} of {_BINS}"
    options = {"shapes": shapes, "full": _FULL, "spoken": spoken, "described": first}
    return Controller("drawing", parts, options=options, id="drawing", className="card drawing")


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output("drawing-described", "children"),
        Output("drawing", "options"),
        Input("drawing", "value"),
        prevent_initial_call=True,
    )
    def describe(heights: _Heights) -> tuple[list[Any], Patch]:
        options = Patch()
        options["described"] = heights
        return _described(heights), options
