"""HTML and SVG as nested lists, `[tag, attributes, *children]`: for a `Markup`, or to be written as text."""

import html
from typing import Any

from cvdash.lessons.equations import Node

Tree = list[Any]


def tag(name: str, /, *children: Node | None, **attributes: Any) -> Tree:
    """`name` may be followed by classes, as in "p.help". An underscore in an attribute stands for a hyphen."""
    name, *classes = name.split(".")
    named = {key.replace("_", "-"): value for key, value in attributes.items() if value is not None}
    return [name, named | ({"class": " ".join(classes)} if classes else {}), *filter(None, children)]


def as_html(node: Node | None) -> str:
    if not isinstance(node, list):
        return html.escape(node or "")
    name, attributes, *children = node
    written = "".join(
        f' {key}="{"" if value is True else html.escape(str(value))}"' for key, value in attributes.items()
    )
    return f"<{name}{written}>" + ("" if name in ("input", "br") else f"{''.join(map(as_html, children))}</{name}>")
