"""The files that a browser gets: one script and one style sheet for each kind of page, Plotly, and the icon."""

import hashlib
from functools import cache
from importlib.resources import files as package_files
from pathlib import Path

from cvdash.frontend import bundler, declared

# In the order in which their styles apply. The dashboard has these, and then those of every other folder.
_COMPONENT_FOLDERS = ("shared", "chart", "control", "stage")
_JOIN_FOLDERS = ("shared", "classroom")
_PACKAGE = Path(__file__).parents[1]


@cache
def _sources() -> dict[str, bytes]:
    # A wheel has the folder inside the package, and a checkout has it beside.
    folder = next(path for path in (_PACKAGE / "assets", _PACKAGE.parent / "assets") if path.is_dir())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.rglob("*.*"))}


def _styles(bundle: str) -> bytes:
    sheets = [name for name in _sources() if name.endswith(".css")]
    folders = _JOIN_FOLDERS if bundle == "join.css" else _COMPONENT_FOLDERS
    chosen = [name for folder in folders for name in sheets if name.startswith(f"{folder}/")]
    if bundle == "dashboard.css":
        chosen += [name for name in sheets if name.startswith("page/")]
        chosen += [name for name in sheets if name not in chosen]
    return b"\n".join(_sources()[name] for name in chosen)


@cache
def content(name: str) -> bytes:
    """One of plotly.js and icon.svg, or the .js or .css of components, dashboard, join or player."""
    if name == "plotly.js":
        return (package_files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    if name.endswith(".css"):
        return _styles(name)
    if name.endswith(".js"):
        return bundler.bundle(name, {**_sources(), "shared/declared.js": declared.module(path("plotly.js"))})
    return _sources()[name]


@cache
def path(name: str) -> str:
    """Where a file is served. The path holds a digest of the content, so that a browser may keep it for good."""
    return f"/static/{hashlib.sha256(content(name)).hexdigest()[:12]}/{name}"
