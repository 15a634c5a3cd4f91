"""What stands around every callback. Dash trusts the shape of a request, and would log its contents on an error."""

import functools
import inspect
import json
import logging
import traceback
from collections.abc import Callable
from typing import Any, NoReturn, get_type_hints

from dash import Dash
from dash.exceptions import PreventUpdate
from flask import request
from pydantic import TypeAdapter, ValidationError
from werkzeug.exceptions import HTTPException, InternalServerError

from cvdash.components.dash_internals import drop_unknown_keys, is_a_callback
from cvdash.scenario import InputError
from cvdash.scenario.errors import show
from cvdash.server.pools import Busy
from cvdash.server.service import json_body

LARGEST_CALLBACK = 4_000_000
"""In bytes. A callback may carry what was read from a survey, with a description of each of its columns."""

_DELIBERATE = (InputError, Busy, HTTPException, PreventUpdate)

_log = logging.getLogger(__name__)


def check_request(app: Dash) -> None:
    """Refuses a body that is not a call of one of the app's callbacks, before Dash reads it."""
    request.max_content_length = LARGEST_CALLBACK
    body = json_body()
    # Dash reads the body for itself, and would unpack one that claimed to be compressed.
    if request.content_encoding or request.get_json(silent=True) != body or not is_a_callback(app, body):
        raise InputError("body", "This is not a callback of this dashboard.")
    # Flask parses a body once, so this is the object that Dash gets.
    drop_unknown_keys(request.get_json())


class _MissingKeyError(KeyError):
    """An object in the request lacks a key that the callback needs."""


class _SentObject(dict[str, Any]):
    def __missing__(self, key: str) -> NoReturn:
        raise _MissingKeyError(key)


def _as_sent(value: Any) -> Any:
    """A copy in which a key that the request lacks can be told from any other `KeyError`."""
    if isinstance(value, dict):
        return _SentObject({key: _as_sent(each) for key, each in value.items()})
    return [_as_sent(each) for each in value] if isinstance(value, list) else value


def _validate(function: Callable[..., Any], arguments: dict[str, Any]) -> None:
    """Raises `InputError` unless each argument has the type that it is annotated with. Unused ones begin with _."""
    for name, kind in get_type_hints(function, include_extras=True).items():
        if name in arguments and not name.startswith("_"):
            try:
                TypeAdapter(kind).validate_json(json.dumps(arguments[name]), strict=True)
            except ValidationError:
                raise InputError("body", f"The callback's {name} has a value that no page sends.") from None


def refusing_bad_arguments(function: Callable[..., Any]) -> Callable[..., Any]:
    """If the callback fails on arguments that no page sends, that is the request's fault, and not a bug.

    Types are validated only after a failure, so that a sound request does not pay for it.
    """

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        try:
            return function(*map(_as_sent, args), **_as_sent(kwargs))
        except _DELIBERATE:
            raise
        except _MissingKeyError as error:
            raise InputError("body", f"The callback's arguments lack {show(error.args[0])}. Reload the page.") from None
        except Exception:
            _validate(function, inspect.signature(function).bind(*args, **kwargs).arguments)
            raise

    return call


def on_error(error: Exception) -> NoReturn:
    """Whatever is not a refusal is a bug. The log says where."""
    if isinstance(error, _DELIBERATE):
        raise error
    # Not the exception's own message, which may quote a user's data.
    _log.error("A callback raised %s at:\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
    raise InternalServerError from None
