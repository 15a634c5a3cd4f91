"""The student's page, at /join/CODE.

It is plain HTML, since Dash alone takes a slow phone about two seconds to start. Opening it reads nothing from the
store, so a link preview joins no room, and learns nothing of one.
"""

import hashlib
import html
import threading
from typing import Any

from cachetools import TTLCache, cached
from flask import Blueprint, Response, abort, redirect, request
from werkzeug.wrappers import Response as Redirect

from cvdash.classroom.rooms import CODE_LENGTH, Member, normal_code
from cvdash.dashboard import old_browsers
from cvdash.dashboard.classroom import phone
from cvdash.dashboard.page import href
from cvdash.dashboard.trees import Tree, as_html, tag
from cvdash.frontend import bundles
from cvdash.lessons.equations import Node
from cvdash.server import room_access
from cvdash.server.service import as_json, compress, compressed_response

routes = Blueprint("student", __name__)

_WORDS = {"data_sending": "Sending…", "data_unsent": "Press Send to give this answer."}


def _page(title: str, *body: Node) -> Response:
    script, styles, icon = (href(bundles.path(name)) for name in ("join.js", "join.css", "icon.svg"))
    text = f"""<!DOCTYPE html>
<html lang="en" class="cvdash phone">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{html.escape(title)}</title>
<link rel="icon" href="{icon}">
<link rel="stylesheet" href="{styles}">
<script src="{script}" defer></script>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<div id="react-entry-point">{"".join(map(as_html, body))}</div>
{old_browsers.HTML}
</body>
</html>"""
    return compressed_response(compress(text.encode()), "text/html")


@routes.get("/join", strict_slashes=False)
def ask_for_the_code() -> Response | Redirect:
    if code := normal_code(request.args.get("code", "")):
        return redirect(href(f"/join/{code}"))
    typing: dict[str, Any] = {"autocapitalize": "characters", "autocomplete": "off", "spellcheck": "false"}
    box = tag("input.code", type="text", name="code", required=True, **typing)
    label = tag("label", f"The room's code has {CODE_LENGTH} letters and digits.", box)
    form = tag("form", label, tag("button.primary", "Next", type="submit"), action=href("/join"))
    return _page("Join a class", tag("main.class-results", phone.heading("Join a class"), form))


def _welcome(code: str) -> Tree:
    return tag(
        "div",
        phone.heading("Join the class"),
        tag("p.code", code),
        tag("button.primary", "Join", type="button", data_joins="", disabled=True),
        tag("p.help", phone.PRIVACY),
        tag("p", tag("a", "Type another code", href=href("/join"))),
        id="welcome",
    )


@routes.get("/join/<typed>", strict_slashes=False)
def page(typed: str) -> Response:
    code = normal_code(typed) or abort(404)
    words = "Thank you for taking part. The room and all its answers have been deleted."
    ended = tag("div", phone.heading("This room has ended"), tag("p", words), id="ended", hidden=True)
    parts = [tag("p.problem", role="alert"), _welcome(code), tag("div", id="screen"), ended]
    return _page(f"Class {code}", tag("main.class-results", *parts, data_code=code, **_WORDS))


def _validator(member: Member) -> str:
    """It covers all that a phone shows, and so leaves out the counts: others' answers cost a phone nothing."""
    activity = member.room.activity
    # Only a prediction is sent back to its phone, and only once it is closed.
    answer = member.answer if activity and activity.phase != "open" else member.answer is not None
    state = (member.room.key_hash, activity and (activity.id, activity.phase, activity.round), member.seat, answer)
    return hashlib.sha256(repr(state).encode()).hexdigest()[:20]


@cached(TTLCache(32, 10), key=_validator, lock=threading.Lock())
def _screen_as_json(member: Member) -> bytes:
    """Cached, since a whole class asks for the same screen within two seconds."""
    activity, screen = member.room.activity, phone.screen(member)
    rehearsal = tag("p.rehearsal", "Rehearsal, with simulated students") if member.room.simulated else None
    message = {
        "target": activity and {"activity": activity.id, "round": activity.round},
        "phase": activity and activity.phase,
        "html": "".join(map(as_html, [rehearsal, *screen.parts])),
        "answered": member.answer is not None,
        "whenAnswered": screen.when_answered,
    }
    return compress(as_json(message))


@routes.get("/ui/rooms/<code>/screen")
def poll(code: str) -> Response:
    member = room_access.member(code)
    validator = _validator(member)
    if request.if_none_match.contains_weak(validator):
        response = Response(status=304)
    else:
        response = compressed_response(_screen_as_json(member), "application/json")
    response.set_etag(validator, weak=True)
    return response
