"""Whether anybody still waits for the answer to the current request, and stopping its work when nobody does."""

import socket

import numpy as np
from flask import has_request_context, request
from numpy.typing import NDArray


def has_left() -> bool:
    """Whether the client has closed its connection. Servers other than gunicorn and waitress cannot tell."""
    environ = request.environ if has_request_context() else {}
    if disconnected := environ.get("waitress.client_disconnected"):
        return bool(disconnected())
    connection = environ.get("gunicorn.socket")
    # A TLS socket cannot be peeked at.
    if type(connection) is not socket.socket:
        return False
    try:
        return not connection.recv(1, socket.MSG_PEEK | socket.MSG_DONTWAIT)
    except BlockingIOError:
        return False
    except OSError:
        return True


def stop_flag() -> NDArray[np.bool_]:
    """The `Effort.stop` that all runs of this request share."""
    environ = request.environ if has_request_context() else {}
    flag: NDArray[np.bool_] = environ.setdefault("cvdash.stop", np.zeros(1, np.bool_))
    return flag
