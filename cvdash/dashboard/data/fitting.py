"""Choosing what to fit. assets/data/fitting.js follows the fit as it runs, and report.py lays out the result."""

import hashlib
import json
from collections.abc import Mapping
from typing import Annotated, Any, NotRequired

import pydantic
from dash import Dash, Input, Output, Patch, State, dcc, html, no_update
from typing_extensions import TypedDict

from cvdash.dashboard.data.edits import PASTED, UPLOADED, Reading
from cvdash.dashboard.data.next_steps import poll_size
from cvdash.dashboard.data.phrases import LABELS, help_text
from cvdash.dashboard.data.tables import title_parts
from cvdash.dashboard.widgets import Controller, Field, Select, aria, button
from cvdash.server.routes.fits import bundled


class Offer(TypedDict):
    """A survey that can be fitted: its `key` in the menu, its waves' `labels`, and the `body` for /ui/fit."""

    key: str
    title: str
    labels: Annotated[list[str], pydantic.Field(min_length=2)]
    body: dict[str, Any]
    credit: NotRequired[str]
    people: NotRequired[str]
    """The `poll_size` of the first wave, from which a fitted run starts."""


Menu = list[Annotated[list[str], pydantic.Field(min_length=2, max_length=2)]]

_TERMS = {
    "media": ("Media", "An outlet at each pole draws voters outward"),
    "stubbornness": ("Stubbornness", "Voters are drawn back to their first view"),
    "noise": ("Noise", "Opinions also drift at random"),
}
_WORDS = {
    "fitting": "Fitting {title}…",
    "done": "Done. The result is below.",
    "cancelled": "Cancelled.",
    "withdrawn": "Cancelled, since the survey changed.",
    "broken": "The connection broke before the fit was done. Try again.",
}


def offer_id(source: str) -> str:
    return f"{source}-offer"


def offer(survey: Mapping[str, Any], reading: Reading) -> Offer | None:
    """A user's own survey, if it has waves. Its key changes whenever a correction changes what would be fitted."""
    if len(survey["waves"]) < 2:
        return None
    waves = [{key: wave[key] for key in ("label", "time", "weights")} for wave in survey["waves"]]
    body = {"survey": {"edges": survey["edges"], "waves": waves}}
    key = hashlib.sha256(json.dumps([reading.title, body]).encode()).hexdigest()[:16]
    labels = [wave["label"] for wave in waves]
    return {
        "key": key,
        "title": reading.title,
        "people": poll_size(survey, survey["waves"][0]),
        "labels": labels,
        "body": body,
    }


def _surveys(own: list[Offer | None]) -> dict[str, Offer]:
    tables: list[Offer] = [
        {
            "key": name,
            "title": title_parts(table)[0],
            "credit": table["dataset"]["credit"],
            "people": poll_size(table, table["waves"][0]),
            "labels": [wave["label"] for wave in table["waves"]],
            "body": {"dataset": name},
        }
        for name, table in bundled().items()
    ]
    return {survey["key"]: survey for survey in [*tables, *own] if survey}


def _survey_menu(surveys: dict[str, Offer]) -> Menu:
    return [[key, survey["title"]] for key, survey in surveys.items()]


def _last_wave(survey: Offer, menu: Menu | None = None, chosen: str = "") -> tuple[Menu, str]:
    """The menu of the last wave to fit, and its value. A choice from another survey's menu does not carry over."""
    _, *between, last = survey["labels"]
    default = [["", "All but the last quarter"]] if between else []
    options = [*default, *([label, f"Waves up to {label}"] for label in between), [last, "All waves: none held out"]]
    return options, chosen if menu == options else options[0][0]


def _term(name: str) -> html.Label:
    title, hint = _TERMS[name]
    box = Field(f"fit-{name}", False, attributes={"type": "checkbox"})
    return html.Label([box, html.Strong(title), html.Span(hint, className="help")], className="term")


def _labelled(label: str, menu: Select) -> html.Label:
    return html.Label([html.Span(label), menu], className="field")


def layout() -> Controller:
    surveys = _surveys([])
    first = next(iter(surveys.values()))
    menus = [
        _labelled("Survey", Select("fit-survey", _survey_menu(surveys), first["key"])),
        _labelled(LABELS["until"], Select("fit-until", *_last_wave(first))),
    ]
    terms = [
        html.Legend("Open-mindedness and the pace of time are always fitted. Add:"),
        html.Div(list(map(_term, _TERMS))),
    ]
    running = [
        html.Button("Fit", className="primary"),
        html.Progress(hidden=True, **aria(label="Progress of the fit")),
        button("Cancel", name="cancel", hidden=True),
        help_text(role="status"),
        html.P(id="fit-problem", className="problem", role="alert"),
    ]
    form = [html.Div(menus, className="stack"), html.Fieldset(terms), html.Div(running, className="row running")]
    parts = [
        html.Form(form, className="card fit-form"),
        html.P(id="fit-outdated", className="notice", role="status"),
        html.Div(id="fit-report", className="fit-report"),
        *(
            dcc.Store(id=name)
            for name in ("fit-asked", "fit-shown", "fit-failed", offer_id(PASTED), offer_id(UPLOADED))
        ),
        Controller("kept", id="fit-kept"),
    ]
    options = {"words": _WORDS, "asked": "fit-asked", "failed": "fit-failed"}
    return Controller("fitting", parts, options=options, id="fitting")


def _settings(survey: Offer, until: str, ticked: dict[str, bool]) -> dict[str, Any]:
    """What a report says of its fit, and by which it is told from another."""
    about = {name: survey.get(name) for name in ("key", "title", "credit", "people")}
    return about | {"until": until, "terms": [name for name in _TERMS if ticked[name]]}


def _outdated(shown: dict[str, Any] | None, settings: dict[str, Any]) -> str:
    if shown is None or shown == settings:
        return ""
    return f"The result below is for {'the earlier settings' if shown['key'] == settings['key'] else shown['title']}."


def _form_values(kind: type[Input] | type[State]) -> dict[str, Any]:
    return {
        "own": [kind(offer_id(source), "data") for source in (PASTED, UPLOADED)],
        "key": kind("fit-survey", "value"),
        "until": kind("fit-until", "value"),
        "until_menu": State("fit-until", "options"),
        "ticked": {name: kind(f"fit-{name}", "value") for name in _TERMS},
    }


def add_callbacks(app: Dash) -> None:
    to_script = Output("fitting", "options", allow_duplicate=True)

    @app.callback(
        output=[
            Output("fit-survey", "options"),
            Output("fit-survey", "value"),
            Output("fit-until", "options"),
            Output("fit-until", "value"),
            {name: Output(f"fit-{name}", "value") for name in _TERMS},
            Output("fit-outdated", "children"),
            Output("fit-kept", "options"),
            to_script,
        ],
        inputs={
            **_form_values(Input),
            "menu": State("fit-survey", "options"),
            "shown": Input("fit-shown", "data"),
            "last_visit": Input("fit-kept", "value"),
            "kept": State("fit-kept", "options"),
        },
        prevent_initial_call=True,
    )
    def keep_form_in_step(
        own: list[Offer | None],
        key: str,
        until: str,
        until_menu: Menu,
        ticked: dict[str, bool],
        menu: Menu,
        shown: dict[str, Any] | None,
        last_visit: dict[str, Any] | None,
        kept: dict[str, Any] | None,
    ) -> list[Any]:
        """A survey that is new to the menu is chosen. One that has left it takes its fit along."""
        surveys, listed = _surveys(own), [each for each, _ in menu]
        new = [each for each in surveys if each not in listed]
        # On coming back, the form is restored at once, and again when the user's own answers have been read.
        if last_visit and (kept is None or (new and set(new) <= set(last_visit["listed"]))):
            new, key, until, until_menu = [], last_visit["key"], last_visit["until"], last_visit["until_menu"]
            ticked = ticked if kept else last_visit["ticked"]
        survey = next(surveys[each] for each in [*new, key, *surveys] if each in surveys)
        until_menu, until = _last_wave(survey, until_menu, until)
        told = Patch()
        told["withdrawn"] = [each for each in listed if each not in surveys]
        note = _outdated(shown, _settings(survey, until, ticked))
        form = {"key": survey["key"], "until": until, "until_menu": until_menu, "ticked": ticked, "listed": [*surveys]}
        return [_survey_menu(surveys), survey["key"], until_menu, until, ticked, note, form, told]

    @app.callback(
        output=[Output("fit-survey", "value", allow_duplicate=True), to_script],
        inputs={"asked": Input("fit-asked", "data"), **_form_values(State)},
        prevent_initial_call=True,
    )
    def start(
        asked: dict[str, Any], own: list[Offer | None], key: str, until: str, until_menu: Menu, ticked: dict[str, bool]
    ) -> list[Any]:
        """The form's own button fits the survey in the menu, and any other names its survey."""
        survey = _surveys(own).get(asked["key"] or key)
        if survey is None:
            return [no_update, no_update]
        _, until = _last_wave(survey, until_menu, until)
        about = _settings(survey, until, ticked)
        body = survey["body"] | dict.fromkeys(about["terms"], True) | ({"until": until} if until else {})
        told = Patch()
        told["run"] = {"time": asked["time"], "about": about, "body": body}
        return [survey["key"], told]
