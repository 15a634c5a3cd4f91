"""Scripts and styles: compressed once, kept in memory, and cached by browsers for good.

WhiteNoise serves only compressed copies that are already on disk, which a read-only root does not allow, and
Flask-Compress would compress Plotly again in every worker, during somebody's request.
"""

import gzip
import pkgutil
import re
from collections.abc import Iterable
from functools import cache
from pathlib import PurePosixPath

import dash
from dash.fingerprint import check_fingerprint
from flask import Blueprint, Response, abort

from cvdash.frontend import bundles
from cvdash.server.service import compressed_response

_FOREVER = "public, max-age=31536000, immutable"
# Not from `mimetypes`, which on Windows can call JavaScript plain text.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_DASH_ROUTE = "/_dash-component-suites/<string:package_name>/<path:fingerprinted_path>"
_DASH_VERSIONS = {part.__version__.replace(".", "_") for part in (dash, dash.dcc, dash.html, dash.dash_table)}


@cache
def _compressed(content: bytes) -> bytes:
    return gzip.compress(content, 6, mtime=0)


@cache
def _dash_file(package: str, path: str) -> bytes:
    return _compressed(pkgutil.get_data(package, path) or b"")


def _response(name: str, compressed: bytes, *, current: bool) -> Response:
    response = compressed_response(compressed, _MEDIA_TYPES[PurePosixPath(name).suffix])
    # While replicas of two releases run side by side, the other's address must not keep this one's file.
    response.headers["Cache-Control"] = _FOREVER if current else "no-store"
    return response


def routes(names: Iterable[str]) -> Blueprint:
    """Serves these of our own files, each at its `bundles.path`. They are compressed now, before any fork."""
    files = {name: _compressed(bundles.content(name)) for name in names}
    blueprint = Blueprint("static_files", __name__)

    @blueprint.get("/static/<digest>/<name>")
    def serve(digest: str, name: str) -> Response:
        if name not in files:
            abort(404)
        return _response(name, files[name], current=bundles.path(name) == f"/static/{digest}/{name}")

    return blueprint


def take_over_dash_files(app: dash.Dash, in_every_page: Iterable[str]) -> None:
    """Dash would send its scripts uncompressed. Those that it loads lazily are compressed when first asked for."""

    def serve(package_name: str, fingerprinted_path: str) -> Response:
        path, _ = check_fingerprint(fingerprinted_path)
        if path not in app.registered_paths.get(package_name, ()) or PurePosixPath(path).suffix not in _MEDIA_TYPES:
            abort(404)
        # A fingerprint is a version and a file's date, and the date differs between replicas.
        version = re.search(r"\.v([\w-]+)m[0-9a-f]+\.", fingerprinted_path)
        current = version is not None and (package_name != "dash" or version[1] in _DASH_VERSIONS)
        return _response(path, _dash_file(package_name, path), current=current)

    app.server.view_functions[_DASH_ROUTE] = serve
    for address in in_every_page:
        package, _, path = address.partition("/_dash-component-suites/")[2].partition("/")
        _dash_file(package, check_fingerprint(path)[0])
