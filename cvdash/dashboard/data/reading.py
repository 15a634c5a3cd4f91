"""One file or paste, and the corrections to it. With assets/data/reading.js, each edit goes round this loop:

1. The script adds the edit to its list, and `correct` turns the list into corrections.
2. The script sends those to /ui/survey with the file, which the server does not keep, and reports the answer.
3. `show` lays the answer out, and offers the survey for fitting.
"""

from typing import Any, NotRequired

from dash import Dash, Input, Output, Patch, State, dcc, html
from typing_extensions import TypedDict

from cvdash.dashboard.callbacks import LARGEST_CALLBACK
from cvdash.dashboard.data import corrections, edits, fitting, question, summary
from cvdash.dashboard.data.edits import PASTED, UNDO, UPLOADED, Reading
from cvdash.dashboard.data.phrases import counted, help_text, in_page_words, named_in
from cvdash.dashboard.widgets import button
from cvdash.server.service import LARGEST_BODY, service
from cvdash.surveys.options import MEGABYTE


class Read(TypedDict):
    """What the script reports of a file: the server's `survey` or `error`, and the `request` that led to it."""

    serial: int
    title: str
    request: dict[str, Any]
    survey: NotRequired[dict[str, Any]]
    error: NotRequired[dict[str, Any]]


def options(source: str) -> dict[str, Any]:
    """For the script. It refuses by itself what the server should never be sent."""
    most, remedy = service().settings.max_upload_mb, "Save only the columns you need."
    return {
        "edits": f"{source}-edits",
        "unedited": edits.replay([]),
        "largestFile": most * MEGABYTE,
        "largestAnswer": LARGEST_CALLBACK - 2 * LARGEST_BODY,
        "words": {
            "reading": "Reading…",
            "tooLarge": f"{{title}}: That is {{megabytes}} MB, over the limit of {most} MB. {remedy}",
            "tooWide": f"The file has too many columns to list on this page. {remedy}",
            "unopened": "The browser could not open that. Is it a folder?",
            "forgotten": "The file was too large for the browser to keep while you were on another page. "
            "Choose it again to go on. Your corrections are kept.",
        },
    }


def refusal_line() -> html.P:
    return html.P(className="problem unsent", role="alert")


def card(source: str) -> html.Div:
    undo = button("Undo", "small", id=f"{source}-undo", name=UNDO, hidden=True)
    parts = [
        html.Header([html.H3(), help_text(role="status"), undo], className="row"),
        html.Div(id=f"{source}-review", className="review"),
        dcc.Store(id=f"{source}-edits"),
    ]
    return html.Div(parts, className="card stack reading", hidden=True)


def _reading_in(source: str, read: Read) -> Reading:
    request = read["request"]
    return Reading(source, read["title"], read["serial"], request["corrections"], request["wave"])


def _review(read: Read, reading: Reading, offer: fitting.Offer | None) -> tuple[list[Any], str]:
    """The survey, the question or the refusal, beside the controls that correct it; and a line on how it went."""
    main: Any
    survey, error = (read["survey"], {}) if "survey" in read else (None, read["error"])
    found = survey or error.get("found", {})
    controls = corrections.controls(found, reading)
    if survey:
        main, said = summary.layout(survey, reading, offer["key"] if offer else None), survey["warnings"]
        status = f"{survey['valid']:,} of {counted(survey['rows'], 'row')} used."
    elif "choices" in error:
        main, said = question.layout(error, reading, controls), [error["question"]]
        status = "One question before it can be read."
    else:
        main = html.P(in_page_words(error["message"], controls), className="problem refusal", role="alert")
        said, status = [error["message"]], ""
    named = controls & set().union(*map(named_in, said))
    return [main, corrections.layout(found, reading, named) if found or reading.corrections or named else None], status


def _add_callbacks_of(app: Dash, source: str) -> None:
    to_script = Output(source, "options", allow_duplicate=True)

    @app.callback(to_script, Input(f"{source}-edits", "data"), prevent_initial_call=True)
    def correct(edited: dict[str, Any]) -> Patch:
        told = Patch()
        told["corrected"] = {"serial": edited["serial"], "request": edits.replay(edited["edits"])}
        return told

    @app.callback(
        Output(f"{source}-review", "children"),
        Output(f"{source}-undo", "hidden"),
        Output(fitting.offer_id(source), "data"),
        to_script,
        Input(source, "value"),
        prevent_initial_call=True,
    )
    def show(read: Read | None) -> tuple[list[Any], bool, fitting.Offer | None, Patch]:
        told = Patch()
        if read is None:
            return [], True, None, told
        reading = _reading_in(source, read)
        offer = fitting.offer(read["survey"], reading) if "survey" in read else None
        review, status = _review(read, reading, offer)
        told["shown"] = {"serial": reading.serial, "status": status}
        return review, not read["request"]["undoable"], offer, told

    @app.callback(
        Output(f"{source}-matches", "children"),
        Output(f"{source}-unlisted", "children"),
        Input(f"{source}-search", "data"),
        State(source, "value"),
        prevent_initial_call=True,
    )
    def search(words: str | None, read: Read | None) -> tuple[Any, str]:
        asked = read.get("error", {}) if read else {}
        # The question may have been answered while the search was on its way.
        return question.matching_columns(asked, words or "") if "columns" in asked.get("found", ()) else ([], "")


def add_callbacks(app: Dash) -> None:
    for source in (PASTED, UPLOADED):
        _add_callbacks_of(app, source)
