"""A full server turns sliders' requests away before they reach a thread, and says what Flask would have said."""

import contextlib
import http.client
import json
import socket
from types import SimpleNamespace

import pytest
from servers import HANG_SECONDS, Dashboard

from cvdash.server import load_shedding
from cvdash.server.pools import Retries

ALWAYS_FULL = "from cvdash.server.pools import Pool; Pool.is_full = Pool.has_queue = True"
RUN = b"POST /ui/view HTTP/1.1\r\nHost: x\r\nConnection: keep-alive\r\nContent-Length: 2\r\n\r\n{}"


def pools(*, full):
    return SimpleNamespace(quick=SimpleNamespace(has_queue=True, is_full=full), retries=Retries())


@pytest.fixture
def ends():
    browser, server = socket.socketpair()
    with browser, server:
        server.setblocking(False)
        yield browser, server


def test_a_run_is_refused_only_when_the_queue_is_full_and_a_strip_whenever_there_is_one(ends):
    browser, server = ends
    browser.sendall(RUN)
    assert not load_shedding.refuse_if_busy(server, pools(full=False))
    assert load_shedding.refuse_if_busy(server, pools(full=True))
    assert browser.recv(1000).startswith(b"HTTP/1.1 503 Service Unavailable\r\nRetry-After: 1\r\n")
    browser.sendall(RUN.replace(b"/ui/view", b"/voters/ui/strip"))
    assert load_shedding.refuse_if_busy(server, pools(full=False))
    assert browser.recv(1000).startswith(b"HTTP/1.1 204")


@pytest.mark.parametrize(
    "sent",
    [
        RUN[:30],
        RUN[:-1],
        RUN + RUN,
        RUN.replace(b"/ui/view", b"/ui/map"),
        RUN.replace(b"HTTP/1.1", b"HTTP/1.0"),
        RUN.replace(b"keep-alive", b"close"),
        RUN.replace(b"Host: x", b"Content-Length: 2"),
        RUN.replace(b"Host: x", b"Transfer-Encoding: chunked"),
    ],
)
def test_anything_else_is_left_unread(ends, sent):
    browser, server = ends
    browser.sendall(sent)
    assert not load_shedding.refuse_if_busy(server, pools(full=True))
    assert server.recv(1000) == sent


def test_gunicorn_refuses_as_flask_does_and_keeps_the_connection():
    with (
        Dashboard().after(ALWAYS_FULL) as server,
        contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=HANG_SECONDS)) as connection,
    ):
        connection.connect()
        first = connection.sock
        first.sendall(RUN)
        early = http.client.HTTPResponse(first)
        early.begin()
        refusal = json.load(early)
        connection.request("POST", "/api/v1/run", b"{}")
        usual = connection.getresponse()
        assert (early.status, refusal) == (usual.status, json.load(usual))
        assert early.status == 503
        assert "Server" in usual.headers
        assert "Server" not in early.headers
        assert early.headers["Retry-After"] == usual.headers["Retry-After"] == "1"
        assert connection.sock is first
