"""What applies to every route: security headers, error responses, and the path prefix."""

import contextlib
import html
from collections.abc import Iterable, Sequence
from functools import partial
from urllib.parse import quote, unquote
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from flask import Blueprint, Flask, Response, g, json, jsonify, request
from werkzeug.exceptions import ClientDisconnected, HTTPException, MethodNotAllowed, RequestEntityTooLarge

from cvdash.charts import labels
from cvdash.model.effort import SimulationError
from cvdash.scenario import InputError, soft
from cvdash.scenario.errors import NeedsSoftError
from cvdash.server.first_start import Compiling
from cvdash.server.pools import Busy
from cvdash.server.service import service
from cvdash.surveys.options import MEGABYTE

_MACHINE_PATHS = ("/api/", "/ui/", "/_")
_DRAINED_AT_ONCE = 65_536


def _error(status: int, field: str | None, message: str) -> Response:
    if request.method == "GET" and not request.path.startswith(_MACHINE_PATHS):
        home = html.escape(quote(request.script_root) + "/")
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
        # A map's axis may need the soft choice although its scenario does not. The page then sets it.
        needs = {"needs": soft.ADJUSTMENT} if isinstance(error, NeedsSoftError) else {}
        details = {"field": error.field, "message": error.message, "shown": shown, **needs}
        response.set_data(json.dumps({"error": details}))
    return response


def _busy(error: Busy) -> Response:
    response, compiling = _error(503, None, error.message), isinstance(error, Compiling)
    response.headers["Retry-After"] = "1" if compiling else str(service().pools.retries.next_wait())
    if compiling:
        response.headers["X-Waiting-For"] = "compiler"
    return response


def _http_error(error: HTTPException) -> Response:
    if isinstance(error, RequestEntityTooLarge):
        return _error(413, "body", f"That is too large; the limit is {request.max_content_length:,} bytes.")
    g.body_is_lost = isinstance(error, ClientDisconnected)
    response = _error(error.code or 500, None, "There is no such page." if error.code == 404 else f"{error.name}.")
    if isinstance(error, MethodNotAllowed):
        response.allow.update(error.valid_methods or ())
    return response


def _drain(body: InputStream, max_bytes: int) -> None:
    with contextlib.suppress(OSError):
        while max_bytes > 0 and (piece := body.read(_DRAINED_AT_ONCE)):
            max_bytes -= len(piece)


def _drain_after_refusal(response: Response) -> Response:
    """Reads and drops the rest of a refused body, once the refusal has been sent.

    Closing in mid-upload resets the connection. The refusal is then lost, and a proxy takes the server to be down.
    """
    # Other servers than gunicorn do not mark the body's end, or have read it all already.
    if response.status_code >= 400 and "gunicorn.socket" in request.environ and not g.get("body_is_lost"):
        max_bytes = 2 * service().settings.max_upload_mb * MEGABYTE
        response.call_on_close(partial(_drain, request.input_stream, max_bytes))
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

    server.after_request(_drain_after_refusal)
    answer_errors(server)


def under_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve under a path prefix, whether or not the proxy in front strips it."""
    # WSGI gives a path with its escapes undone, and with a character for each byte.
    prefix = unquote(prefix, "latin-1")

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path == prefix or path.startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        environ["SCRIPT_NAME"] = prefix
        return app(environ, start_response)

    return prefixed if prefix else app
