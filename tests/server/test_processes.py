"""Starting, stopping and losing servers."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from servers import HANG_SECONDS, ROOT, Dashboard, has_ended, once

from cvdash.analysis.workers import cores

pytestmark = pytest.mark.slow

# A run of this loyalty waits, in mid-request, for as long as the test keeps a named pipe open.
HELD = {"loyalty": 2.5}
HOLDING = f"""
from cvdash.server import gunicorn_setup
from cvdash.server.routes import api
gunicorn_setup._SHUTDOWN_SECONDS, record = {HANG_SECONDS}, api.record

def held(scenario, effort):
    if scenario.loyalty == 2.5:
        open("pipe").read()
    return record(scenario, effort)

api.record = held
"""


def run(server, body):
    return requests.post(f"{server.url}/api/v1/run", json=body, timeout=HANG_SECONDS)


def test_a_worker_killed_in_mid_request_is_replaced_and_sigterm_lets_a_request_finish():
    with Dashboard().after(HOLDING) as server, ThreadPoolExecutor(1) as pool, requests.Session() as browser:
        os.mkfifo(pipe := server.folder / "pipe")
        lost = pool.submit(run, server, HELD)
        with pipe.open("w"):
            server.workers()[0].kill()
            with pytest.raises(requests.ConnectionError):
                lost.result()
        assert run(server, {}).json()["final"]["winner"] == 0

        def is_stopping():
            try:
                return browser.get(f"{server.url}/health", timeout=HANG_SECONDS).headers["Connection"] == "close"
            except requests.ConnectionError:
                return True

        last = pool.submit(run, server, HELD)
        with pipe.open("w"):
            (worker,) = server.workers()
            assert not is_stopping()
            server.process.terminate()
            once(is_stopping)
        assert last.result().json()["scenario"]["loyalty"] == HELD["loyalty"]
        assert server.process.wait(HANG_SECONDS) == 0
        assert not worker.is_running()
        assert "Traceback" not in server.log.read_text()


def test_closing_the_terminal_stops_the_server_and_frees_its_port():
    usual = "import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL)"
    with Dashboard().after(usual) as server:
        (worker,) = server.workers()
        os.killpg(server.process.pid, signal.SIGHUP)
        assert server.process.wait(HANG_SECONDS) == 0
        assert has_ended(worker)
        socket.create_server(("127.0.0.1", server.port)).close()


def test_under_nohup_closing_the_terminal_changes_nothing():
    server = Dashboard()
    server.command = ["nohup", *server.command]
    with server:
        (worker,) = server.workers()
        os.killpg(server.process.pid, signal.SIGHUP)
        # gunicorn takes its signals in order, and this one asks for another worker.
        server.process.send_signal(signal.SIGTTIN)
        assert worker in once(lambda: len(workers := server.workers()) == 2 and workers)
        assert run(server, {}).ok


def test_python_app_py_serves_and_ctrl_c_stops_it():
    server = Dashboard()
    server.command = [sys.executable, str(ROOT / "app.py"), *server.flags]
    with server:
        assert run(server, {}).ok
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(HANG_SECONDS) == 0
        log = server.log.read_text()
    assert f"Serving at {server.url}/" in log
    assert "Traceback" not in log


def test_plain_gunicorn_uses_compiled_code_and_serves_past_idle_clients():
    server = Dashboard()
    server.environment["CVDASH_WORKERS"] = "2"
    gunicorn = f'cd "{ROOT}" && exec "{sys.executable}" -m gunicorn app:server --bind 127.0.0.1:{server.port}'
    server.command = ["sh", "-c", gunicorn]
    with server:
        assert requests.get(f"{server.url}/?{'x' * 20_000}", timeout=HANG_SECONDS).ok
        with contextlib.ExitStack() as idle:
            # More connections than workers, each of which would keep one of gunicorn's default kind to itself.
            for _ in range(4):
                idle.enter_context(socket.create_connection(("127.0.0.1", server.port))).sendall(b"GET /")
            assert requests.post(f"{server.url}/api/v1/run", json={}, timeout=HANG_SECONDS).ok
        assert run(server, {}).json()["engine"] == "compiled"


def refused_start(*flags, **variables):
    command = [sys.executable, "-m", "cvdash", "serve", "--no-browser", *flags]
    ended = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=HANG_SECONDS)
    assert ended.returncode == 2
    (line,) = ended.stderr.splitlines()
    return line


def test_a_port_in_use():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"port {port}: Address already in use. Try another --port." in refused_start(PORT=port)


def test_a_bad_setting():
    assert "CVDASH_CACHE_MB is 'lots'" in refused_start(CVDASH_CACHE_MB="lots")


@pytest.mark.skipif(sys.platform != "linux" or cores() < 2, reason="needs Linux and two cores")
@pytest.mark.parametrize("workers", [1, 2])
def test_with_a_worker_for_each_core_each_keeps_to_its_own_except_for_long_work(workers):
    one, other, *_ = sorted(os.sched_getaffinity(0))
    with Dashboard(workers).after(f"import os; os.sched_setaffinity(0, [{one}, {other}])") as server:
        expected = [[one], [other]] if workers == 2 else [[one, other]]
        once(lambda: sorted(worker.cpu_affinity() for worker in server.workers()) == expected)
        body = {"vary": {"loyalty": [1, 2]}}
        assert requests.post(f"{server.url}/api/v1/sweep", json=body, timeout=HANG_SECONDS).status_code == 200
        assert {one, other} in [
            os.sched_getaffinity(each.id) for worker in server.workers() for each in worker.threads()
        ]
