"""The page's last section: the user's own table, and a place for each of its parties.

assets/elections/own-table.js sends the table to /ui/election. It reports the cells that come back, or the refusal,
with what has been `typed` into the form, and what is `wanted`: the "form", a "fit", or on coming back nothing.
"""

import re
from typing import Any

from dash import Dash, Input, Output, html, no_update

from cvdash.calibration.elections import Election, table
from cvdash.calibration.elections.election import in_full
from cvdash.calibration.from_votes import from_cells
from cvdash.dashboard.elections import one_election, parts
from cvdash.dashboard.elections.view import election_in
from cvdash.dashboard.widgets import Controller, Markup, button, dataset
from cvdash.scenario import InputError
from cvdash.scenario.typed import without_commas
from cvdash.server.service import service
from cvdash.surveys.formats import too_large
from cvdash.surveys.options import FILE_OPTIONS, MEGABYTE

_GIVEN = {"turnout": "e.g. 65%", "loyalty": "e.g. 0.7"}
"""What a table with no abstainers needs one of, with an example."""


def _in_page_words(message: str) -> str:
    """The reader's messages name the command's flags, and speak of surveys."""
    message = message.replace(", not a survey", ", not a table of votes")
    return re.sub(f"--({'|'.join([*FILE_OPTIONS, *_GIVEN])})", lambda flag: f"“{flag[1].capitalize()}”", message)


def _box(label: str, **attributes: Any) -> html.Label:
    return html.Label([html.Span(label), Markup(["input", {"type": "text", **attributes}])])


def _source() -> html.Div:
    box = Markup(["textarea", {"rows": 7, "wrap": "off", "spellCheck": False, "placeholder": table.TEMPLATE}])
    reading = [_box(name.capitalize(), placeholder="automatic", **dataset(option=name)) for name in FILE_OPTIONS]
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
        html.P(
            "Your table stays in this browser tab. The server neither stores nor logs it, and it is in no link.",
            className="help",
        ),
    ]
    return html.Div(content, className="card stack")


def _guide() -> list[Any]:
    columns = {
        "position": f"a row for each of a left–right scale’s {table.FEWEST_POINTS} to {table.MOST_POINTS} points",
        "share, count or total": "how many people are at that point",
        "a column for each party": "their votes there, as fractions, percentages or counts",
        "abstain": "those who stayed at home; for an exit poll, you give the turnout instead",
        "other": "if you like, votes for anyone else, which are dropped",
    }
    return [
        html.H3("What the table holds"),
        html.Ul([html.Li([html.Strong(name), f": {meaning}."]) for name, meaning in columns.items()]),
        html.P("It may be any kind of file that the Data page reads. You place the parties next.", className="help"),
    ]


def _place_name(column: str) -> str:
    return f"place of {column}"


def _form(election: Election, read: dict[str, Any], problem: str) -> html.Form:
    """Plain HTML, so that the script can send what is typed along with the table as it stands then."""

    def box(label: str, name: str, **more: str) -> html.Label:
        return _box(label, name=name, key=name, defaultValue=read["typed"].get(name, ""), inputMode="decimal", **more)

    low, high = in_full(election.points[0]), in_full(election.points[-1])
    given = [
        html.P("Nobody in the table abstains, so loyalty cannot be fitted. Give either a turnout or a loyalty."),
        html.Div([box(name.capitalize(), name, placeholder=hint) for name, hint in _GIVEN.items()], className="places"),
    ]
    content = [
        html.H3("Where do the parties stand?"),
        html.P(f"{read['title']} has a scale from {low} (left) to {high}. Give each party a place on it."),
        html.P(_in_page_words(" ".join([*read["warnings"], *election.warnings])), className="notice"),
        html.Div([box(party.name, _place_name(party.column)) for party in election.parties], className="places"),
        *(given if election.voters_only else []),
        html.P(_in_page_words(problem), id="election-place-problem", className="problem", role="alert"),
        html.Div(html.Button("Fit this election", className="primary"), className="row"),
    ]
    return html.Form(content, className="stack")


def _completed(election: Election, read: dict[str, Any]) -> dict[str, Any]:
    """The table as `election_in` takes it. What was typed for an earlier table's parties is left out."""

    def typed(names: dict[str, str]) -> dict[str, str]:
        texts = {key: read["typed"].get(name, "") for key, name in names.items()}
        return {key: without_commas(text) for key, text in texts.items() if text.strip()}

    places = typed({party.column: _place_name(party.column) for party in election.parties})
    given = typed({name: name for name in _GIVEN}) if election.voters_only else {}
    return {"header": read["header"], "rows": read["rows"], "places": places, "given": given}


def layout() -> html.Section:
    largest = service().settings.max_upload_mb * MEGABYTE
    words = {
        "tooLarge": too_large(largest),
        "unopened": "The browser could not open that. Is it a folder?",
        "pasted": "The pasted table",
    }
    second = [
        html.P(id="election-refusal", className="problem", role="alert"),
        html.Div(_guide(), id="election-next", className="stack"),
    ]
    cards = [_source(), html.Div(second, className="card stack answer")]
    options = {"largest": largest, "words": words}
    return parts.section(
        "Your own election",
        "Any country will do, if you know how the people at each point of a scale voted.",
        Controller("election-upload", cards, id="election-upload", options=options, className="own-table"),
        Controller("election-reveal", id="election-reveal"),
        className="not-printed",
    )


def add_callbacks(app: Dash) -> None:
    @app.callback(
        Output("election-next", "children"),
        Output("election-refusal", "children"),
        Output(one_election.TABLE, "data"),
        Output("election-reveal", "options"),
        Input("election-upload", "value"),
        prevent_initial_call=True,
    )
    def answer(read: dict[str, Any]) -> tuple[Any, ...]:
        if "refusal" in read:
            return _guide(), _in_page_words(read["refusal"]), no_update, {"id": "election-refusal"}
        election = from_cells(read["header"], read["rows"])
        if read["wanted"] != "fit":
            reveal = {"id": "election-next"} if read["wanted"] == "form" else no_update
            return _form(election, read, ""), "", no_update, reveal
        try:
            own = _completed(election, read)
            election_in(own)
        except InputError as error:
            return _form(election, read, error.message), "", no_update, {"id": "election-place-problem"}
        return _form(election, read, ""), "", own, {"id": "election-outcome", "focus": one_election.YEAR}

    @app.callback(
        Output("election-template-file", "data"), Input("election-template", "n_clicks"), prevent_initial_call=True
    )
    def template(_: int) -> dict[str, Any]:
        return parts.csv_file("election-template.csv", (line.split(",") for line in table.TEMPLATE.splitlines()))
