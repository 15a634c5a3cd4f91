"""Same voters, different rules: every electoral system side by side. assets/systems/ asks for the panels."""

from dash import html

from cvdash.analysis.verdict import SYSTEM_LABELS
from cvdash.components import Stage
from cvdash.dashboard import sidebar
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button
from cvdash.dashboard.sidebar import RUN
from cvdash.dashboard.systems.panels import SUMMARY
from cvdash.dashboard.widgets import Controller, aria, button, dataset, link_to
from cvdash.scenario.presets import PRESETS

_RULES = {
    "plurality": "The most first choices win.",
    "runoff": "The top two meet again.",
    "instant_runoff": "The last goes out, until one is left.",
    "approval": "Voters mark everyone they like.",
    "borda": "A point for each rival ranked lower.",
    "condorcet": "Every pair is compared alone.",
    "proportional": "The party with most seats wins.",
}
_EXAMPLES = {"spoiler": "The spoiler", "squeeze": "The centre squeeze", "converge": "Playing to win"}


def _panel(system: str, label: str) -> html.Section:
    head = html.Header([html.H3(label), html.P(_RULES.get(system), className="help")])
    results = html.Div(className="results", **dataset(panel=system))
    return html.Section([head, results], className="system card", **aria(label=label))


def _head() -> html.Div:
    examples = [button(label, "small", **dataset(example=PRESETS[name].link)) for name, label in _EXAMPLES.items()]
    row = html.Div(examples, className="ideas", role="group", **aria(label="Examples"))
    return html.Div([html.H2("Same voters, different rules"), row], className="systems-head")


def _key() -> html.Section:
    pictures = html.P(
        [
            "A picture shows the candidates playing to win, moving from the hollow marks to the filled ones. "
            "The winner has a ring. ",
            html.Span("Time runs down. ", className="on-the-line"),
            "The voters are grey, and the dashes mark the median voter. Both are shown at the end of the run.",
        ]
    )
    limits = html.P(
        [
            "None of this is in the paper. Voters are sincere, and never vote tactically. Playing to win is our own "
            "choice of aim, and uses the soft choice in place of the paper’s rule. ",
            link_to("See the lessons", "/lessons/electoral-systems", className="target"),
        ]
    )
    return html.Section([pictures, limits], className="systems-key help", **aria(label="How to read this page"))


def layout(address: Address) -> html.Main:
    panels = html.Div([*(_panel(*each) for each in SYSTEM_LABELS.items()), _key()], className="system-panels")
    # It stands below the chart, which would otherwise shift in the middle of a drag.
    summary = html.Div(className="systems-summary", role="status", **dataset(panel=SUMMARY))
    shown = [*sidebar.simulation(address), _head(), Stage(RUN, ["electorate"]), summary, panels]
    area = Controller("systems", shown, simulation=RUN, className="systems-area")
    return html.Main([sidebar.layout(address), area], className="workbench systems")


PAGE = Page("systems", "/systems", "Systems", layout, actions=lambda address: [share_button()], cached=True)
