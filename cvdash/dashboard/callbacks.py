"""What stands around every callback. Dash trusts the shape of a request, and would log its contents on an error."""

import logging
import traceback
from typing import NoReturn

from dash import Dash
from flask import request
from werkzeug.exceptions import HTTPException, UnprocessableEntity

from cvdash.components.dash_internals import is_a_callback
from cvdash.scenario import InputError
from cvdash.server.pools import Busy
from cvdash.server.service import json_body

LARGEST_CALLBACK = 4_000_000
"""In bytes. A callback may carry what was read from a survey, with a description of each of its columns."""

_log = logging.getLogger(__name__)


def check_request(app: Dash) -> None:
    """Refuses a body that is not a call of one of the app's callbacks, before Dash reads it."""
    request.max_content_length = LARGEST_CALLBACK
    body = json_body()
    # Dash reads the body for itself, and would unpack one that claimed to be compressed.
    if request.content_encoding or request.get_json(silent=True) != body or not is_a_callback(app, body):
        raise InputError("body", "This is not a callback of this dashboard.")


def on_error(error: Exception) -> NoReturn:
    """A callback that fails was either sent values that no page sends, or has a bug. The log says where."""
    if isinstance(error, InputError | Busy | HTTPException):
        raise error
    # Not the exception's own message, which may quote a user's data.
    _log.error("A callback raised %s at:\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    raise UnprocessableEntity from None
