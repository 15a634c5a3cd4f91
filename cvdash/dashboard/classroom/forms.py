"""The dialogs in which the teacher sets up an activity. A field's name is its path in the request's body."""

from typing import Any

from dash import html

from cvdash.classroom import campaign, opinions
from cvdash.classroom.prediction import questions
from cvdash.classroom.room import AnyActivity
from cvdash.dashboard.classroom.parts import sends, step_link
from cvdash.dashboard.trees import tag
from cvdash.dashboard.widgets import Markup, button, dataset, dialog
from cvdash.lessons import library
from cvdash.scenario.specs import Number
from cvdash.server.service import service


def _field(label: str, name: str, **attributes: Any) -> Markup:
    return Markup(tag("label", tag("span", label), tag("input", name=name, **{"type": "text", **attributes})))


def _whole_number(label: str, name: str, spec: Number) -> Markup:
    default = campaign.DEFAULTS[name]
    return _field(label, name, type="number", min=spec.low, max=spec.high, defaultValue=default, required=True)


def _issue(index: int) -> list[Any]:
    default, name = opinions.DEFAULT_ISSUES[index], f"issues.{index}"
    ends = [
        _field(label, f"{name}.{key}", placeholder=words, maxLength=opinions.END.longest)
        for label, key, words in (("One end", "low", default.low), ("The other end", "high", default.high))
    ]
    question = _field("Question", f"{name}.question", placeholder=default.question, maxLength=opinions.QUESTION.longest)
    return [question, html.Div(ends, className="pair")]


def _opinions() -> list[Any]:
    link = _field("A link from Explore, for the candidates and the model’s settings (optional)", "scenario")
    return [*_issue(0), html.Details([html.Summary("Ask about a second issue too"), *_issue(1)]), link]


def _campaign() -> list[Any]:
    options = [("", "As in the link, or else plurality"), *campaign.SYSTEMS.items()]
    menu = tag("select", *(tag("option", words, value=value) for value, words in options), name="system")
    sizes = [
        _whole_number("Candidates in a race", "size", campaign.SIZE),
        _whole_number("Rounds", "rounds", campaign.ROUNDS),
    ]
    return [
        html.Div(sizes, className="pair"),
        Markup(tag("label", tag("span", "Electoral system"), menu)),
        Markup(tag("label.switch", tag("input", type="checkbox", name="drift"), "Voters drift between rounds")),
        _field("A link from Explore, for the voters (optional)", "scenario"),
        html.P(
            "Without a link, the voters form two camps in random places. You cannot see them either.", className="help"
        ),
    ]


def _steps() -> list[Any]:
    lessons = library.load(service().settings.lessons_dir)
    asking, groups = questions(lessons), []
    for lesson in lessons.lessons.values():
        paths = {f"{lesson.name}/{step.name}": step.title for step in lesson.steps}
        links = [html.Li(step_link(title, path)) for path, title in paths.items() if path in asking]
        groups += [html.Details([html.Summary(lesson.title), html.Ul(links)])] if links else []
    return [html.P("While this room is open, each step that you visit puts its question on the phones."), *groups]


def _form(kind: str, fields: list[Any], current: AnyActivity | None) -> html.Form:
    unrevealed = current and current.phase == "open" and current.kind != "prediction"
    warning = html.P("This ends the current activity. Answers that were not revealed are deleted.", className="notice")
    parts = [*fields, warning if unrevealed else None, html.P(className="problem", role="alert")]
    start = html.Button("Start", type="submit", className="primary")
    return html.Form([*parts, start], **sends("PUT", "/activity", {"kind": kind}))


def choices(current: AnyActivity | None) -> list[html.Div]:
    """A button for each kind of activity, with its dialog."""
    kinds = {
        "Ask for opinions": [_form("opinions", _opinions(), current)],
        "Predict in a lesson": _steps(),
        "Play a campaign": [_form("campaign", _campaign(), current)],
    }
    return [
        html.Div([button(title, "" if current else "primary", **dataset(opens="")), dialog(title, *content)])
        for title, content in kinds.items()
    ]
