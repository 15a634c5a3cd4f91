"""The teacher's page, at /class. The browser holds the room's key, and asks for the room to be drawn as it changes."""

from typing import Any

from dash import Dash, Input, Output, html

from cvdash.classroom.room import AnyActivity
from cvdash.classroom.rooms import Teacher
from cvdash.dashboard.classroom import forms, lesson_panel, parts, projector
from cvdash.dashboard.classroom.parts import Report, sends
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.trees import tag
from cvdash.dashboard.widgets import Controller, Markup, aria, button, dataset, dialog, link_to
from cvdash.server import room_access

_WORDS = {
    "copied": "The private link is copied. Anyone who has it can run this room, so do not paste it on the projector.",
    "notCopied": "This browser would not copy the link.",
    "ended": "The room has ended, and has been deleted.",
}
_ACTIVITIES = {
    "Opinions": "Students give their opinions on your question, and become the model’s voters.",
    "Predictions": "Students answer a lesson’s question, and then watch what the model does.",
    "A campaign": "Students are the candidates. They compete for voters whom they cannot see.",
}
_LONGEST_IN_MENU, _LONGEST_LARGE_TITLE = 50, 100


class _Shown(Report):
    shown: int | None
    """The earlier activity that the teacher is looking back at."""


def _start() -> html.Div:
    buttons = [
        button("Open a room", "primary", **dataset(opens_room="live")),
        button("Rehearse with simulated students", **dataset(opens_room="rehearsal")),
    ]
    reason = room_access.why_unavailable()
    words = [
        html.H2("Teach with the class’s phones"),
        html.P("Students scan a code to join. Nobody needs an account."),
        html.P(reason, className="notice") if reason else html.Div(buttons, className="next-step"),
        html.Ul([html.Li([html.Strong(name), words], className="card") for name, words in _ACTIVITIES.items()]),
        html.P(["Are you a student? ", link_to("Join with a code", "/join"), "."]),
    ]
    return html.Div(words, className="class-start")


def _look_back(activities: list[AnyActivity], shown: AnyActivity) -> Markup:
    def option(activity: AnyActivity) -> Any:
        words = projector.title(activity)
        words = words if len(words) <= _LONGEST_IN_MENU else words[:_LONGEST_IN_MENU] + "…"
        return tag("option", f"{'Now' if activity is activities[-1] else activity.id}: {words}", value=activity.id)

    attributes: dict[str, Any] = {"aria_label": "Look back at an activity", "data_shows": "", "defaultValue": shown.id}
    return Markup(tag("select", *map(option, activities), **attributes))


def _tools(teacher: Teacher, look_back: Markup | None) -> html.Div:
    ending = [
        html.P("This deletes the room and its results, for you and for the class. To keep them, export them first."),
        html.P(className="problem", role="alert"),
        button("End and delete the room", "primary", **sends("DELETE", "")),
    ]
    room = [
        button("Lock", "quiet when-unlocked", title="Let no one else join", **sends("PUT", "/lock", {"locked": True})),
        button("Unlock", "quiet when-locked", **sends("PUT", "/lock", {"locked": False})),
        button("Export CSV", "quiet", **dataset(exports=f"class-{teacher.code}.csv")),
        button("Copy private link", "quiet", title="To carry on from another device", **dataset(copies="")),
        html.Div([button("End room", "quiet", **dataset(opens="")), dialog("End this room?", *ending)]),
    ]
    groups = [html.Div([*forms.choices(teacher.room.activity), look_back]), html.Div(room)]
    return html.Div(groups, className="class-tools", role="group", **aria(label="The teacher’s controls"))


def _room(report: _Shown) -> html.Div:
    teacher = room_access.teacher(report["code"], report["key"])
    activities = [each for each in teacher.activities() if each.phase != "abandoned"]
    board: list[Any] = [parts.invitation(teacher, report["origin"])]
    look_back, kind = None, "lobby"
    if activities:
        shown = next((each for each in activities if each.id == report["shown"]), activities[-1])
        classes = "class-results" + " long-title" * (len(projector.title(shown)) > _LONGEST_LARGE_TITLE)
        board.insert(0, html.Section(projector.view(teacher, shown), className=classes, tabIndex=-1))
        look_back = _look_back(activities, shown) if len(activities) > 1 else None
        kind = "asking" if shown.phase == "open" else "showing"
    unreachable = None if kind == "showing" else parts.unreachable_notice(report["origin"])
    notices = [unreachable, parts.rehearsal_label(teacher)]
    content = [html.Div(notices, className="class-notices"), html.Div(board, className=f"board {kind}")]
    # With an id of its own, each view is drawn afresh, and none inherits the last one's fields or open dialog.
    name = f"room {teacher.code} {report['stage']} {report['shown']}"
    return html.Div([*content, _tools(teacher, look_back)], id=name, className="class-room")


def layout(address: Address) -> html.Main:
    messages = [html.P(className="problem", role="alert"), html.P(className="help", role="status")]
    content = [html.Div(_start(), id="class-view"), html.Div(messages, className="class-messages")]
    return html.Main(Controller("class", content, options=_WORDS, id="class", className="class"))


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("class-view", "children"), Input("class", "value"), prevent_initial_call=True)
    def draw(report: _Shown | None) -> html.Div:
        return _room(report) if report else _start()

    lesson_panel.add_callbacks(app)


PAGE = Page("class", "/class", "Class", layout, add_callbacks)
