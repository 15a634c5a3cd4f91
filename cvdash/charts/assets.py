"""The files that draw in a browser, for the server and for the self-contained export."""

import json
from functools import cache
from importlib.resources import files as package_files
from pathlib import Path

from cvdash.charts import theme
from cvdash.scenario.catalogue import FIELDS
from cvdash.scenario.presets import PRESETS

_PACKAGE = Path(__file__).parents[1]


def _declared() -> bytes:
    """What Python declares, as a JavaScript module, so that nothing is stated twice."""
    exports = {
        "FIELDS": {path: field.to_dict() for path, field in FIELDS.items()},
        "PRESETS": [vars(preset) for preset in PRESETS.values()],
        "LOOKS": [look._asdict() for look in theme.CANDIDATES],
        "COLORS": {name.lower(): getattr(theme, name) for name in ("INK", "GRID", "ABSTAINERS", "VOTERS", "FAILED")},
        "LAYOUT": theme.layout(theme.axis("", (0, 1)), theme.axis("", (0, 1))),
    }
    return "".join(f"export const {name} = {json.dumps(value)};\n" for name, value in exports.items()).encode()


@cache
def files() -> dict[str, bytes]:
    # A wheel has the folder inside the package, and a checkout has it beside.
    folder = next(path for path in (_PACKAGE / "assets", _PACKAGE.parent / "assets") if path.is_dir())
    found = {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.rglob("*.*"))}
    plotly = (package_files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    return {**found, "js/declared.js": _declared(), "plotly.js": plotly}
