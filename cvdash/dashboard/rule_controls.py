"""The sidebar's controls for the electoral system, the voters' choice, and what each candidate aims for."""

from typing import Any

from dash import html

from cvdash.charts import labels
from cvdash.components import Control
from cvdash.dashboard.widgets import aria, button, dataset, shown_while
from cvdash.scenario import Scenario

TITLE = "Systems and strategies"
OF_A_CANDIDATE = ["strategy", "valence", "conviction"]

_STRATEGIES = (
    "“Gain votes” is the paper’s strategy, and it ignores the system. “Play to win” raises the chance of winning "
    "under the system. “Please the base” moves to the middle of one’s own voters. “Follow the leader” moves to "
    "whoever is ahead."
)
_TRAITS = "Valence is personal appeal. Conviction draws a candidate back to their start."


def count_opener(kind: str) -> html.Button:
    """It opens Explore's panel of the count."""
    return button("Show the count", kind, **dataset(opens_count=""), **aria(controls="count"))


def of_the_system(simulation: str, *, count_button: bool) -> html.Div:
    """No change to the scenario lays these out again."""
    chamber = [Control(simulation, path, compact=True) for path in ("seats", "hurdle", "apportionment")]
    hurdle = html.P("A hurdle of 0.05 is 5% of the votes cast.", className="help")
    parts = [
        html.P("None of this is in the paper. Voters are sincere: nobody votes tactically.", className="help"),
        Control(simulation, "system", compact=True),
        shown_while(simulation, "proportional", [*chamber, hurdle], path="system"),
    ]
    return html.Div([*parts, html.Div(count_opener("small")) if count_button else None], className="system-controls")


def of_the_candidates(simulation: str, scenario: Scenario, entries: Any) -> list[Any]:
    """`entries` has each candidate's own controls."""
    several = len(scenario.candidates) > 1
    return [
        Control(simulation, "choice") if scenario.dimensions == 1 else None,
        html.H3("What candidates aim for"),
        html.P(_STRATEGIES, className="help"),
        Control(simulation, labels.EVERY_STRATEGY) if several else None,
        entries,
        html.P(_TRAITS, className="help"),
        Control(simulation, "poll_error"),
    ]
