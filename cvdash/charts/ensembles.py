"""An ensemble as a Plotly figure: the share of its polls with each ending or winner."""

from typing import TYPE_CHECKING

from cvdash.analysis import ensembles
from cvdash.analysis.ensembles import Ensemble
from cvdash.charts import figures, outcomes, theme
from cvdash.scenario.scenario import known

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def figure(ensemble: Ensemble, color: str) -> "Figure":
    scenario, coloring, finals = known(ensemble.scenario), outcomes.COLORINGS[color], ensemble.finals
    found = [kind for final in finals if isinstance(kind := coloring.of(scenario, final), outcomes.Kind)]
    chances = ensembles.chances(kind.label for kind in found)
    colors = dict(found)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(map(theme.text, chances)),
        "x": [each.share for each in chances.values()],
        "marker": {"color": [colors[label] for label in chances]},
        "error_x": {
            "array": [each.high - each.share for each in chances.values()],
            "arrayminus": [each.share - each.low for each in chances.values()],
            "color": theme.INK,
        },
        "hovertemplate": "%{y}: %{x:.1%}<extra></extra>",
    }
    xaxis = theme.axis(f"Share of the polls, with a {ensembles.CONFIDENCE:.0%} interval", (0, 1.01), tickformat=".0%")
    yaxis = {"type": "category", "autorange": "reversed", "automargin": True}
    title = f"{'Who wins' if color == 'winner' else 'How it ends'}, in {ensembles.polls(ensemble.sample, len(finals))}"
    return figures.titled({"data": [bars], "layout": theme.layout(xaxis, yaxis)}, title)
