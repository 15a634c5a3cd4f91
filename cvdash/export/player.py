"""One HTML file that plays a run with no server: the dashboard's own stage, with everything inlined."""

import base64

from cvdash.charts import view
from cvdash.frontend import bundles
from cvdash.runs import Run
from cvdash.version import __version__


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def page(run: Run, pinned: Run | None = None, *, side_by_side: bool = False) -> str:
    """The runs travel in base64, so nothing in a name can be read as markup."""
    ghost = f' data-pinned="{_base64(view.packed(pinned))}"' if pinned else ""
    if pinned and side_by_side:
        ghost += " data-side-by-side"
    return f"""<!DOCTYPE html>
<html lang="en" class="cvdash">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="cvdash {__version__}">
<title>Candidate Voter Dynamics</title>
<link rel="icon" href="data:image/svg+xml;base64,{_base64(bundles.content("icon.svg"))}">
<style>{bundles.content("player.css").decode()}</style>
</head>
<body>
<main id="player" class="cvdash player" data-run="{_base64(view.packed(run))}"{ghost}></main>
<footer class="cvdash player help">
Made by cvdash {__version__}, from the scenario <code style="overflow-wrap: anywhere"></code>.
</footer>
<script>{bundles.content("plotly.js").decode()}</script>
<script src="data:text/javascript;charset=utf-8;base64,{_base64(bundles.content("player.js"))}"></script>
</body>
</html>
"""
