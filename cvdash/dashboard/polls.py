"""“How sure is this?”: the same scenario on many random polls of its electorate. See assets/explore/polls.js."""

from dash import html

from cvdash.analysis.ensembles import USUAL_SAMPLE
from cvdash.dashboard.widgets import Controller, Markup, aria, button

_PANEL = "polls"
_WORDS = {
    "starting": "Drawing polls…",
    "drawing": "Drawing polls… {done} of {total}",
    "typed": "Each faint line is a run on one random poll.",
    "respondents": "That is the effective size of this survey or class. Each faint line is a run on one such poll.",
    "atMost": "That is an upper limit for this survey’s effective size, since its table does not give each person’s "
    "weight. So the result is less sure than it looks here. If you know the true size, type it in.",
    "unknown": "This survey’s table does not say how many people were asked. If you know, type the number in.",
    "sample": "The setting Sample gives the size of the polls. Each faint line is a run with another seed.",
}


def _result() -> list[html.P]:
    return [
        html.P([html.Strong(), " ", html.Span(className="detail")], role="status"),
        html.P(className="problem", role="alert"),
    ]


def toggle(simulation: str) -> Controller:
    about = "Run the same scenario on many random polls of these voters, and count the endings"
    control = button("How sure is this?", title=about, **aria(controls=_PANEL))
    return Controller("polls", control, simulation=simulation, options={"panel": _PANEL, "words": _WORDS})


def panel() -> html.Div:
    """What the `toggle` shows."""
    box = {"type": "text", "inputmode": "numeric", "autocomplete": "off", "placeholder": USUAL_SAMPLE}
    size = html.P([html.Label(["People in each poll", Markup(["input", box])]), html.Span(className="about help")])
    return html.Div([*_result(), size], id=_PANEL, className="polls", hidden=True)


def always_shown(simulation: str, people: int) -> Controller:
    options = {"people": str(people), "words": _WORDS}
    return Controller("lesson-polls", _result(), simulation=simulation, options=options, className="polls ending")
