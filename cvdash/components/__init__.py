"""The model as Dash components, for your own app. The dashboard is built from the same parts.

    from dash import Dash, html
    from cvdash import components as cv

    app = Dash(__name__)
    cv.install(app)
    app.layout = html.Div([
        cv.Simulation(id="run", scenario={"loyalty": 1.1}),
        cv.Control(simulation="run", path="loyalty"),
        cv.Stage(simulation="run"),
    ])

A drag talks to the server directly, one request at a time. Callbacks hear of it when the value has settled.
"""

from cvdash.components.control import Control
from cvdash.components.installation import install
from cvdash.components.simulation import Simulation
from cvdash.components.stage import Stage

__all__ = ["Control", "Simulation", "Stage", "install"]
