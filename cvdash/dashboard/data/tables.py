"""The bundled surveys: a card each, in which every wave is a link to Explore."""

from functools import cache
from typing import Any

from dash import html

from cvdash.dashboard.data import histograms, next_steps
from cvdash.dashboard.data.phrases import counted, help_text
from cvdash.dashboard.widgets import Markup, aria
from cvdash.server.routes.fits import bundled


def title_parts(table: dict[str, Any]) -> list[str]:
    """Who collected it, and what was asked."""
    title: str = table["dataset"]["title"]
    return title.split(": ")


@cache
def _previews(name: str) -> list[Markup]:
    """Each wave against the first. The style sheet shows the one whose year is pointed at, or else the last."""
    edges, waves = bundled()[name]["edges"], bundled()[name]["waves"]
    top = histograms.tallest(edges, [wave["weights"] for wave in waves])

    def preview(wave: dict[str, Any]) -> Markup:
        answers = f", {counted(wave['respondents'], 'answer')}" if wave["respondents"] else ""
        spoken = f"{wave['label']}. {histograms.shares_in_words(wave['weights'])}"
        parts = [
            histograms.legend(("filled", wave["label"] + answers), ("outline", waves[0]["label"])),
            histograms.outlined_bars(edges, wave["weights"], waves[0]["weights"], top, spoken),
            histograms.ends("Liberal", "Conservative"),
        ]
        return Markup(["div", {"class": "wave-preview"}, *parts])

    return [preview(wave) for wave in waves]


def _card(name: str, table: dict[str, Any]) -> html.Article:
    collector, subject = title_parts(table)

    def year(wave: dict[str, Any], preview: Markup) -> html.Li:
        label, link = wave["label"], next_steps.histogram_link(table["edges"], wave["weights"])
        spoken = aria(label=f"{label}, {collector}: open in Explore")
        opens = next_steps.explore_link(
            label, link, f"{collector}, {label}", next_steps.poll_size(table, wave), **spoken
        )
        return html.Li([opens, preview])

    years = html.Ul(list(map(year, table["waves"], _previews(name))), className="years")
    parts = [
        html.Header([html.H3(collector), help_text(subject, "subject")]),
        html.Div([html.P("Choose a year to open it in Explore", className="prompt"), years], className="previewed"),
        next_steps.fit_button(name),
        html.Footer([html.P(table["dataset"]["credit"]), html.P(table["dataset"]["caveats"])], className="help"),
    ]
    return html.Article(parts, className="card table-card")


def panel() -> html.Div:
    return html.Div([_card(name, table) for name, table in bundled().items()], className="table-cards")
