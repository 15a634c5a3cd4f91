"""The page's last section: the user's own table, and a place for each of its parties.

assets/elections/elections.js sends the file to /ui/election, and reports the cells that come back, or the refusal.
"""

import re
from typing import Any

from dash import ALL, Dash, Input, Output, State, html, no_update

from cvdash.calibration.elections import ElectionError, table
from cvdash.calibration.from_votes import from_cells
from cvdash.dashboard.elections import one_election, parts
from cvdash.dashboard.elections.view import OWN, election_in
from cvdash.dashboard.widgets import Controller, Field, Markup, button, dataset
from cvdash.server.service import service
from cvdash.surveys.formats import too_large
from cvdash.surveys.options import FILE_OPTIONS, MEGABYTE

_PLACES = {"election-place": ALL}
_READING = {name: name.capitalize() for name in FILE_OPTIONS}


def _in_page_words(message: str) -> str:
    """The reader's messages name the command's flags, and speak of surveys."""
    message = message.replace(", not a survey", ", not a table of votes")
    return re.sub(f"--({'|'.join(_READING)})", lambda flag: f"“{_READING[flag[1]]}”", message)


def _source() -> Controller:
    largest = service().settings.max_upload_mb * MEGABYTE
    box = Markup(["textarea", {"rows": 7, "wrap": "off", "spellCheck": False, "placeholder": table.TEMPLATE}])
    reading = [
        html.Label([label, Markup(["input", {"type": "text", "placeholder": "automatic", **dataset(option=name)}])])
        for name, label in _READING.items()
    ]
    actions = [
        button("Read the pasted table", **dataset(sends="text")),
        button("Choose a file", **dataset(sends="file")),
        Markup(["input", {"type": "file", "hidden": True}]),
        *parts.download_button("election-template", "a table with made-up figures", "Download a template"),
    ]
    content = [
        html.Label(["Paste a table, or drop a file here", box]),
        html.Div(actions, className="row"),
        html.Div(reading, className="reading-options"),
        html.P("Your table is neither stored nor logged, and is not in the page’s link.", className="help"),
    ]
    options = {"largest": largest, "too_large": too_large(largest)}
    return Controller("election-upload", content, id="election-upload", options=options, className="card stack")


def _guide() -> list[Any]:
    columns = {
        "position": f"a row for each of a left–right scale’s {table.FEWEST_POINTS} to {table.MOST_POINTS} points",
        "share or count": "how many people are at that point",
        "a column for each party": "their votes there, as fractions, percentages or counts",
        "abstain": "those who stayed at home",
        "other": "if you like, votes for anyone else, which are dropped",
    }
    return [
        html.H3("What the table holds"),
        html.Ul([html.Li([html.Strong(name), f": {meaning}."]) for name, meaning in columns.items()]),
        html.P("It may be any kind of file that the Data page reads. You place the parties next.", className="help"),
    ]


def _places_form(read: dict[str, Any], before: dict[str, str]) -> list[Any]:
    election = from_cells(read["header"], read["rows"])
    fields = [
        html.Label([html.Span(party.name), Field({"election-place": index}, before.get(party.column))])
        for index, party in enumerate(election.parties)
    ]
    return [
        html.H3("Where do the parties stand?"),
        html.P(
            f"Give each a place on the table’s scale, from {election.points[0]:g} (left) to {election.points[-1]:g}."
        ),
        html.P(_in_page_words(" ".join([*read["warnings"], *election.warnings])), className="notice"),
        html.Div(fields, className="places"),
        html.P(id="election-place-problem", className="problem", role="alert"),
        html.Div(button("Fit this election", "primary", id="election-fit"), className="row"),
    ]


def layout() -> html.Section:
    second = [
        html.P(id="election-refusal", className="problem", role="alert"),
        html.Div(_guide(), id="election-next", className="stack"),
    ]
    return parts.section(
        "Your own election",
        "Any country will do, if you know how the people at each point of a scale voted.",
        html.Div([_source(), html.Div(second, className="card stack")], className="own-table"),
        Controller("election-reveal", id="election-reveal"),
        className="not-printed",
    )


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output("election-next", "children"),
        Output("election-refusal", "children"),
        Input("election-upload", "value"),
        State(one_election.TABLE, "data"),
        prevent_initial_call=True,
    )
    def ask_for_places(upload: dict[str, Any], last: dict[str, Any] | None) -> tuple[Any, str]:
        if "refusal" in upload:
            return _guide(), _in_page_words(upload["refusal"])
        return _places_form(upload, last["places"] if last else {}), ""

    @app.callback(
        Output(one_election.TABLE, "data"),
        Output(one_election.YEAR, "options"),
        Output(one_election.YEAR, "value"),
        Output("election-reveal", "options"),
        Output("election-place-problem", "children"),
        Input("election-fit", "n_clicks"),
        State("election-upload", "value"),
        State(_PLACES, "value"),
        prevent_initial_call=True,
    )
    def fit(clicks: int | None, read: dict[str, Any], typed: list[str | None]) -> tuple[Any, ...]:
        # Dash also calls this when the button first appears.
        if not clicks:
            return *[no_update] * 4, ""
        parties = from_cells(read["header"], read["rows"]).parties
        places = {party.column: text for party, text in zip(parties, typed, strict=True) if text and text.strip()}
        own = {"header": read["header"], "rows": read["rows"], "places": places}
        try:
            election_in(own)
        except ElectionError as error:
            return *[no_update] * 4, error.message
        return own, one_election.year_options(with_own=True), OWN, {"id": one_election.YEAR}, ""

    @app.callback(
        Output("election-template-file", "data"), Input("election-template", "n_clicks"), prevent_initial_call=True
    )
    def template(_: int) -> dict[str, Any]:
        return parts.csv_file("election-template.csv", (line.split(",") for line in table.TEMPLATE.splitlines()))
