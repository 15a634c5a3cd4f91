"""The model in a Dash app of your own. Run it with `python examples/dash_app.py`."""

from dash import Dash, Input, Output, html

from cvdash import components as cv

app = Dash(__name__)
cv.install(app)  # the routes, scripts and styles that the components need
app.layout = html.Div(
    [
        cv.Simulation(id="run", scenario={"loyalty": 1.1}),
        cv.Control(simulation="run", path="loyalty"),
        cv.Stage(simulation="run"),
        html.Button("Make them loyal", id="loyal"),
        html.P(id="ending"),
    ]
)


@app.callback(Output("ending", "children"), Input("run", "final"))
def describe(final):
    return final and ("together" if len(final["groups"]) == 1 else "apart")


@app.callback(Output("run", "scenario"), Input("loyal", "n_clicks"), prevent_initial_call=True)
def make_loyal(_):
    return {"loyalty": 2}


app.run()
