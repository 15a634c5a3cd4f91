"""What applies to every route: security headers, error responses, and the path prefix."""

import html
from collections.abc import Iterable, Sequence
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Blueprint, Flask, Response, g, json, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, RequestEntityTooLarge

from cvdash.charts import labels
from cvdash.model.engine import SimulationError
from cvdash.scenario import InputError
from cvdash.server.pools import Busy
from cvdash.server.service import service

_MACHINE_PATHS = ("/api/", "/ui/", "/_")


def _error(status: int, field: str | None, message: str) -> Response:
    if request.method == "GET" and not request.path.startswith(_MACHINE_PATHS):
        home = html.escape(request.script_root + "/")
        page = (
            f'<!DOCTYPE html><html lang="en"><meta name="viewport" content="width=device-width"><title>{status}</title>'
            '<main style="font: 18px system-ui; margin: 20vh auto; padding: 1em; max-width: 30em">'
            f'<h1>{html.escape(message)}</h1><p><a href="{home}">Go to Candidate Voter Dynamics</a></p></main></html>'
        )
        return Response(page, status)
    response = jsonify(error={"field": field, "message": message})
    response.status_code = status
    return response


def _refused(error: InputError) -> Response:
    response = _error(422 if isinstance(error, SimulationError) else 400, error.field, error.message)
    # A page asks for the message in the words of its own labels too.
    if "X-Labels" in request.headers and response.is_json:
        shown = labels.in_page_words(error.message, error.field, g.get("scenario"))
        response.set_data(json.dumps({"error": {"field": error.field, "message": error.message, "shown": shown}}))
    return response


def _busy(_: Busy) -> Response:
    response = _error(503, None, Busy.message)
    response.headers["Retry-After"] = str(service().pools.retries.next_wait())
    return response


def _http_error(error: HTTPException) -> Response:
    if isinstance(error, RequestEntityTooLarge):
        return _error(413, "body", f"That is too large; the limit is {request.max_content_length:,} bytes.")
    response = _error(error.code or 500, None, "There is no such page." if error.code == 404 else f"{error.name}.")
    if isinstance(error, MethodNotAllowed):
        response.allow.update(error.valid_methods or ())
    return response


def answer_errors(routes: Flask | Blueprint) -> None:
    routes.register_error_handler(InputError, _refused)
    routes.register_error_handler(Busy, _busy)
    routes.register_error_handler(HTTPException, _http_error)


def install(server: Flask, script_hashes: Sequence[str], frame_ancestors: str = "") -> None:
    # Plotly styles its charts inline, and draws its exports through data and blob addresses.
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; style-src 'self' 'unsafe-inline'; "
        "img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'"
    )
    framing = "frame-ancestors " + (frame_ancestors or "'none'")

    @server.after_request
    def add_headers(response: Response) -> Response:
        embedded = request.path == "/" and request.args.get("embed") == "1"
        headers = response.headers
        headers["Content-Security-Policy"] = policy if embedded else f"{policy}; {framing}"
        # This older header cannot name a site.
        if not embedded and not frame_ancestors:
            headers["X-Frame-Options"] = "DENY"
        headers["X-Content-Type-Options"] = "nosniff"
        headers["Referrer-Policy"] = "no-referrer"
        headers["Permissions-Policy"] = "camera=(), microphone=(), geolocation=()"
        headers.setdefault("Cache-Control", "no-store")
        return response

    answer_errors(server)


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve under a path prefix, whether or not the proxy in front strips it."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix or path.startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return app(environ, start_response)

    return prefixed if prefix else app
