"""The page's second section: what the fits of all the bundled elections show."""

from functools import lru_cache
from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.exceptions import PreventUpdate

from cvdash.analysis.numbers import number
from cvdash.calibration.elections import ElectionFit, bundled, findings, result
from cvdash.charts import elections as charts
from cvdash.charts import theme
from cvdash.dashboard.elections import parts
from cvdash.dashboard.graph import graph
from cvdash.dashboard.widgets import aria, badge
from cvdash.server.elections import bundled_fits
from cvdash.server.pools import Busy

_ASK_EVERY_MS = 1000
_SEE_THE_TABLE = "The table “The numbers for each year” has the figures."


def _chart(name: str, title: str, note: str, keys: list[Any], figure: charts.Chart) -> html.Figure:
    picture = graph(f"elections-{name}", figure, f"{title}, by year. {_SEE_THE_TABLE}")
    return parts.card(title, note, html.Div(keys, className="key"), picture)


def _charts(fits: list[ElectionFit]) -> list[html.Figure]:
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


@lru_cache(maxsize=1)
def _content(found: tuple[ElectionFit, ...]) -> list[Any]:
    fits = list(found)
    said = [html.Li([html.Strong(each.headline), " ", each.evidence]) for each in findings.findings(fits)]
    numbers = html.Details([html.Summary("The numbers for each year"), _table(fits)])
    download = html.Div(parts.download_button("elections-csv", "the numbers for each year"), className="corner")
    return [
        html.Ul(said, className="findings"),
        html.Div(_charts(fits), className="three-charts"),
        html.Div([numbers, download], className="card numbers"),
    ]


def layout() -> html.Section:
    """A callback fills it even if the fits are ready, so that its three charts do not hold up the first two."""
    years = bundled.years()
    note = "Drawing the charts…" if bundled_fits().get() else "Fitting the elections. This takes a few seconds, once."
    waiting = [
        html.P(note, className="card waiting", role="status"),
        dcc.Interval(id="elections-ask", interval=_ASK_EVERY_MS),
    ]
    return parts.section(
        f"All the elections, {years[0]} to {years[-1]}",
        "“Held out” means that loyalty and smoothing were fitted to the other elections, and then tried on this one.",
        html.Div(waiting, id="elections-all", className="all-years"),
    )


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("elections-all", "children"), Input("elections-ask", "n_intervals"), prevent_initial_call=True)
    def fill(_: int) -> list[Any]:
        if fits := bundled_fits().get():
            return _content(tuple(fits))
        raise PreventUpdate

    @app.callback(Output("elections-csv-file", "data"), Input("elections-csv", "n_clicks"), prevent_initial_call=True)
    def download(_: int) -> dict[str, Any]:
        # Behind a proxy, the request may reach a server that has not been asked for the fits before.
        if fits := bundled_fits().get():
            return parts.csv_file("elections.csv", result.summary_rows(fits))
        raise Busy
