"""The page's second section: what the fits of all the bundled elections show."""

from functools import cache
from typing import Any

from dash import Dash, Input, Output, html

from cvdash.analysis.numbers import number
from cvdash.calibration.elections import ElectionFit, bundled, findings, procedure, result
from cvdash.charts import elections as charts
from cvdash.charts import theme
from cvdash.dashboard.elections import parts
from cvdash.dashboard.graph import graph
from cvdash.dashboard.widgets import aria, badge

_SEE_THE_TABLE = "The table “The numbers for each year” has the figures."


def _chart(name: str, title: str, note: str, keys: list[Any], figure: charts.Chart) -> html.Figure:
    picture = graph(f"elections-{name}", figure, f"{title}, by year. {_SEE_THE_TABLE}")
    return parts.card(title, note, html.Div(keys, className="key"), picture)


@cache
def _charts() -> list[html.Figure]:
    fits = procedure.fit_all()
    errors = [parts.key("The model, held out", charts.MODEL), parts.key("The same as last time", theme.ABSTAINERS)]
    fitted = [parts.key("Loyalty", charts.MODEL), parts.key("Smoothing", html.I(className="swatch dotted"))]
    looks = zip(bundled.MAIN_PARTIES, charts.looks(fits[0].election), strict=False)
    paths = [
        *(parts.key(bundled.PARTY_NAMES[party], badge(look)) for party, look in looks),
        parts.key("went that way", html.Span("▶\ufe0e", **aria(hidden="true"))),
        parts.key("did not, or not yet", html.Span("▷", **aria(hidden="true"))),
    ]
    return [
        _chart(
            "fitted", "Fitted loyalty", "and the smoothing that goes with it", fitted, charts.parameters_by_year(fits)
        ),
        _chart("errors", "People in the wrong column", "lower is better", errors, charts.errors_by_year(fits)),
        _chart("paths", "The parties’ paths", "arrows: where the model sends them", paths, charts.paths(fits)),
    ]


def _table(fits: list[ElectionFit]) -> html.Div:
    def way(value: float | None) -> str:
        return "" if value is None else "right" if value > 0 else "left"

    header = ["Year", "Loyalty", "Smoothing", "Error", "Held out", "As last time"]
    for party in bundled.MAIN_PARTIES:
        header += [f"{bundled.PARTY_NAMES[party]} place", "Model’s way", "Next move"]
    rows = []
    for fit in fits:
        errors = (
            "" if each is None else number("share", each)
            for each in (fit.error, fit.error_held_out, fit.error_previous)
        )
        rows.append([fit.year, f"{fit.loyalty:.2f}", f"{fit.smoothing:.2f}", *errors])
        for index in range(len(bundled.MAIN_PARTIES)):
            place = fit.election.parties[index].place
            rows[-1] += [f"{place:.2f}", way(fit.gradients[index]), way(fit.next_moves[index])]
    return parts.table("The fits of all the elections", header, rows)


@cache
def layout() -> html.Section:
    fits = procedure.fit_all()
    said = [html.Li([html.Strong(each.headline), " ", each.evidence]) for each in findings.findings(fits)]
    # A callback draws these three charts once the page is up, so that they do not hold up the first two.
    room = html.Div(id="elections-charts", className="three-charts")
    numbers = html.Details([html.Summary("The numbers for each year"), _table(fits)])
    download = html.Div(parts.download_button("elections-csv", "the numbers for each year"), className="corner")
    content = [
        html.Ul(said, className="findings"),
        room,
        html.Div([numbers, download], className="card numbers"),
    ]
    return parts.section(
        f"All the elections, {fits[0].year} to {fits[-1].year}",
        "“Held out” means that loyalty and smoothing were fitted to the other elections, and then tried on this one.",
        html.Div(content, className="all-years"),
    )


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("elections-charts", "children"), Input("elections-charts", "id"))
    def draw(_: object) -> list[html.Figure]:
        return _charts()

    @app.callback(Output("elections-csv-file", "data"), Input("elections-csv", "n_clicks"), prevent_initial_call=True)
    def download(_: int) -> dict[str, Any]:
        return parts.csv_file("elections.csv", result.summary_rows(procedure.fit_all()))
