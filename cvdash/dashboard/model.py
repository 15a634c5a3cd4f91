"""The equations, their symbols, and how to cite them. The text comes from cvdash/lessons/model_page.py."""

from typing import Any

from dash import html

from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.prose import markup
from cvdash.dashboard.widgets import Controller, aria, copy_button
from cvdash.lessons import model_page
from cvdash.lessons.equations import Node
from cvdash.lessons.prose import slug


def _block(node: Node) -> Any:
    match node:
        case ["h3", _, str(title)]:
            return html.H3(title, id=slug(title))
        case ["pre", _, str(code)] if code.startswith("@"):
            return copy_button("Copy BibTeX", html.Pre(code), "block")
    return markup([node])[0]


def layout(_address: Address) -> html.Main:
    blocks = [_block(node) for node in model_page.read().text]
    sections = [html.A(each.children, href=f"#{each.id}") for each in blocks if isinstance(each, html.H3)]  # type: ignore[attr-defined]
    article = Controller("scroll-to-section", html.Article(blocks, className="prose"))
    return html.Main([html.Nav(sections, **aria(label="On this page")), article], className="model")


PAGE = Page("model", "/model", "Model", layout)
