"""The two tabs for the user's own answers: pasted, or in a file."""

from dash import html

from cvdash.dashboard.data import reading
from cvdash.dashboard.data.edits import PASTED, UPLOADED
from cvdash.dashboard.data.phrases import help_text
from cvdash.dashboard.widgets import Controller, Markup, button, dataset
from cvdash.server.service import service

_EXAMPLES = {
    "Numbers": "2 3 3 4 1 5 4 6 2 4 7 3 5 4 6 2 4 5".replace(" ", "\n"),
    "Words": (
        "Liberal\nModerate\nVery conservative\nModerate\nDon't know\nVery liberal\nConservative\nLiberal\nModerate"
    ),
    "A show of hands": "answer,hands\nFar left,2\nLeft,9\nCentre,7\nRight,8\nFar right,3",
    "Several waves": """position,2010,2015,2020,2025
Very liberal,14,9,5,3
Liberal,22,25,26,24
Moderate,27,32,38,44
Conservative,24,26,26,26
Very conservative,13,8,5,3""",
}
_FORMATS = "CSV or other text, Excel, OpenDocument, Stata, SPSS, SAS, R, Parquet or Feather, zipped or not"
_PRIVACY = (
    "Your file is kept only in this browser tab. The server reads it again for each correction, "
    "and neither stores nor logs it."
)


def paste_panel() -> Controller:
    examples = [button(name, "small", **dataset(example=text)) for name, text in _EXAMPLES.items()]
    entry = [
        html.H3(html.Label("Answers, one to a line", htmlFor="answers")),
        help_text("Where each person stands, as a number or in words. Cells copied from a spreadsheet work too."),
        Markup(["textarea", {"id": "answers", "rows": 12, "spellCheck": False, "wrap": "off"}]),
        button("See what is needed to read this ↓", "to-question"),
        reading.refusal_line(),
        html.Div([help_text("Or try a made-up example:"), *examples], className="row examples"),
        help_text("The server reads your answers, and neither stores nor logs them."),
    ]
    parts = [
        html.Div(entry, className="card stack entry"),
        help_text("What was read will appear here, for you to check and correct.", "card waiting"),
        reading.card(PASTED),
    ]
    options = reading.options(PASTED) | {"title": "Your pasted answers"}
    return Controller("paste", parts, options=options, id=PASTED, className="pasting")


def upload_panel() -> Controller:
    kinds = (
        f"{_FORMATS}, up to {service().settings.max_upload_mb} MB. It may have a row for each respondent, "
        "or be a table of counts or shares. Weights and waves are optional."
    )
    zone = [
        button("Choose a file", "primary"),
        html.H3("or drop one here"),
        help_text(kinds, "kinds"),
        help_text(_PRIVACY),
        reading.refusal_line(),
        Markup(["input", {"type": "file", "hidden": True}]),
    ]
    parts = [html.Div(zone, className="card drop-zone"), reading.card(UPLOADED)]
    options = reading.options(UPLOADED) | {"several": "Drop one file at a time."}
    return Controller("upload", parts, options=options, id=UPLOADED, className="stack")
