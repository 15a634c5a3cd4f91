"""Static files: compressed once, under a fingerprint, and cached for a year."""

import gzip
import hashlib
import re
from collections.abc import Iterable
from pathlib import PurePosixPath
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Flask, Response, abort, request

from cvdash.charts import assets
from cvdash.server.service import compressed_response

_BUNDLES = "/_dash-component-suites/"
_TAKES_GZIP = re.compile(r"gzip(,|$)")
_FOREVER = "public, max-age=31536000, immutable"
# Not from `mimetypes`, which on Windows can call JavaScript plain text.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def _without_date(path: str) -> str:
    """Dash's fingerprint is a version and a file's date, and the date differs between replicas."""
    return re.sub(r"m\d+\.", ".", path, count=1)


class StaticFiles:
    """One fingerprint covers all of ours, so that modules can import each other by relative path."""

    def __init__(self, server: Flask, prefix: str) -> None:
        files = assets.files()
        self._fingerprint = hashlib.sha256(b"".join(files.values())).hexdigest()[:12]
        self._prefix = prefix
        self._packed = {name: gzip.compress(content, 6, mtime=0) for name, content in files.items()}
        self._bundles: dict[str, bytes] = {}
        server.add_url_rule("/static/<fingerprint>/<path:name>", "static_file", self._serve)
        server.before_request(self._serve_bundle)

    def url(self, name: str) -> str:
        return f"{self._prefix}/static/{self._fingerprint}/{name}"

    def urls(self, pattern: str) -> list[str]:
        return [self.url(name) for name in self._packed if re.fullmatch(pattern, name)]

    def _serve(self, fingerprint: str, name: str) -> Response:
        if name not in self._packed:
            abort(404)
        media_type = _MEDIA_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
        response = compressed_response(self._packed[name], media_type)
        # While replicas of two releases run side by side, the other's address must not keep this one's file.
        response.headers["Cache-Control"] = _FOREVER if fingerprint == self._fingerprint else "no-store"
        return response

    def finish(self, server: Flask) -> WSGIApplication:
        """Packs the scripts that Dash's page names too, and gives the app with its answer for each file recorded.

        A page asks for some sixty files, and Flask would be most of their cost.
        """
        app, client = server.wsgi_app, server.test_client()
        bundles = re.findall(rf'src="[^"]*?({_BUNDLES}[^"]+)"', client.get("/").text)
        self._bundles = {_without_date(path): gzip.compress(client.get(path).data, 6, mtime=0) for path in bundles}
        paths = [url.removeprefix(self._prefix) for url in self.urls(".*")] + bundles
        answers = {path: client.get(path, headers={"Accept-Encoding": "gzip"}) for path in paths}
        recorded = {path: (each.status, each.headers.to_wsgi_list(), each.data) for path, each in answers.items()}

        def replay(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            found = recorded.get(environ.get("PATH_INFO", ""))
            takes_gzip = _TAKES_GZIP.match(environ.get("HTTP_ACCEPT_ENCODING", ""))
            if not (found and takes_gzip and environ["REQUEST_METHOD"] == "GET"):
                return app(environ, start_response)
            status, headers, content = found
            start_response(status, list(headers))
            return [content]

        return replay

    def _serve_bundle(self) -> Response | None:
        if not self._bundles or not request.path.startswith(_BUNDLES) or request.method not in ("GET", "HEAD"):
            return None
        # Dash would send any script or source map that it has, and under any version's address.
        response = compressed_response(self._bundles.get(_without_date(request.path)) or abort(404), "text/javascript")
        response.headers["Cache-Control"] = _FOREVER
        return response
