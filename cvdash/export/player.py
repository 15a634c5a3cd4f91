"""One HTML file that plays a run with no server: the dashboard's own stage, with everything inlined."""

import base64
import json
import posixpath
import re

from cvdash.charts import assets, view
from cvdash.model.run import Run

_MODULE = re.compile(rb'from "(\.[^"]+)"')


def _data_url(media_type: str, content: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _modules(name: str, found: dict[str, str]) -> dict[str, str]:
    """An import map of a module and all that it needs. A data URL has no folder, so imports get bare names."""

    def bare(match: re.Match[bytes]) -> bytes:
        needed = posixpath.normpath(posixpath.join(posixpath.dirname(name), match.group(1).decode()))
        _modules(needed, found)
        return f'from "{needed}"'.encode()

    if name not in found:
        found[name] = ""
        found[name] = _data_url("text/javascript", _MODULE.sub(bare, assets.files()[name]))
    return found


def page(run: Run) -> str:
    """The run travels in base64, so nothing in a name can be read as markup."""
    files = assets.files()
    styles = b"\n".join(files[name] for name in ("css/base.css", "css/stage.css")).decode()
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Candidate Voter Dynamics</title>
<link rel="icon" href="{_data_url("image/svg+xml", files["icon.svg"])}">
<style>{styles}</style>
<script type="importmap">{json.dumps({"imports": _modules("js/player.js", {})})}</script>
</head>
<body>
<main id="player" class="player" data-run="{base64.b64encode(view.packed(run)).decode()}"></main>
<script>{files["plotly.js"].decode()}</script>
<script type="module">import "js/player.js";</script>
</body>
</html>
"""
