"""The list of pages, and the frame that they share."""

from dash import html

from cvdash.dashboard import data, elections, explore, lessons, maps, model, systems
from cvdash.dashboard.classroom import teacher
from cvdash.dashboard.page import Address, Page, href
from cvdash.dashboard.widgets import Controller, aria, dataset, icon_button

NAME = "Candidate Voter Dynamics"
PAGES = [explore.PAGE, maps.PAGE, systems.PAGE, lessons.PAGE, teacher.PAGE, data.PAGE, elections.PAGE, model.PAGE]


def find(path: str) -> tuple[Page, str] | None:
    """The page at a path, and the rest of the path."""
    first, _, rest = path.strip("/").partition("/")
    return next(((page, rest) for page in PAGES if page.path == "/" + first and page.has(rest)), None)


def title(page: Page, address: Address) -> str:
    return " · ".join(filter(None, [page.subtitle(address), page.title, NAME]))


def _masthead(current: Page, address: Address) -> html.Header:
    links = [
        html.A(page.title, href=href(page.path), **(aria(current="page") if page is current else {})) for page in PAGES
    ]
    theme = Controller("theme", icon_button("theme", "Switch between light and dark"))
    return html.Header(
        [
            Controller("skip", html.A("Skip to the content", href="#content", className="skip-link")),
            html.H1(html.A(NAME, href=href("/"))),
            Controller("navigation", html.Nav(links)),
            html.Div([*current.actions(address), theme], className="actions"),
        ],
        className="masthead",
    )


def layout(page: Page, address: Address) -> html.Div:
    marks = dataset(page=page.name, title=page.title)
    content = page.layout(address)
    content.id = "content"
    link = Controller("printing", html.P(["This page: ", html.Span()], className="printed-link help"))
    return html.Div([_masthead(page, address), content, link], className="page", **marks)
