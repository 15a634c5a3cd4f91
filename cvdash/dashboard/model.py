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
        case ["h2", _, str(title)]:
            return html.H2(title, id=slug(title))
        case ["h3", _, str(title)]:
            return html.H3(title, id=slug(title))
        case ["pre", _, str(code)] if code.startswith("@"):
            return copy_button("Copy BibTeX", html.Pre(code), "block")
    return markup([node])[0]


def _link_to(heading: Any) -> html.A:
    return html.A(heading.children, href=f"#{heading.id}", className="part" if isinstance(heading, html.H2) else None)


def layout(_address: Address) -> html.Main:
    blocks = [_block(node) for node in model_page.read().text]
    sections = [_link_to(each) for each in blocks if isinstance(each, html.H2 | html.H3)]
    article = Controller("scroll-to-section", html.Article(blocks, className="prose"))
    return html.Main([html.Nav(sections, **aria(label="On this page")), article], className="model")


PAGE = Page("model", "/model", "Model", layout)
