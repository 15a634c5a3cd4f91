"""Somebody's own Dash app, with two simulations, a third that a callback adds and removes, and a chart of its own."""

import json
import os

from dash import Dash, Input, Output, Patch, State, ctx, dcc, html, no_update

from cvdash import components as cv

WRITES = {
    "Replace": ("scenario", {"open_mindedness": 0.25}),
    "Spoil": ("scenario", {"open_mindedness": -1}),
    "Plane": ("scenario", {"dimensions": 2, "particles": 100}),
    "Seek": ("time", 10),
    "Start": ("playing", True),
    "Stop": ("playing", False),
}
READ = ("scenario", "final", "error", "time", "playing")

app = Dash(__name__, url_base_pathname=os.environ.get("HOST_PREFIX", "/"), suppress_callback_exceptions=True)
cv.install(app)


def simulation(name, **given):
    parts = [cv.Control(name, "loyalty"), cv.Stage(name, ["sentence", "electorate", "transport"])]
    # The simulation comes last, to show that the order does not matter.
    return html.Div([*parts, cv.Simulation(name, **given)], id=f"{name}-box")


app.layout = html.Div(
    [
        simulation("one", scenario={"loyalty": 1.1}),
        simulation("two", scenario={"loyalty": 2}, time=5),
        *(html.Button(name, id=name) for name in (*WRITES, "Patch", "Echo", "Toggle", "Graph")),
        html.Div([cv.Control("one", "candidates.0.start"), cv.Control("one", "candidates.1.start.1")], id="starts"),
        html.Div(id="third"),
        html.Div(id="graph"),
        html.Pre(id="heard"),
        html.P("The host's own", className="card help", id="plain"),
    ]
)


@app.callback(Output("heard", "children"), [Input("one", name) for name in READ])
def hear(*values):
    return json.dumps(dict(zip(READ, values, strict=True)))


@app.callback(
    [Output("one", name) for name in ("scenario", "time", "playing")],
    [Input(name, "n_clicks") for name in (*WRITES, "Patch", "Echo")],
    State("one", "scenario"),
    prevent_initial_call=True,
)
def write(*values):
    patch = Patch()
    patch["candidates"][1]["opportunism"] = 0.2
    name, value = (WRITES | {"Patch": ("scenario", patch), "Echo": ("scenario", values[-1])})[ctx.triggered_id]
    return [value if each == name else no_update for each in ("scenario", "time", "playing")]


@app.callback(Output("third", "children"), Input("Toggle", "n_clicks"), prevent_initial_call=True)
def toggle(clicks):
    return simulation("three", scenario={"loyalty": clicks}) if clicks % 2 else None


@app.callback(Output("graph", "children"), Input("Graph", "n_clicks"), prevent_initial_call=True)
def graph(_):
    return dcc.Graph(figure={"data": [{"y": [1, 3, 2]}]})


app.run()
