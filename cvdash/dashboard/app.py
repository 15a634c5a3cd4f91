"""The app factory."""

import sys
from typing import Any, NoReturn

from dash import Dash, Input, Output, dcc, html
from flask import Flask, current_app, request
from werkzeug.exceptions import MethodNotAllowed, NotFound

from cvdash import dashboard as pages
from cvdash.model import engine
from cvdash.scenario import InputError
from cvdash.server import guards
from cvdash.server.cache import ResultCache
from cvdash.server.pools import Pools
from cvdash.server.routes import api, data, maps, runs
from cvdash.server.service import LARGEST_BODY, Service, json_body
from cvdash.server.settings import Settings
from cvdash.server.static import StaticFiles

_UNUSED_DASH_ROUTES = ("/_reload-hash", "_dash_assets.static")

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Drag a slider, and watch voters form camps and candidates chase them.">
<title>{%title%}</title>
HEAD
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
{%app_entry%}
{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def _head(static: StaticFiles) -> str:
    return "\n".join(
        [
            f'<link rel="icon" href="{static.url("icon.svg")}">',
            *(f'<link rel="stylesheet" href="{url}">' for url in static.urls(r"css/.*")),
            f'<script defer src="{static.url("plotly.js")}"></script>',
            f'<script type="module" src="{static.url("js/main.js")}"></script>',
        ]
    )


def _is_our_callback(body: Any) -> bool:
    match body:
        case {
            "output": "page.children",
            "outputs": {"id": "page", "property": "children", **more_outputs},
            "inputs": [{"id": "address", "property": "pathname", "value": str(), **more_inputs}],
            **rest,
        }:
            known = all(
                name in ("changedPropIds", "parsedChangedPropsIds") and changed in ([], ["address.pathname"])
                for name, changed in rest.items()
            )
            return known and not more_outputs and not more_inputs
    return False


def _refuse_path() -> NoReturn:
    """Dash's catch-all takes every GET, even one for a route of ours that wants a POST."""
    takes_post = current_app.url_map.bind("").test(request.path, "POST")
    raise MethodNotAllowed(["POST"]) if takes_post else NotFound()


def _guard_dash() -> None:
    """Dash answers 200 for any path, and trusts the shape of a callback's body."""
    if request.endpoint == "/<path:path>" and pages.find(request.path) is None:
        _refuse_path()
    if request.endpoint in _UNUSED_DASH_ROUTES:
        raise NotFound
    if request.endpoint == "/_dash-update-component" and request.method == "POST":
        body = json_body()
        # Dash reads the body for itself, and would unpack one that claimed to be compressed.
        if request.content_encoding or request.get_json(silent=True) != body or not _is_our_callback(body):
            raise InputError("body", "This is not a callback of this dashboard.")


def _add_pages(server: Flask, static: StaticFiles, prefix: str) -> Dash:
    dash = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Candidate Voter Dynamics",
        update_title=None,
        index_string=_INDEX.replace("HEAD", _head(static)),
        requests_pathname_prefix=prefix + "/",
        routes_pathname_prefix="/",
        include_assets_files=False,
        include_pages_meta=False,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
    )
    dash.layout = html.Div([dcc.Location(id="address"), html.Div(id="page")])

    def show(pathname: str) -> Any:
        return pages.layout(pathname.removeprefix(prefix), prefix)

    dash.callback(Output("page", "children"), Input("address", "pathname"))(show)
    server.before_request(_guard_dash)
    return dash


def create_server(settings: Settings | None = None) -> Flask:
    """The WSGI application, with its kernels compiled and its files compressed."""
    settings = settings or Settings.from_environment()
    print("Compiling the model's kernels (about half a minute, the first time only)...", file=sys.stderr, flush=True)
    engine.warm_up()
    server = Flask(__name__, static_folder=None)
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    server.extensions["cvdash"] = Service(settings, ResultCache(server, settings), Pools())
    for module in (api, runs, maps, data):
        server.register_blueprint(module.routes)
    static = StaticFiles(server, settings.path_prefix)
    dash = _add_pages(server, static, settings.path_prefix)
    guards.install(server, dash.csp_hashes())
    server.wsgi_app = guards.under_prefix(static.finish(server), settings.path_prefix)  # type: ignore[assignment]
    return server
