"""What stands around every callback. Dash trusts the shape of a request, and would log its contents on an error."""

import logging
import traceback
from typing import Any, NoReturn

from dash import Dash
from flask import request
from werkzeug.exceptions import HTTPException, UnprocessableEntity

from cvdash.scenario import InputError
from cvdash.server.pools import Busy
from cvdash.server.service import json_body

LARGEST_CALLBACK = 4_000_000
"""In bytes. A callback may carry what was read from a survey, with a description of each of its columns."""
_KEYS = {"output", "outputs", "inputs", "state", "changedPropIds", "parsedChangedPropsIds"}

_log = logging.getLogger(__name__)


def _matches(sent: Any, component: Any, property_: str) -> bool:
    """Whether the browser has named this property. An id with a wildcard may stand for a list of components."""
    has_wildcard = not isinstance(component, str) or component.startswith("{")
    return all(
        isinstance(each, dict)
        and set(each) <= {"id", "property", "value"}
        and str(each.get("property")).partition("@")[0] == property_.partition("@")[0]
        and (isinstance(each.get("id"), dict) if has_wildcard else each.get("id") == component)
        for each in (sent if has_wildcard and isinstance(sent, list) else [sent])
    )


def _all_match(sent: Any, declared: list[tuple[Any, str]]) -> bool:
    same_length = isinstance(sent, list) and len(sent) == len(declared)
    return same_length and all(_matches(each, *wanted) for each, wanted in zip(sent, declared, strict=True))


def _is_a_callback(app: Dash, body: dict[str, Any]) -> bool:
    known = app.callback_map.get(body["output"]) if isinstance(body.get("output"), str) else None
    if known is None or "callback" not in known or not set(body) <= _KEYS:
        return False
    changed = body.get("changedPropIds", [])
    if not isinstance(changed, list) or not all(isinstance(each, str) for each in changed):
        return False
    several = isinstance(known["output"], list)
    outputs = [
        (each.component_id, each.component_property) for each in (known["output"] if several else [known["output"]])
    ]
    sent = body.get("outputs", [])
    return _all_match(sent if several else [sent], outputs) and all(
        _all_match(body.get(kind, []), [(each["id"], each["property"]) for each in known[kind]])
        for kind in ("inputs", "state")
    )


def check_request(app: Dash) -> None:
    """Refuses a body that is not a call of one of the app's callbacks, before Dash reads it."""
    request.max_content_length = LARGEST_CALLBACK
    body = json_body()
    # Dash reads the body for itself, and would unpack one that claimed to be compressed.
    if request.content_encoding or request.get_json(silent=True) != body or not _is_a_callback(app, body):
        raise InputError("body", "This is not a callback of this dashboard.")


def on_error(error: Exception) -> NoReturn:
    """A callback that fails was either sent values that no page sends, or has a bug. The log says where."""
    if isinstance(error, InputError | Busy | HTTPException):
        raise error
    # Not the exception's own message, which may quote a user's data.
    _log.error("A callback raised %s at:\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    raise UnprocessableEntity from None
