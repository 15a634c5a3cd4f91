"""The public routes of live classes. Each checks who is asking before it reads the body."""

from collections.abc import Collection
from typing import Any

from flask import Blueprint, Response, jsonify, request

from cvdash.classroom import reports, values
from cvdash.classroom.campaign import Campaign
from cvdash.classroom.opinions import Opinions
from cvdash.classroom.prediction import Prediction
from cvdash.classroom.room import KINDS, AnyActivity
from cvdash.classroom.rooms import Target
from cvdash.lessons import library
from cvdash.scenario.specs import Choice, Number
from cvdash.server import room_access
from cvdash.server.service import given, json_body, raw_body, service

routes = Blueprint("rooms", __name__, url_prefix="/api/v1/rooms")

_KIND = Choice("", "", options=tuple((kind, kind) for kind in KINDS))
_ORDINAL = Number("", "", low=1, whole=True, unset="the current one")
_TARGET_KEYS = ("activity", "round")


def _body(keys: Collection[str]) -> dict[str, Any]:
    """An empty body stands for an empty object."""
    body = json_body() if raw_body().strip() else {}
    values.check_keys("body", body, keys)
    return body


def _target(body: dict[str, Any]) -> Target:
    return Target(*(values.parse(key, body.get(key), _ORDINAL) for key in _TARGET_KEYS))


def _state(code: str) -> Response:
    return jsonify(reports.state(room_access.member_or_teacher(code)))


@routes.post("")
def open_room() -> Response:
    code, key = room_access.open_room(rehearsal=given(_body(["rehearsal"]), "rehearsal", bool, False))
    return jsonify(code=code, key=key)


@routes.get("/<code>")
def poll(code: str) -> Response:
    response = _state(code)
    response.add_etag()
    response.make_conditional(request)
    return response


@routes.delete("/<code>")
def end_room(code: str) -> Response:
    room_access.end_room(code)
    return jsonify(ended=True)


@routes.post("/<code>/members")
def join(code: str) -> Response:
    return jsonify(token=room_access.join(code))


@routes.put("/<code>/lock")
def lock(code: str) -> Response:
    room_access.teacher(code).lock(given(_body(["locked"]), "locked", bool, True))
    return _state(code)


def _activity(settings: dict[str, Any]) -> AnyActivity:
    kind = values.parse("kind", settings.get("kind"), _KIND)
    if kind == "prediction":
        return Prediction.from_settings(settings, library.load(service().settings.lessons_dir))
    if kind == "campaign":
        return Campaign.from_settings(settings, room_access.simulate)
    opinions = Opinions.from_settings(settings)
    # A run that is too large is refused now, and not after the class has answered.
    service().admit(opinions.scenario)
    return opinions


@routes.put("/<code>/activity")
def start_activity(code: str) -> Response:
    room_access.teacher(code).start(_activity(json_body()))
    return _state(code)


@routes.put("/<code>/answer")
def answer(code: str) -> Response:
    member, body = room_access.member(code), _body(["value", *_TARGET_KEYS])
    member.give_answer(body.get("value"), _target(body))
    return jsonify(answered=True)


@routes.delete("/<code>/answer")
def withdraw(code: str) -> Response:
    room_access.member(code).withdraw_answer(_target(_body(_TARGET_KEYS)))
    return jsonify(answered=False)


@routes.post("/<code>/reveal")
def reveal(code: str) -> Response:
    room_access.teacher(code).reveal(_target(_body(_TARGET_KEYS)), room_access.simulate)
    return _state(code)


@routes.post("/<code>/finish")
def finish(code: str) -> Response:
    room_access.teacher(code).finish(_target(_body(_TARGET_KEYS)))
    return _state(code)


@routes.get("/<code>/activities")
def history(code: str) -> Response:
    return jsonify(activities=reports.history(room_access.teacher(code)))


@routes.get("/<code>/export.csv")
def export(code: str) -> Response:
    teacher = room_access.teacher(code)
    response = Response("".join(reports.as_csv(teacher)), mimetype="text/csv")
    response.headers.set("Content-Disposition", "attachment", filename=f"class-{teacher.code}.csv")
    return response
