"""Scripts and styles: compressed once, kept in memory, and cached by browsers for good.

WhiteNoise serves only compressed copies that are already on disk, which a read-only root does not allow, and
Flask-Compress would compress Plotly again in every worker, during somebody's request.
"""

import gzip
from collections.abc import Iterable
from functools import cache
from pathlib import PurePosixPath

from flask import Blueprint, Response, abort

from cvdash.frontend import bundles
from cvdash.server.service import compressed_response

_FOREVER = "public, max-age=31536000, immutable"
# Not from `mimetypes`, which on Windows can call JavaScript plain text.
MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


@cache
def compress(content: bytes) -> bytes:
    return gzip.compress(content, 6, mtime=0)


def file_response(name: str, compressed: bytes, *, current: bool) -> Response:
    response = compressed_response(compressed, MEDIA_TYPES[PurePosixPath(name).suffix])
    # While replicas of two releases run side by side, the other's address must not keep this one's file.
    response.headers["Cache-Control"] = _FOREVER if current else "no-store"
    return response


def routes(names: Iterable[str]) -> Blueprint:
    """Serves these of our own files, each at its `bundles.path`. They are compressed now, before any fork."""
    files = {name: compress(bundles.content(name)) for name in names}
    blueprint = Blueprint("static_files", __name__)

    @blueprint.get("/static/<digest>/<name>")
    def serve(digest: str, name: str) -> Response:
        if name not in files:
            abort(404)
        return file_response(name, files[name], current=bundles.path(name) == f"/static/{digest}/{name}")

    return blueprint
