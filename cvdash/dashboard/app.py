"""The app factory: the server's routes, the pages, and their callbacks."""

import html
from collections.abc import Callable
from typing import Any

from dash import Dash
from flask import Flask, Response, current_app, request
from plotly.io.json import to_json_plotly
from werkzeug.exceptions import MethodNotAllowed, NotFound

from cvdash.components import dash_internals
from cvdash.dashboard import callbacks, old_browsers, pages, sidebar
from cvdash.dashboard.classroom import student
from cvdash.dashboard.page import Address, Page, href
from cvdash.dashboard.systems import panels
from cvdash.frontend import bundles
from cvdash.server import guards, room_access, service, static
from cvdash.server.routes import api, data, maps, polls, rooms, runs, sharing
from cvdash.server.settings import Settings

_COMPRESSED_DASH_ROUTES = ("/", dash_internals.CATCH_ALL_ENDPOINT, dash_internals.CALLBACK_ENDPOINT)
_FILES = ("dashboard.js", "dashboard.css", "join.js", "join.css", "plotly.js", "icon.svg")


def _requested() -> tuple[Page, Address]:
    """Dash also asks for a layout by itself, to check it; it then gets the first page."""
    page, rest = pages.find(request.path) or (pages.PAGES[0], "")
    return page, Address(rest, request.query_string.decode(errors="replace"))


def _layout_as_json(page: Page, address: Address) -> str:
    def build() -> bytes:
        text: str = to_json_plotly(pages.layout(page, address))
        return text.encode()

    if not page.cached:
        return build().decode()
    return service.service().cache.get_or_compute(f"{page.name} at {address}", build, memory_only=True).decode()


class _Dashboard(Dash):
    def callback(self, *args: Any, **kwargs: Any) -> Callable[..., Any]:
        register = super().callback(*args, **kwargs)
        return lambda function: register(callbacks.refusing_bad_arguments(function))

    def interpolate_index(self, *_: Any, **parts: Any) -> str:
        """The page's HTML, which holds its layout and the list of callbacks.

        assets/page/dash-internals.js hands both to Dash, which saves it a round trip, and our script can ask for the
        first run while Dash's own scripts are still on their way.
        """
        page, address = _requested()
        layout = _layout_as_json(page, address)
        scripts, postponed = dash_internals.postpone_libraries(parts["scripts"], layout)
        dependencies = to_json_plotly(dash_internals.callback_list(self))
        start = f'{{"layout": {layout}, "dependencies": {dependencies}, "postponed": {to_json_plotly(postponed)}}}'
        script, styles, icon = (href(bundles.path(name)) for name in ("dashboard.js", "dashboard.css", "icon.svg"))
        return f"""<!DOCTYPE html>
<html lang="en" class="cvdash">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Drag a slider, and watch voters form camps and candidates chase them.">
<title>{html.escape(pages.title(page, address))}</title>
<link rel="icon" href="{icon}">
<link rel="stylesheet" href="{styles}">
</head>
<body>
<noscript>This dashboard needs JavaScript.</noscript>
{parts["app_entry"]}
{old_browsers.HTML}
<script id="cvdash-start" type="application/json">{start}</script>
<script src="{script}"></script>
{parts["config"]}{scripts}{parts["renderer"]}
</body>
</html>"""


def _guard(app: Dash) -> None:
    """Dash answers 200 for any path: its catch-all takes every GET, even one for a route that wants a POST."""
    if request.endpoint == dash_internals.CATCH_ALL_ENDPOINT and pages.find(request.path) is None:
        takes_post = current_app.url_map.bind("").test(request.path, "POST")
        raise MethodNotAllowed(["POST"]) if takes_post else NotFound()
    if request.endpoint in dash_internals.UNUSED_ENDPOINTS:
        raise NotFound
    if request.endpoint == dash_internals.CALLBACK_ENDPOINT and request.method == "POST":
        callbacks.check_request(app)


def _compress(response: Response) -> Response:
    if request.endpoint in _COMPRESSED_DASH_ROUTES and response.status_code == 200:
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"] > 0:
            response.set_data(service.compress(response.get_data()))
            response.content_encoding = "gzip"
    return response


def _add_pages(server: Flask, prefix: str) -> Dash:
    app = _Dashboard(
        __name__,
        server=server,  # type: ignore[arg-type]
        update_title=None,
        requests_pathname_prefix=prefix + "/",
        routes_pathname_prefix="/",
        # Each page has the components of only its own callbacks.
        suppress_callback_exceptions=True,
        on_error=callbacks.on_error,
        include_assets_files=False,
        include_pages_meta=False,
        add_log_handler=False,
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = lambda: pages.layout(*_requested())
    sidebar.add_callbacks(app)
    for page in pages.PAGES:
        page.add_callbacks(app)
    server.before_request(lambda: _guard(app))
    server.after_request(_compress)
    return app


def create_server(settings: Settings | None = None) -> Flask:
    """The WSGI application, with the model compiled and the files compressed."""
    settings = settings or Settings.from_environment()
    server = Flask(__name__, static_folder=None)
    server.config["MAX_CONTENT_LENGTH"] = service.LARGEST_BODY
    service.start(server, settings)
    room_access.install(server, settings)
    for module in (api, runs, sharing, maps, polls, data, rooms, student, panels):
        server.register_blueprint(module.routes)
    server.register_blueprint(static.routes(_FILES))
    app = _add_pages(server, settings.path_prefix)
    guards.install(server, [*app.csp_hashes(), old_browsers.SCRIPT_HASH], settings.frame_ancestors)
    dash_internals.serve_scripts_compressed(app)
    server.wsgi_app = guards.under_prefix(server.wsgi_app, settings.path_prefix)  # type: ignore[assignment]
    return server
