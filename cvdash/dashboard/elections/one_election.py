"""The page's first section: an election's voters and votes beside the model, with sliders to move."""

from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

from cvdash.calibration.elections import Parameters, bundled, plane, result
from cvdash.charts import elections as charts
from cvdash.dashboard.elections import parts, readings
from cvdash.dashboard.elections.view import OWN, Stored, View, from_address, names_a_view
from cvdash.dashboard.graph import graph
from cvdash.dashboard.page import Address
from cvdash.dashboard.widgets import Controller, Field, Select, aria, badge, button, link_to
from cvdash.scenario import InputError, Scenario, links

YEAR, TABLE = "election-year", "election-table"
_KEPT = "election-kept"
"""What the tab keeps while the user is on another page: the `year`, the dials' `values`, and the user's `table`."""
_DIALS = {"election-dial": ALL}
_HELP = {
    "loyalty": "How far a candidate can stray before voters stay at home.",
    "smoothing": "How loosely an answer tells where a voter stands.",
}


def _year_options(*, with_own: bool = False) -> list[list[str]]:
    named = {year: (party.name for party in bundled.election(year).parties) for year in bundled.years()}
    options = [[str(year), f"{year}: {', '.join(names)}"] for year, names in named.items()]
    return [*options, [OWN, "Your table"]] if with_own else options


def _slider(view: View, name: str, mark: Any = None, color: str | None = None) -> Controller:
    dial, value = view.dials[name], view.value(name)
    attributes = {"type": "range", "min": dial.least, "max": dial.most, "step": dial.step, **aria(label=dial.label)}
    content = [
        html.Span([mark, dial.label], className="named"),
        html.Span(className="reading", **aria(hidden="true")),
        Field({"election-dial": name}, links.spell(value), attributes=attributes | {"style": {"--tint": color}}),
        html.P(_HELP[name], className="help") if name in _HELP else None,
    ]
    return Controller("election-slider", content, options={"value": value}, className="dial")


def _in_explore(text: str, kind: str, scenario: Scenario, title: str) -> html.A:
    link = f"{scenario.to_link('').removeprefix('?')}&{links.query_of({'title': title, 't': 0})}"
    return link_to(text, "/", link, className=f"button {kind}".strip())


def _next_steps(view: View) -> list[Any]:
    election = view.election
    title = f"The election of {election.year}" if election.year else "Your election"
    scenario = view.with_moves(view.whole).scenario(view.parameters)
    buttons = [_in_explore("Open in Explore", "primary", scenario, title)]
    about = "The run starts as the sliders are set, and the candidates climb toward more votes."
    if on_two_issues := plane.scenario(election, view.parameters.loyalty):
        absent = " and ".join(plane.left_out(election))
        title += f", on two issues{f', without {absent}' if absent else ''}"
        buttons.append(_in_explore("Open in the plane", "", on_two_issues, title))
        about += " The plane has two issues, jobs and abortion, with its own places and smoothing."
        about += f" It leaves out {absent}, whom voters did not place on them." if absent else ""
    return [html.Div(buttons, className="row"), html.P(about, className="help")]


def _controls(view: View) -> list[Any]:
    parties = zip(list(view.dials)[len(Parameters._fields) :], charts.looks(view.election), strict=True)
    return [
        dcc.Store(id="election-chosen", data=dict(view.stored())),
        *(_slider(view, name) for name in Parameters._fields),
        html.H3("Move a candidate"),
        *(_slider(view, name, badge(look), look.color) for name, look in parties),
    ]


def _follows_the_sliders(view: View) -> dict[tuple[str, str], Any]:
    """By id and property."""
    return {
        ("election-outcome", "children"): readings.outcome(view),
        ("election-notes", "children"): " ".join(readings.notes(view)),
        ("election-electorate", "figure"): charts.electorate(view.election, view.moved),
        ("election-votes", "figure"): charts.votes_by_point(view.moved, view.parameters),
        ("election-legend", "children"): readings.legend(view.election),
        ("election-result", "children"): readings.result_table(view),
        ("election-numbers", "children"): readings.votes_table(view),
        ("election-next-steps", "children"): _next_steps(view),
        # Each name in the chart has a line of its own.
        ("election-grid", "style"): {"--parties": len(view.election.parties)},
        ("election-address", "options"): view.settings(),
    }


def layout(address: Address) -> html.Section:
    view, notice = from_address(address)
    now = {id: value for (id, _), value in _follows_the_sliders(view).items()}

    def holder(id: str, **more: Any) -> html.Div:
        return html.Div(now[id], id=id, **more)

    def chart(id: str, label: str) -> Controller:
        return graph(id, now[id], f"{label} The table “The numbers at each point” has the figures.")

    choice = [html.Label("Election", htmlFor=YEAR), Select(YEAR, _year_options(), str(view.election.year))]
    controls = [
        html.Div(
            [html.H3("The model"), button("Back to the fit", "quiet small", id="election-reset")],
            className="section-head",
        ),
        html.Div(_controls(view), id="election-controls"),
    ]
    numbers = html.Details([html.Summary("The numbers at each point"), holder("election-numbers")])
    verdict = [holder("election-outcome", role="status"), holder("election-notes", className="notice")]
    grid = [
        html.Div(choice, className="choice"),
        html.Div(
            [
                html.Div(verdict, className="verdict"),
                html.Div(controls, className="card dials"),
            ],
            className="together",
        ),
        parts.card(
            "The electorate",
            "and where the candidates stand",
            chart("election-electorate", "The share of the electorate at each point, and the candidates’ places."),
            kind="people",
        ),
        parts.card(
            "How they voted",
            "beside what the model says",
            holder("election-legend", className="key"),
            chart("election-votes", "The votes at each point of the scale, as seen and in the model."),
            kind="ballots",
        ),
        parts.card(
            "The result",
            "shares of the votes cast",
            holder("election-result"),
            html.Div(parts.download_button("election-result-csv", "the result"), className="corner"),
            kind="result",
        ),
        holder("election-next-steps", className="next-steps"),
        html.Div(
            [
                numbers,
                html.Div(parts.download_button("election-votes-csv", "the numbers at each point"), className="corner"),
            ],
            className="card numbers",
        ),
    ]
    return parts.section(
        "The model against real elections",
        "In the model, people vote for the nearest candidate, or stay at home if even that one is far away. "
        "Sort real people into those columns, and compare.",
        html.P(notice, id="election-notice", className="notice"),
        html.Div(grid, id="election-grid", style=now["election-grid"], className="one-election"),
        dcc.Store(id=TABLE),
        dcc.Store(id="election-linked", data=names_a_view(address)),
        Controller("kept", id=_KEPT),
        Controller("election-address", id="election-address", options=now["election-address"]),
        id="election",
    )


def _on_view(stored: Stored, values: list[str]) -> View:
    view = View.from_stored(stored)
    return view.with_values(dict(zip(view.dials, values, strict=True)))


def _own_table(fitted: dict[str, Any] | None, kept: dict[str, Any] | None) -> dict[str, Any] | None:
    """The one that was fitted on this visit, or else on the last."""
    return fitted or (kept or {}).get("table")


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output(YEAR, "options"),
        Output(YEAR, "value"),
        Output("election-controls", "children"),
        Output("election-notice", "children"),
        Input(YEAR, "value"),
        Input(TABLE, "data"),
        Input(_KEPT, "value"),
        Input("election-reset", "n_clicks"),
        State("election-linked", "data"),
        prevent_initial_call=True,
    )
    def choose(
        year: str, fitted: dict[str, Any] | None, kept: dict[str, Any] | None, _: int | None, linked: bool
    ) -> tuple[Any, ...]:
        table, values = _own_table(fitted, kept), {}
        menu = _year_options(with_own=table is not None)
        if ctx.triggered_id == TABLE:
            year = OWN
        elif ctx.triggered_id == _KEPT and kept:
            if linked:
                return menu, no_update, no_update, no_update
            year, values = kept["year"], kept["values"]
        if not (table and year == OWN) and year not in map(str, bundled.years()):
            raise InputError("year", "There is no such election. Choose one from the menu.")
        view = View.of_table(table) if table and year == OWN else View.of_year(int(year))
        return menu, year, _controls(view.with_values(values)), ""

    # Only the keys are wanted here, so any view will do.
    with app.server.app_context():
        outputs = _follows_the_sliders(View.of_year(bundled.years()[0]))

    @app.callback(
        [Output(_KEPT, "options"), *(Output(*key) for key in outputs)],
        Input("election-chosen", "data"),
        Input(_DIALS, "value"),
        State(TABLE, "data"),
        State(_KEPT, "value"),
        # Until the answer comes, the links lead to the sliders' earlier values.
        running=[(Output("election-next-steps", "className"), "next-steps stale", "next-steps")],
        prevent_initial_call=True,
    )
    def follow(
        stored: Stored, values: list[str], fitted: dict[str, Any] | None, kept: dict[str, Any] | None
    ) -> list[Any]:
        view = _on_view(stored, values)
        changes = {name: links.spell(value) for name, value in view.changes.items()}
        keep = {"year": str(view.election.year or OWN), "values": changes, "table": _own_table(fitted, kept)}
        return [keep, *_follows_the_sliders(view).values()]

    def offer(name: str, rows_of: Any) -> None:
        @app.callback(
            Output(f"election-{name}-csv-file", "data"),
            Input(f"election-{name}-csv", "n_clicks"),
            State("election-chosen", "data"),
            State(_DIALS, "value"),
            prevent_initial_call=True,
        )
        def download(_: int, stored: Stored, values: list[str]) -> dict[str, Any]:
            view = _on_view(stored, values)
            return parts.csv_file(f"election-{view.election.year or OWN}-{name}.csv", rows_of(view))

    offer("result", readings.result_rows)
    offer("votes", lambda view: result.vote_rows(view.moved, view.parameters))
