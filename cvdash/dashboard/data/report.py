"""A finished fit: how well it did beside "nothing changes", what it does not show, and each wave."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from cvdash.charts import fits
from cvdash.charts.fits import UNCHANGED
from cvdash.dashboard.data import histograms, next_steps
from cvdash.dashboard.data.phrases import counted, help_text, in_page_words
from cvdash.dashboard.graph import graph
from cvdash.dashboard.widgets import Controller, Markup, aria, button

Fit = Mapping[str, Any]
"""As `Fit.to_dict()` gives it."""

_FEW_WAVES = 8
_WHAT_ERROR_IS = (
    "The error is how far the average voter must move to turn the model's histogram into the survey's, "
    "on a scale from −1 to 1 (the Wasserstein distance). Less is better."
)
_NO_INTERVALS = (
    "The ranges are values that the search tried. They are no confidence intervals, and ignore sampling error."
)


def _error(error: float) -> str:
    return f"{error:.3f}"


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> Markup:
    def row(tag: str, cells: Sequence[str]) -> histograms.Tree:
        return ["tr", {}, *([tag, {}, cell] for cell in cells)]

    return Markup(["table", {}, ["thead", {}, row("th", heading)], ["tbody", {}, *(row("td", each) for each in rows)]])


def _score(compared: Mapping[str, Any], worst: float) -> html.Div:
    def line(name: str, look: str, error: float) -> list[Any]:
        bar = html.I(className=look, style={"--length": f"{error / worst:.3f}"})
        return [html.Dt(name), html.Dd([bar, _error(error)])]

    waves = "Fitted waves" if compared["role"] == "fitted" else "Held-out waves"
    span = "–".join(dict.fromkeys(compared["waves"][end]["label"] for end in (0, -1)))
    lines = [*line("The model", "modelled", compared["model"]), *line(UNCHANGED, "unchanged", compared["unchanged"])]
    heading = html.H4(f"{waves}, both starting from {compared['start']}")
    return html.Div([heading, help_text(f"Mean error, {span}"), html.Dl(lines)], className="score")


def _verdict(fit: Fit, about: Mapping[str, Any]) -> html.Div:
    forecast, *notes = fit["notes"]
    terms = about["terms"]
    model = " and ".join(filter(None, [", ".join(terms[:-1]), terms[-1]])) if terms else "the paper's model"
    title = f"{about['title']}, {fit['waves'][0]['label']}, fitted with {model}"
    link = fit["link"].removeprefix("/?")
    ways_on = [
        next_steps.explore_button(link, title, about.get("people") or ""),
        button("Download JSON", id="fit-save"),
        dcc.Download(id="fit-download"),
    ]
    worst = max(each[side] for each in fit["comparisons"] for side in ("model", "unchanged")) or 1
    parts = [
        html.Div([html.H3(f"{about['title']}, with {model}"), html.Div(ways_on, className="row")], className="spread"),
        html.P(forecast["message"], className=f"forecast {forecast['kind']}"),
        html.Div([_score(each, worst) for each in fit["comparisons"]], className="scores"),
        help_text(_WHAT_ERROR_IS),
        html.Ul([html.Li(note["message"]) for note in notes], className="notes", hidden=not notes),
    ]
    return html.Div(parts, className="card stack verdict")


def _errors(fit: Fit, time: float) -> html.Div:
    rows = [
        [wave["label"], each["role"], each["start"], _error(wave["error"]), _error(wave["unchanged"])]
        for each in fit["comparisons"]
        for wave in each["waves"]
    ]
    title = "Error in each wave"
    table = _table(["Wave", "Use", "Both from", "Model", UNCHANGED], rows)
    # New options start the script afresh, so each fit's chart is asked for.
    chart = Controller("when-seen", html.Div(id="fit-chart"), options=time, id="fit-chart-seen", className="chart-room")
    parts = [html.H3(title), chart, html.Details([html.Summary("Table", **aria(label=f"Table: {title}")), table])]
    return html.Div(parts, className="card stack errors")


def _parameters(fit: Fit) -> html.Div:
    rows = [
        [
            each["label"],
            f"{each['value']:.4g}",
            " to ".join(f"{float(f'{each[end]:.2g}'):g}" for end in ("low", "high")),
            "At its limit" if each["at_limit"] else "Yes" if each["pinned"] else "No",
        ]
        for each in fit["estimates"]
    ]
    table = _table(["Parameter", "Fitted", "About as good", "Pinned down"], rows)
    return html.Div([html.H3("Parameters"), table, help_text(_NO_INTERVALS)], className="card stack parameters")


def _wave_by_wave(fit: Fit, credit: str | None) -> html.Div:
    start, (fitted, *held_out) = fit["waves"][0], fit["comparisons"]
    observed = {wave["time"]: wave["observed"] for wave in fit["waves"]}
    groups = {
        f"The start, and the fitted waves, with the model starting from {start['label']}": [start, *fitted["waves"]]
    }
    for each in held_out[:1]:
        unseen = counted(len(each["waves"]), "held-out wave")
        groups[f"{unseen}, which the fit never saw, with the model starting from {each['start']}"] = each["waves"]
    modelled = [wave["fitted"] for waves in groups.values() for wave in waves]
    top = histograms.tallest(fit["edges"], [*observed.values(), *modelled])

    def figure(wave: Mapping[str, Any]) -> histograms.Tree:
        survey, model = observed[wave["time"]], wave["fitted"]
        spoken = (
            f"{wave['label']}. Survey. {histograms.shares_in_words(survey)}. Model. {histograms.shares_in_words(model)}"
        )
        error = ["span", {"class": "help"}, "start" if wave is start else _error(wave["error"])]
        picture = histograms.outlined_bars(fit["edges"], survey, model, top, spoken)
        return ["li", {}, picture, ["p", {}, ["strong", {}, wave["label"]], error]]

    key = Markup(histograms.legend(("filled", "Survey"), ("modelled", "Model"), ("", "Numbers are errors")))
    parts: list[Any] = [html.Div([html.H3("Wave by wave"), key], className="spread")]
    for title, waves in groups.items():
        parts += [html.H4(title), Markup(["ul", {"class": "wave-grid"}, *map(figure, waves)])]
    few = " few" if len(fit["waves"]) <= _FEW_WAVES else ""
    return html.Div([*parts, credit and help_text(credit)], className=f"card stack waves{few}")


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output("fit-report", "children"),
        Output("fit-shown", "data"),
        Input("fitting", "value"),
        prevent_initial_call=True,
    )
    def show(outcome: dict[str, Any] | None) -> tuple[list[Any], dict[str, Any] | None]:
        if outcome is None:
            return [], None
        fit, about = outcome["result"], outcome["about"]
        cards = [
            _verdict(fit, about),
            _errors(fit, outcome["time"]),
            _parameters(fit),
            _wave_by_wave(fit, about["credit"]),
        ]
        return cards, about

    @app.callback(Output("fit-problem", "children"), Input("fit-failed", "data"), prevent_initial_call=True)
    def explain(message: str) -> str:
        return in_page_words(message, ["until"])

    @app.callback(
        Output("fit-chart", "children"),
        Input("fit-chart-seen", "value"),
        State("fitting", "value"),
        prevent_initial_call=True,
    )
    def draw(seen: dict[str, bool] | None, outcome: dict[str, Any] | None) -> Controller | None:
        if not (seen and outcome and "result" in outcome):
            return None
        fit = outcome["result"]
        figure = fits.errors(fit)
        # A finger on the chart must scroll the page, not zoom.
        for axis in ("xaxis", "yaxis"):
            figure["layout"][axis]["fixedrange"] = seen["byTouch"]
        label = f"The error in each wave, for the model and for {UNCHANGED}. {fit['notes'][0]['message']}"
        return graph("fit-graph", figure, label, zoomable=True)

    @app.callback(
        Output("fit-download", "data"),
        Input("fit-save", "n_clicks"),
        State("fitting", "value"),
        prevent_initial_call=True,
    )
    def save(clicks: int | None, outcome: dict[str, Any] | None) -> dict[str, str] | None:
        if not (clicks and outcome and "result" in outcome):
            return None
        return {"content": json.dumps(outcome["result"], indent=2), "filename": "fit.json", "type": "application/json"}
