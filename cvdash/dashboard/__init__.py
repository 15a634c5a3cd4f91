"""Each page is a module whose `layout` gives its frame; the script of the same name in assets/js/pages fills it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dash import html

from cvdash.dashboard import data, explore, lessons, maps, model


class Page(NamedTuple):
    name: str
    path: str
    title: str
    layout: Callable[[str], Any]
    """Takes the rest of the path, after the page's own."""
    has: Callable[[str], bool] = lambda rest: not rest


PAGES = (
    Page("explore", "/", "Explore", explore.layout),
    Page("map", "/map", "Map", maps.layout),
    Page("lessons", "/lessons", "Lessons", lessons.layout, lessons.has),
    Page("data", "/data", "Data", data.layout),
    Page("model", "/model", "Model", model.layout),
)


def find(path: str) -> tuple[Page, str] | None:
    first, _, rest = path.strip("/").partition("/")
    return next(((page, rest) for page in PAGES if page.path == "/" + first and page.has(rest)), None)


def _header(current: Page, prefix: str) -> html.Header:
    links = []
    for page in PAGES:
        marks: dict[str, Any] = {"aria-current": "page"} if page is current else {}
        links.append(html.A(page.title, href=prefix + page.path, **marks))
    return html.Header(
        [
            html.H1(html.A("Candidate Voter Dynamics", href=prefix + "/")),
            html.Nav(links),
            html.Div(id="actions", className="actions"),
        ],
        className="masthead",
    )


def layout(path: str, prefix: str) -> Any:
    found = find(path)
    if found is None:
        return html.Main(html.H1("There is no such page."))
    page, rest = found
    marks: dict[str, Any] = {"data-page": page.name, "data-title": page.title}
    return html.Div([_header(page, prefix), page.layout(rest)], className="page", **marks)
