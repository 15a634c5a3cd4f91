"""Turning a slider's requests away straight from their socket.

A refusal by way of a thread, gunicorn's parser and Flask costs a fifth as much as an answer, so thousands of users
would keep the server busy with refusals alone. Whatever is not plainly one whole such request goes the usual way.
"""

import contextlib
import json
import re
import socket

from cvdash.server.pools import Busy, Pools

_LONGEST_REQUEST = 8192
_HEAD = re.compile(rb"POST [\w./-]*/ui/(view|strip) HTTP/1\.1\r\n(?:[\w-]+:[^\r\n]*\r\n)+\r\n")
_LENGTH = re.compile(rb"\r\ncontent-length: *(\d{1,9})\r", re.IGNORECASE)
_UNUSUAL = re.compile(rb"\r\n(transfer-encoding:|expect:|upgrade:|connection:(?! *keep-alive\r))", re.IGNORECASE)
_BODY = json.dumps({"error": {"field": None, "message": Busy.message}})
_REFUSAL = (
    "HTTP/1.1 503 Service Unavailable\r\nRetry-After: %d\r\nCache-Control: no-store\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    f"Content-Type: application/json\r\nContent-Length: {len(_BODY)}\r\n\r\n{_BODY}"
).encode()
_NO_STRIP = b"HTTP/1.1 204 No Content\r\nCache-Control: no-store\r\n\r\n"


def _route_of(received: bytes) -> bytes | None:
    """If this is one whole request for a run or for a strip."""
    head = _HEAD.match(received)
    if not head or _UNUSUAL.search(head[0]):
        return None
    return head[1] if [int(length) for length in _LENGTH.findall(head[0])] == [len(received) - head.end()] else None


def refuse_if_busy(connection: socket.socket, pools: Pools) -> bool:
    """Returns whether it did. The connection must not block; it stays open for the next request."""
    if not pools.quick.has_queue:
        return False
    try:
        received = connection.recv(_LONGEST_REQUEST, socket.MSG_PEEK)
        route = _route_of(received)
        if route is None or (route == b"view" and not pools.quick.is_full):
            return False
        connection.recv(len(received))
        connection.sendall(_NO_STRIP if route == b"strip" else _REFUSAL % pools.retries.next_wait())
    except OSError:
        # The client has gone, or reads no answers.
        with contextlib.suppress(OSError):
            connection.shutdown(socket.SHUT_RDWR)
        return False
    return True
