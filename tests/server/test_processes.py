"""Starting, stopping and losing servers."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from servers import ROOT, Dashboard

from cvdash.scenario import InputError
from cvdash.server.settings import Settings

# Seconds of work, and a tenth of that.
LONG, BRIEF = ({"particles": 20_000, "duration": duration} for duration in (4000, 400))


def run(server, body):
    return requests.post(f"{server.url}/api/v1/run", json=body, timeout=60)


def when_computing(server):
    """The worker, once it has spent a little time on the request that is on its way."""
    (worker,) = server.workers()
    start, deadline = worker.cpu_times().user, time.monotonic() + 30
    while worker.cpu_times().user < start + 0.03:
        assert time.monotonic() < deadline
        time.sleep(0.005)
    return worker


def test_a_worker_killed_in_mid_request_is_replaced_and_sigterm_lets_a_request_finish():
    with Dashboard() as server, ThreadPoolExecutor(1) as pool:
        lost = pool.submit(run, server, LONG)
        when_computing(server).kill()
        with pytest.raises(requests.ConnectionError):
            lost.result()
        assert run(server, {}).json()["final"]["winner"] == 0

        last = pool.submit(run, server, BRIEF)
        worker = when_computing(server)
        server.process.terminate()
        assert last.result().json()["final"]["time"] == BRIEF["duration"]
        assert server.process.wait(30) == 0
        assert not worker.is_running()
        assert "Traceback" not in server.log.read_text()


def test_python_app_py_serves_and_ctrl_c_stops_it():
    server = Dashboard()
    server.command = [sys.executable, str(ROOT / "app.py"), *server.flags]
    with server:
        assert run(server, {}).ok
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(30) == 0
        log = server.log.read_text()
    assert log.index("Compiling") < log.index(f"Serving at {server.url}/")
    assert "Traceback" not in log


def test_plain_gunicorn_compiles_once_and_serves_past_idle_clients():
    server = Dashboard()
    server.environment["CVDASH_WORKERS"] = "2"
    gunicorn = f'cd "{ROOT}" && exec "{sys.executable}" -m gunicorn app:server --bind 127.0.0.1:{server.port}'
    server.command = ["sh", "-c", gunicorn]
    with server:
        assert requests.get(f"{server.url}/?{'x' * 20_000}", timeout=30).ok
        with contextlib.ExitStack() as idle:
            # More connections than workers, each of which would keep one of gunicorn's default kind to itself.
            for _ in range(4):
                idle.enter_context(socket.create_connection(("127.0.0.1", server.port))).sendall(b"GET /")
            assert requests.post(f"{server.url}/api/v1/run", json={}, timeout=15).ok
        assert server.log.read_text().count("Compiling") == 1


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux passes a listener's time-outs on to its connections.")
def test_a_client_that_stalls_loses_its_thread():
    server = Dashboard()
    hasty = "from cvdash.server import gunicorn_setup as g; g._STALL_SECONDS = 1; from cvdash.cli import main; main()"
    server.command = [sys.executable, "-c", hasty, *server.flags]
    with server, socket.create_connection(("127.0.0.1", server.port), timeout=30) as stalled:
        stalled.sendall(b"POST /api/v1/run HTTP/1.1\r\nHost: x\r\nContent-Length: 10\r\n\r\n{")
        assert stalled.recv(100).startswith(b"HTTP/1.1 400")


def refused_start(*flags, **variables):
    command = [sys.executable, "-m", "cvdash", "serve", "--no-browser", *flags]
    ended = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    (line,) = ended.stderr.splitlines()
    return line


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"port {port}: Address already in use. Try another --port." in refused_start(PORT=port)


def test_a_bad_setting():
    assert "CVDASH_CACHE_MB is 'lots'" in refused_start(CVDASH_CACHE_MB="lots")


def test_a_flag_beats_our_variable_which_beats_the_platforms(monkeypatch):
    monkeypatch.setenv("PORT", "1")
    assert Settings.from_environment({"port": None}).port == 1
    monkeypatch.setenv("CVDASH_PORT", "2")
    assert (Settings.from_environment().port, Settings.from_environment({"port": 3}).port) == (2, 3)


@pytest.mark.parametrize("url", ["http://:hunter2@localhost", "redis://:hunter2@localhost:port"])
def test_a_bad_redis_address_is_named_without_its_password(monkeypatch, url):
    monkeypatch.setenv("CVDASH_REDIS_URL", url)
    with pytest.raises(InputError, match="CVDASH_REDIS_URL") as raised:
        Settings.from_environment()
    assert "hunter2" not in str(raised.value)


def test_the_manual_gives_every_setting_with_its_default():
    listed = dict(re.findall(r"^\| `CVDASH_(\w+)` \| (.*?) \|", (ROOT / "docs" / "deployment.md").read_text(), re.M))
    usual = {name.upper(): f"`{value}`" if value else "none" for name, value in Settings()}
    assert listed == usual | {"WORKERS": "one a core, up to 4"}
