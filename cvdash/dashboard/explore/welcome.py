"""On a first visit: what the picture is, the one thing to try, and then why that changed the ending."""

from dash import html

from cvdash.dashboard.page import Address
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.widgets import Controller, button, link_to
from cvdash.scenario import InputError, Scenario, links

_PAST_THE_JUMP = 1.11


def is_a_first_visit(address: Address) -> bool:
    """The address has nothing but a theme, or what a mail program added. Anything else is somebody's link."""
    try:
        asked_for = {*links.changes_in(address.query), *links.settings_in(address.query)} - {"theme"}
    except InputError:
        return False
    return not asked_for and links.PIN not in address.query


def _hint() -> html.Div:
    words: list[str | html.Strong] = [
        html.Strong("The curve is the voters, who drift into camps, and the markers are candidates chasing them."),
        " Can a tiny change in the voters’ loyalty change how the race ends?",
    ]
    nudge = button(f"Try it: loyalty {Scenario().loyalty:.2f} → {_PAST_THE_JUMP:.2f}", "primary")
    return html.Div([html.P(words), nudge], className="welcome-hint")


def _explanation() -> html.Div:
    words: list[str | html.Strong | html.A] = [
        html.Strong("Watch Left: this time it never turns back."),
        " It can stray a shade farther, to where any small step back would lose votes. ",
        link_to("A lesson shows why.", "/lessons/jump"),
    ]
    return html.Div(html.P(words), className="welcome-why", hidden=True)


def layout() -> Controller:
    changes = {"loyalty": _PAST_THE_JUMP}
    options = {"changes": changes, "explained": links.query_of(changes)}
    return Controller("welcome", [_hint(), _explanation()], simulation=RUN, options=options)
