"""The text of cvdash/lessons/prose.py, as parts of a layout."""

import re
from collections.abc import Iterable
from urllib.parse import urlsplit

from cvdash.dashboard.page import href
from cvdash.dashboard.widgets import Markup
from cvdash.lessons.equations import Node

_OUR_OWN_PAGE = re.compile(r"/(?!/)")


def _with_links(node: Node) -> Node:
    """A link to one of our pages gets the path prefix, and a `data-link` so that it keeps the reader's theme."""
    if isinstance(node, str):
        return node
    tag, attributes, *children = node
    if _OUR_OWN_PAGE.match(attributes.get("href", "")):
        attributes = {"href": href(attributes["href"]), "data-link": urlsplit(attributes["href"]).query}
    return [tag, attributes, *map(_with_links, children)]


def markup(nodes: Iterable[Node]) -> list[str | Markup]:
    return [node if isinstance(node, str) else Markup(_with_links(node)) for node in nodes]
