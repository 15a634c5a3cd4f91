"""The two ways on from an electorate: to Explore, and to a fit."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from cvdash.dashboard.widgets import button, dataset, link_to
from cvdash.scenario import links

OPEN = "Open in Explore"


def histogram_link(edges: Sequence[float], weights: Sequence[float]) -> str:
    changes = {"electorate.shape": "histogram", "electorate.edges": list(edges), "electorate.weights": list(weights)}
    return links.query_of(changes)


def poll_size(survey: Mapping[str, Any], wave: Mapping[str, Any]) -> str:
    """The effective size of a wave, or of the whole survey, as a link's `respondents`."""
    size = wave["effective_size"]
    if size is None:
        return "unknown"
    # A weighted table does not show how the weights vary among the people who gave one answer.
    return f"at-most-{size}" if survey["count"] and size < wave["respondents"] else str(size)


def explore_link(text: str, link: str, title: str, respondents: str = "", **more: Any) -> html.A:
    """Explore opens at t = 0, since the electorate's shape is gone by the end of a run.

    `respondents` is the `poll_size`, which "How sure is this?" gives its polls.
    """
    # A file's name may hold half a surrogate pair, which no address can.
    view = links.query_of({"t": 0, "title": title.encode(errors="replace").decode()})
    view += f"&respondents={respondents}" if respondents else ""
    return link_to(text, "/", f"{link}&{view}", **more)


def explore_button(link: str, title: str, respondents: str = "") -> html.A:
    return explore_link(OPEN, link, title, respondents, className="button primary")


def fit_button(key: str) -> html.Button:
    """Starts a fit of the survey with this key in fitting.py's menu."""
    return button("Fit the model to these waves", **dataset(fit=key))
