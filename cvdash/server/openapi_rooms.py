"""The part of the OpenAPI description that is about live classes."""

from typing import Any

from cvdash.classroom import campaign, opinions
from cvdash.classroom.room import KINDS
from cvdash.scenario.json_schema import Schema
from cvdash.scenario.specs import Number

_TEXT, _COUNT, _SWITCH = {"type": "string"}, {"type": "integer", "minimum": 0}, {"type": "boolean"}
_REFUSALS = {
    400: "A value is not allowed.",
    401: "There is no key or token.",
    403: "This key or token may not do this, or the room is locked.",
    404: "There is no such room, or rooms are turned off.",
    409: "The activity is closed or is not the current one, or too few have answered.",
    413: "The body is too large.",
    422: "A run that cannot be followed to its end.",
    429: "A limit on rooms, members, activities or wrong codes has been reached.",
    503: "The server is busy, or cannot reach its store.",
    507: "The store is full.",
}
SECURITY_SCHEMES = {
    "teacher": {"type": "http", "scheme": "bearer", "description": "The `key` that opening the room returned."},
    "member": {"type": "http", "scheme": "bearer", "description": "The `token` that joining returned."},
}


def _ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _fields(*required: str, **properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(required)}


def _whole(spec: Number, name: str) -> Schema:
    return {"type": "integer", "minimum": spec.low, "maximum": spec.high, "default": campaign.DEFAULTS[name]}


def _settings() -> Schema:
    scenario = {"anyOf": [_ref("Scenario"), _TEXT], "description": "Its fields, or its link."}
    end = _TEXT | {"maxLength": opinions.END.longest}
    issue = _fields(question=_TEXT | {"maxLength": opinions.QUESTION.longest}, low=end, high=end)
    by_kind: list[dict[str, Any]] = [
        {"issues": {"type": "array", "items": issue, "minItems": 1, "maxItems": 2}, "scenario": scenario},
        {"step": _TEXT | {"description": "The step's path under /lessons, such as jump/nudge."}},
        {
            "size": _whole(campaign.SIZE, "size"),
            "rounds": _whole(campaign.ROUNDS, "rounds"),
            "drift": _SWITCH | {"default": campaign.DEFAULTS["drift"]},
            "scenario": scenario,
            "system": _TEXT | {"description": "The electoral system, if it is not to be the scenario's own."},
        },
    ]
    return {"oneOf": [_fields("kind", kind={"const": kind}, **each) for kind, each in zip(KINDS, by_kind, strict=True)]}


def schemas() -> dict[str, Schema]:
    results = {
        "type": ["object", "null"],
        "description": "Null until Reveal. Opinions have `scenario`, `link` and `counts`. A prediction has `tally`, "
        "and `right` once it is finished. A campaign has `places` and `counts`, and once it is finished, `scenario`, "
        "`electorate`, `medians` and `model`.",
    }
    activity = _fields(
        *("id", "kind", "phase", "round"),
        id=_COUNT,
        kind={"enum": list(KINDS)},
        phase={"enum": ["open", "revealed", "finished", "abandoned"]},
        round=_COUNT,
        results=results,
    )
    you = _fields("answered", answered=_SWITCH, race={"type": "object"})
    room = _fields(
        *("code", "members", "simulated", "locked", "answers", "activity", "results"),
        code=_TEXT,
        members=_COUNT,
        simulated=_COUNT | {"description": "How many of the members are simulated, in a rehearsal."},
        locked=_SWITCH,
        answers=_COUNT,
        activity={"anyOf": [_ref("Activity"), {"type": "null"}]},
        results=results,
        you=you | {"description": "For a member: their own `answer`, unless it is an opinion, and their `race`."},
    )
    return {"Activity": activity, "Room": room}


def _operation(name: str, summary: str, who: str, answer: Schema, body: Schema | None = None) -> Schema:
    """`who` holds the names of the security schemes that will do."""
    media_type = "text/csv" if answer == _TEXT else "application/json"
    error = {"content": {"application/json": {"schema": _ref("Error")}}}
    responses = {
        "200": {"description": "OK", "content": {media_type: {"schema": answer}}},
        **{str(status): {"description": cause} | error for status, cause in _REFUSALS.items()},
    }
    operation = {
        "operationId": name,
        "summary": summary,
        "security": [{scheme: []} for scheme in who.split()],
        "responses": responses,
    }
    if body:
        required = bool(body.get("required") or body.get("oneOf"))
        operation["requestBody"] = {"required": required, "content": {"application/json": {"schema": body}}}
    return operation


def paths() -> dict[str, Schema]:
    room, answered = _ref("Room"), _fields("answered", answered=_SWITCH)
    ordinal = {"type": "integer", "minimum": 1, "description": "If this is not the current one, the answer is 409."}
    target = _fields(activity=ordinal, round=ordinal)
    value = _ref("Point") | {"description": "A place from -1 to 1, a pair of them, or the index of a choice."}
    answer = _fields("value", value=value, **target["properties"])
    history = _fields("activities", activities={"type": "array", "items": _ref("Activity")})
    poll = _operation("poll", "The room as it stands. Send its ETag back as If-None-Match.", "teacher member", room)
    poll["responses"]["304"] = {"description": "Nothing has changed."}
    in_a_room = {
        "": {"get": poll, "delete": _operation("end", "Delete the room.", "teacher", _fields("ended", ended=_SWITCH))},
        "/members": {"post": _operation("join", "Join the room.", "", _fields("token", token=_TEXT))},
        "/lock": {"put": _operation("lock", "Lock or unlock the room.", "teacher", room, _fields(locked=_SWITCH))},
        "/activity": {"put": _operation("start", "Go on to a new activity.", "teacher", room, _settings())},
        "/answer": {
            "put": _operation("answer", "Answer, in place of any earlier answer.", "member", answered, answer),
            "delete": _operation("withdraw", "Withdraw an answer.", "member", answered, target),
        },
        "/reveal": {
            "post": _operation("reveal", "Close the answers and show them, or end a round.", "teacher", room, target)
        },
        "/finish": {
            "post": _operation("finish", "Show the right answer, or end a campaign early.", "teacher", room, target)
        },
        "/activities": {"get": _operation("history", "Every activity, with its results.", "teacher", history)},
        "/export.csv": {"get": _operation("export", "Every activity's results, as one table.", "teacher", _TEXT)},
    }
    opened = _fields("code", "key", code=_TEXT, key=_TEXT)
    code = {"parameters": [{"name": "code", "in": "path", "required": True, "schema": _TEXT}]}
    return {
        "/api/v1/rooms": {"post": _operation("open", "Open a room.", "", opened, _fields(rehearsal=_SWITCH))},
        **{f"/api/v1/rooms/{{code}}{path}": code | operations for path, operations in in_a_room.items()},
    }
