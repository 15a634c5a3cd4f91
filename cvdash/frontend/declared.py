"""What Python decides and the scripts need, as a JavaScript module, so that nothing is decided twice.

assets/shared/declared.d.ts gives the types.
"""

import json

from cvdash.charts import sizes, theme, wording
from cvdash.scenario import links
from cvdash.scenario.catalogue import FIELDS, FIELDS_IN


def module(plotly_path: str) -> bytes:
    exports = {
        "FIELDS": {path: field.to_dict() for path, field in FIELDS.items()},
        "PLANE_FIELDS": {
            path: field.to_dict()
            for path, field in FIELDS_IN[2].items()
            if path not in FIELDS or field.spec != FIELDS[path].spec
        },
        "VIEW_KEYS": links.VIEW_KEYS,
        "ELECTION": links.ELECTION,
        "PIN": links.PIN,
        "WORDS": wording.WORDS,
        "FORMATS": {kind: style._asdict() for kind, style in wording.FORMATS.items()},
        "MINUS": wording.MINUS,
        "LOOKS": [look._asdict() for look in theme.CANDIDATES],
        "COLORS": {
            name.lower(): getattr(theme, name) for name in ("INK", "GRID", "ABSTAINERS", "VOTERS", "FAILED", "TORN")
        },
        "LAYOUT": theme.layout(theme.axis("", (0, 1)), theme.axis("", (0, 1))),
        "IMAGE_SIZES": {name: sizes.parse(name)._asdict() for name in sizes.NAMED},
        "ENTITIES": theme.ENTITIES,
        "OUTLINES": theme.OUTLINES,
        "ICONS": theme.ICONS,
        "PLOTLY_PATH": plotly_path,
    }
    return "".join(f"export const {name} = {json.dumps(value)};\n" for name, value in exports.items()).encode()
