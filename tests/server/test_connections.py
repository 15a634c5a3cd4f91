"""Clients that stall, leave or stay idle, on a real gunicorn and a real waitress. benchmarks/load.py times them."""

import contextlib
import http.client
import json
import resource
import socket
import struct

import pytest
import requests
from servers import HANG_SECONDS, Dashboard, once

pytestmark = pytest.mark.slow

# A wait for a client is for good here, so that one in the wrong thread makes a test hang, and not merely slow.
PATIENT_GUNICORN = """
from gunicorn import util
from cvdash.server import gunicorn_setup
gunicorn_setup._STALL_SECONDS = 3600
util.close_graceful.__defaults__ = (3600, 65536)
"""
WAITRESS = "from cvdash.server import serving; serving._HAS_FORK = False\n"
# A run of loyalty 2.x goes on until it is stopped. It leaves a file when it starts, and another when it stops.
ENDLESS_RUNS = """
import pathlib, time
from cvdash.server import pools, service
from cvdash.server.routes import api
record, start = api.record, pools.Pool.start
service._QUICK_WORK = pools._QUICK_SECONDS = 1e9

def endless(scenario, effort):
    if 2 < scenario.loyalty < 3:
        pathlib.Path(f"started {scenario.loyalty}").touch()
        while not effort.stop[0]:
            time.sleep(0.01)
        pathlib.Path(f"stopped {scenario.loyalty}").touch()
    return record(scenario, effort)

def noted(pool, work):
    pool._longest_wait, future = 3600, start(pool, work)
    loyalty = service.request.get_json(force=True).get("loyalty")
    pathlib.Path(f"accepted {loyalty}").touch()
    future.add_done_callback(lambda _: pathlib.Path(f"done {loyalty}").touch())
    return future

api.record, pools.Pool.start = endless, noted
"""
HEAD = "POST /api/v1/run HTTP/1.1\r\nHost: x\r\nContent-Length: {}\r\n\r\n"
STALLS = {
    "before its first byte": b"",
    "in the headers": b"POST /api/v1/run HTTP/1.1\r\nHos",
    "in the body": HEAD.format(10).encode() + b"{",
    "before closing": b"GET /health HTTP/1.0\r\n\r\n",
    "after a refusal": b"nonsense\r\n\r\n",
}


@pytest.fixture(scope="module", params=[PATIENT_GUNICORN, WAITRESS], ids=["gunicorn", "waitress"])
def server(request):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 1024), hard))
    with Dashboard().after(request.param + ENDLESS_RUNS) as running:
        yield running


@pytest.fixture
def connect():
    with contextlib.ExitStack() as opened:

        def connected(server, sent):
            connection = opened.enter_context(socket.create_connection(("127.0.0.1", server.port), HANG_SECONDS))
            connection.sendall(sent)
            return connection

        yield connected


def serves(server):
    return requests.post(f"{server.url}/api/v1/run", json={}, timeout=HANG_SECONDS).ok


@pytest.mark.parametrize("where", STALLS)
def test_clients_that_stall_hold_up_no_one(server, connect, where):
    stalled = [connect(server, STALLS[where]) for _ in range(250)]
    if where in ("before closing", "after a refusal"):
        assert all(each.recv(100).startswith(b"HTTP/1.") for each in stalled)
    assert serves(server)


def test_idle_connections_lock_no_one_out(server):
    with contextlib.ExitStack() as opened:
        # A hundred browsers.
        for _ in range(600):
            connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=HANG_SECONDS)
            opened.enter_context(contextlib.closing(connection)).request("GET", "/health")
            assert json.load(connection.getresponse())["status"] == "ok"
        assert serves(server)


def test_work_that_nobody_waits_for_is_dropped_from_the_queue_or_stopped(server, connect):
    def ask(loyalty, until):
        body = json.dumps({"loyalty": loyalty})
        connection = connect(server, (HEAD.format(len(body)) + body).encode())
        once((server.folder / f"{until} {loyalty}").exists)
        return connection

    running, queued = [ask(2.1, "started"), ask(2.2, "started")], ask(2.3, "accepted")
    queued.close()
    once((server.folder / "done 2.3").exists)
    assert not list(server.folder.glob("stopped *"))
    for connection in running:
        connection.close()
    once(lambda: len(list(server.folder.glob("stopped *"))) == 2)
    assert serves(server)
    assert not (server.folder / "started 2.3").exists()
    assert "Traceback" not in server.log.read_text()


def test_a_client_that_stalls_loses_its_thread(connect):
    with Dashboard().after("from cvdash.server import gunicorn_setup as w; w._STALL_SECONDS = 1") as server:
        in_headers, in_body = (connect(server, STALLS[where]) for where in ("in the headers", "in the body"))
        assert in_body.recv(100).startswith(b"HTTP/1.1 400")
        assert in_headers.recv(100) == b""
        assert "Traceback" not in server.log.read_text()


def test_a_worker_with_more_than_its_share_gives_connections_up_even_to_one_that_replaced_another():
    def is_kept(browser):
        return browser.get(f"{server.url}/health", timeout=HANG_SECONDS).headers["Connection"] != "close"

    def kept_of(count):
        return sum(is_kept(opened.enter_context(requests.Session())) for _ in range(count))

    with Dashboard(workers=2) as server, contextlib.ExitStack() as opened:
        first, second = once(lambda: len(workers := server.workers()) == 2 and workers)
        second.kill()
        (third,) = once(lambda: set(server.workers()) - {first, second})
        third.suspend()
        assert 1 <= kept_of(30) <= 6
        first.suspend()
        third.resume()
        assert kept_of(6) == 6
        first.resume()


def test_connections_that_were_reset_before_they_were_accepted_harm_no_worker(dashboard):
    (worker,) = dashboard.workers()
    worker.suspend()
    try:
        for _ in range(5):
            with socket.create_connection(("127.0.0.1", dashboard.port)) as connection:
                connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    finally:
        worker.resume()
    assert serves(dashboard)
    assert dashboard.workers() == [worker]
