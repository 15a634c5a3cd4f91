"""Adding what the components need to somebody's Dash app, and nothing else."""

from dash import Dash
from flask import Blueprint, Flask, request

from cvdash.frontend import bundles
from cvdash.server import guards, service, static
from cvdash.server.routes import runs
from cvdash.server.settings import Settings

_FOLDER = "_cvdash"
_SCRIPT, _STYLES = "components.js", "components.css"


def _limit_the_body() -> None:
    request.max_content_length = service.LARGEST_BODY


def install(app: Dash) -> None:
    """Give an app the routes, script and styles that the components need. Call it once, before the app is served.

    The routes lie under `_cvdash/`. They have the dashboard's limits on work, which the same `CVDASH_*` environment
    variables set. The app's own routes, headers, limits and error pages stay as they were. The first call on a machine
    compiles the model, which takes a minute or two.

    Args:
        app: Your Dash app.

    Raises:
        TypeError: If the app is not served by Flask.

    >>> from dash import Dash, html
    >>> from cvdash import components as cv
    >>> app = Dash(__name__)
    >>> cv.install(app)
    >>> app.layout = html.Div([cv.Simulation(id="run"), cv.Stage(simulation="run")])
    >>> app.server.test_client().get("/").status_code
    200
    """
    server = app.server
    if not isinstance(server, Flask) or not app.routes:
        raise TypeError("The components need an app that Flask serves. With server=False, call app.init_app first.")
    mount = app.config.routes_pathname_prefix + _FOLDER
    name = mount.replace(".", "_")
    if name in server.blueprints:
        return
    if "cvdash" not in server.extensions:
        service.start(server, Settings.from_environment())
    routes = Blueprint(name, __name__, url_prefix=mount)
    routes.register_blueprint(runs.routes)
    routes.register_blueprint(static.routes([_SCRIPT, _STYLES, "plotly.js"]))
    routes.before_request(_limit_the_body)
    guards.answer_errors(routes)
    server.register_blueprint(routes)
    address = app.config.requests_pathname_prefix + _FOLDER
    # New lists, since the app may share its own with another.
    app.config.external_scripts = [*app.config.external_scripts, address + bundles.path(_SCRIPT)]
    app.config.external_stylesheets = [*app.config.external_stylesheets, address + bundles.path(_STYLES)]
