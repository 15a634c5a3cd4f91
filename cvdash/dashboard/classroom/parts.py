"""What the teacher's page and the panel on a lesson's step share.

Their buttons and forms describe a request to the public routes, and assets/classroom/teacher.js sends it.
"""

import ipaddress
import json
import socket
from functools import lru_cache
from typing import Any
from urllib.parse import quote, urlsplit

import segno
from dash import html
from typing_extensions import TypedDict

from cvdash.classroom.activity import Activity
from cvdash.classroom.rooms import Teacher
from cvdash.dashboard.page import href
from cvdash.dashboard.widgets import button, dataset, link_to
from cvdash.scenario import InputError
from cvdash.server.service import service

_LONGEST_ORIGIN = 300


class Report(TypedDict):
    """What the script reports whenever the room has to be drawn again."""

    code: str
    key: str
    origin: str
    """The page's own address, up to its port. Behind a proxy, only the browser knows it."""
    stage: str
    """It changes with the activity, its phase and its round."""


def sends(method: str, path: str, body: Any = None) -> dict[str, Any]:
    """Attributes for a button or a form. `path` follows the room's own; a form adds its fields to `body`."""
    return dataset(request=json.dumps({"method": method, "path": path, "body": body}))


def action(label: str, path: str, activity: Activity, kind: str = "primary") -> html.Button:
    """It names its activity and round, so that a second press cannot act on the next."""
    return button(label, kind, **sends("POST", path, {"activity": activity.id, "round": activity.round}))


def step_link(words: str, step: str, **more: Any) -> html.A:
    """`step` is its path under /lessons. It opens in presenter mode, whose type is large enough for a hall."""
    return link_to(words, quote(f"/lessons/{step}"), "present=1", **more)


def count(name: str, value: int) -> html.Strong:
    """The script keeps it up to date, so that a student's answer needs no callback."""
    return html.Strong(str(value), **dataset(count=name))


def answer_count(teacher: Teacher, activity: Activity) -> html.P:
    words: list[Any] = [
        count("answers", activity.answers),
        " of ",
        count("members", teacher.room.members),
        " have answered",
    ]
    return html.P(words, className="answer-count")


def rehearsal_label(teacher: Teacher) -> html.P | None:
    simulated = teacher.room.simulated
    return html.P(f"Rehearsal, with {simulated} simulated students", className="rehearsal") if simulated else None


def _host(origin: str) -> str:
    try:
        parts = urlsplit(origin)
        if parts.scheme in ("http", "https") and parts.hostname and origin.isascii() and len(origin) < _LONGEST_ORIGIN:
            return parts.hostname
    except ValueError:
        pass
    raise InputError("origin", "The page's address must begin with http:// or https://.")


def _only_this_machine(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


def unreachable_notice(origin: str) -> html.P | None:
    """Judged from the page's address and the one that the server listens on. Nothing is sent to find out."""
    host, settings = _host(origin), service().settings
    if not _only_this_machine(host) and host not in ("0.0.0.0", "::"):
        return None
    example = origin.replace(f"[{host}]" if ":" in host else host, socket.gethostname(), 1) + href("/class")
    restart = ["Start the dashboard again with ", html.Code("cvdash serve --host 0.0.0.0"), ", or with "]
    restart += [html.Code('make run ARGS="--host 0.0.0.0"'), ". Then open"]
    words = [
        html.Strong("Phones cannot reach this address. "),
        *(restart if _only_this_machine(settings.host) else ["Open"]),
        " this page by this machine’s IP address or its name on the network, such as ",
        html.Code(example),
        ".",
    ]
    return html.P(words, className="notice", role="note")


@lru_cache(maxsize=64)
def _qr_image(address: str) -> str:
    return segno.make_qr(address, error="M").svg_data_uri(light="white", omitsize=True)


def invitation(teacher: Teacher, origin: str) -> html.Div:
    """How to join, and how many have."""
    _host(origin)
    address = origin + href("/join")
    words = [
        html.P(["Join at ", html.Span(address.removeprefix("http://"), className="address")]),
        html.P(teacher.code, className="code"),
        html.P([count("members", teacher.room.members), " joined"], className="joined"),
        html.P("The room is locked.", className="when-locked"),
    ]
    image = html.Img(src=_qr_image(f"{address}/{teacher.code}"), alt="A QR code that opens the room")
    return html.Div([image, html.Div(words)], className="invitation")
