"""What a page of the dashboard is. `pages.py` lists them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import Dash

from cvdash.scenario import InputError, links
from cvdash.server.service import service


@dataclass(frozen=True)
class Address:
    """The address at which a page was asked for."""

    rest: str = ""
    """The path after the page's own, such as "jump/nudge" under /lessons."""
    query: str = ""

    @property
    def link(self) -> str:
        """The part of the query that gives the scenario. It may hold mistakes."""
        return links.scenario_part(self.query)

    def setting(self, key: str) -> str | None:
        """One of `links.VIEW_KEYS`, such as "theme"."""
        try:
            return links.settings_in(self.query).get(key)
        except InputError:
            return None


@dataclass(frozen=True)
class Page:
    name: str
    path: str
    title: str
    layout: Callable[[Address], Any]
    """Gives the page's `html.Main`. It is called for each visit, so the page needs no callback to appear."""
    add_callbacks: Callable[[Dash], None] = lambda app: None
    actions: Callable[[Address], list[Any]] = lambda address: []
    """Buttons for the masthead."""
    has: Callable[[str], bool] = lambda rest: not rest
    """Whether there is anything at this path below the page's own."""
    subtitle: Callable[[Address], str] = lambda address: ""
    """Stands before the title in the browser's tab."""
    cached: bool = False
    """Set this if the layout depends on the address alone. A class that opens one link then has it built once."""


def href(path: str, link: str = "") -> str:
    """The address of one of the dashboard's paths, under any prefix."""
    return service().settings.path_prefix + path + (f"?{link}" if link else "")
