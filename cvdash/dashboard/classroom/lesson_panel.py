"""The room, on a lesson's step that asks a question. It stays empty unless this browser has opened a room."""

from contextlib import suppress
from typing import Any

from dash import Dash, Input, Output, html

from cvdash.classroom.errors import LimitError
from cvdash.classroom.prediction import Prediction
from cvdash.classroom.rooms import Target, Teacher
from cvdash.dashboard.classroom import drawings, parts
from cvdash.dashboard.classroom.parts import Report, action, sends
from cvdash.dashboard.widgets import Controller, Markup, button, dataset, link_to
from cvdash.lessons import library
from cvdash.server import room_access
from cvdash.server.service import service


class _AtStep(Report):
    step: str
    phase: str
    """The step's own: "asking", "watching" or "explained"."""
    cause: str
    """What is new: "arrival" at this step, its "phase", or the "room"."""


def panel(step: str) -> Controller:
    """`step` is its path under /lessons."""
    content = [html.Div(id="class-panel-view"), html.P(className="problem", role="alert")]
    return Controller("class-panel", content, options={"step": step}, id="class-panel", className="class class-panel")


def _asked_here(teacher: Teacher, step: str) -> Prediction | None:
    activity = teacher.room.activity
    return activity if isinstance(activity, Prediction) and activity.step == step else None


def _follow_the_teacher(teacher: Teacher, report: _AtStep) -> None:
    """Asks the step's question, closes it when the run starts, and gives the answer when the run has played."""
    current, asked = teacher.room.activity, _asked_here(teacher, report["step"])
    if asked is None:
        # Merely opening a step must not end opinions or a campaign that are under way.
        is_free = current is None or isinstance(current, Prediction) or current.phase == "finished"
        if report["cause"] == "arrival" and report["phase"] == "asking" and is_free:
            lessons = library.load(service().settings.lessons_dir)
            # The panel then has a button to ask the question, which gives the reason.
            with suppress(LimitError):
                teacher.start(Prediction.from_settings({"step": report["step"]}, lessons))
    elif report["cause"] != "room" and report["phase"] != "asking" and asked.phase != "finished":
        teacher.reveal(Target(asked.id), room_access.simulate)
        if report["phase"] == "explained":
            teacher.finish(Target(asked.id))


def _question(teacher: Teacher, report: _AtStep) -> list[Any]:
    asked, can_ask = _asked_here(teacher, report["step"]), report["phase"] == "asking"
    ask = sends("PUT", "/activity", {"kind": "prediction", "step": report["step"]})
    if asked is None and can_ask:
        return [html.P("The class is on another activity."), button("End that, and ask this", "primary", **ask)]
    if asked is None:
        return [html.P("This step already shows its answer. Press Ask again to put its question to the class.")]
    if asked.tally is None:
        return [parts.answer_count(teacher, asked), action("Reveal", "/reveal", asked)]
    if asked.phase == "finished":
        step = button("Ask the class again", **ask)
    else:
        step = button("Play the run", "primary", **dataset(chooses=asked.tally.index(max(asked.tally))))
    return [Markup(drawings.tally(asked)), step if can_ask else None]


def add_callbacks(app: Dash) -> None:
    @app.callback(Output("class-panel-view", "children"), Input("class-panel", "value"), prevent_initial_call=True)
    def draw(report: _AtStep | None) -> html.Div | None:
        if report is None:
            return None
        _follow_the_teacher(room_access.teacher(report["code"], report["key"]), report)
        teacher = room_access.teacher(report["code"], report["key"])
        back = link_to("Back to the room", "/class", className="target")
        question = [*_question(teacher, report), back, parts.rehearsal_label(teacher)]
        content = [html.Div(question, className="class-results"), parts.invitation(teacher, report["origin"])]
        return html.Div(content, className="card")
