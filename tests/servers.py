"""Real servers on loopback, for tests and benchmarks. Each is ended by its own process id."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self, TypeVar

import psutil

ROOT = Path(__file__).parents[1]
_START_SECONDS = 300
HANG_SECONDS = 120
"""What takes this long is taken to hang. No test may depend on anything being quicker."""

tools_allowed = True
"""False during a test that is meant to need only Python."""

_Found = TypeVar("_Found")


def once(condition: Callable[[], _Found]) -> _Found:
    """Waits for what another process is bound to do. `condition` may only look, and must stay true once it is."""
    deadline = time.monotonic() + HANG_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.01)
    return found


def has_ended(process: psutil.Process) -> bool:
    """Its files are closed only when the last of its threads has ended."""
    try:
        return bool(process.status() == psutil.STATUS_ZOMBIE and process.num_threads() <= 1)
    except psutil.NoSuchProcess:
        return True


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def program(name: str) -> str:
    assert tools_allowed, f"A test that uses {name} must get it from a fixture of tests/conftest.py."
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if found is None:
        raise RuntimeError(f"{name} is not installed. `make tools` installs it.")
    return found


class Server:
    """It runs in an empty folder of its own, and can be stopped and started again on the same port."""

    def __init__(self) -> None:
        self.port = free_port()
        self._folder = tempfile.TemporaryDirectory()
        self.folder = Path(self._folder.name)
        self.log = self.folder / "server.log"
        self.command: Sequence[str] = ()
        self.environment = dict(os.environ) | {"CVDASH_DATA_DIR": str(self.folder / "data")}

    def _probe(self) -> None:
        socket.create_connection(("127.0.0.1", self.port), timeout=1).close()

    def start(self) -> Self:
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, cwd=self.folder, env=self.environment, stdout=log, stderr=log, start_new_session=True
            )
        deadline = time.monotonic() + _START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError):
                self._probe()
                return self
            time.sleep(0.05)
        self.stop()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def stop(self) -> None:
        if self.process.poll() is None:
            # They hold the port for a moment longer than their parent.
            workers = psutil.Process(self.process.pid).children()
            os.killpg(self.process.pid, signal.SIGKILL)
            once(lambda: all(map(has_ended, workers)))
        self.process.wait()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._folder.cleanup()


class Dashboard(Server):
    """`cvdash serve`, with settings given by their lower-case names."""

    def __init__(self, workers: int = 1, **settings: object) -> None:
        super().__init__()
        self.url = f"http://127.0.0.1:{self.port}{settings.get('path_prefix', '')}"
        self.flags = ["--port", str(self.port), "--workers", str(workers), "--no-browser"]
        self.command = [sys.executable, "-m", "cvdash", "serve", *self.flags]
        self.environment |= {f"CVDASH_{name.upper()}": str(value) for name, value in settings.items()}

    def _probe(self) -> None:
        urllib.request.urlopen(f"{self.url}/healthz", timeout=1).close()

    def after(self, code: str) -> Self:
        """Has the server run this Python first, as to set a constant or to make a request wait for the test."""
        self.command = [sys.executable, "-c", f"{code}\nfrom cvdash.cli import main\nmain()", *self.flags]
        return self

    def workers(self) -> list[psutil.Process]:
        return list(psutil.Process(self.process.pid).children())


class DashApp(Server):
    """A script that ends in `app.run()`."""

    def __init__(self, command: Sequence[object], **variables: str) -> None:
        super().__init__()
        self.url = f"http://127.0.0.1:{self.port}"
        self.command = list(map(str, command))
        self.environment |= {"HOST": "127.0.0.1", "PORT": str(self.port), **variables}


class Redis(Server):
    def __init__(self) -> None:
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]


class Nginx(Server):
    """deploy/nginx.conf, with loopback for its addresses, and with any other `changes` to its text."""

    def __init__(self, replicas: Sequence[Dashboard], changes: dict[str, str] | None = None) -> None:
        super().__init__()
        self.url = f"http://127.0.0.1:{self.port}"
        site = (ROOT / "deploy" / "nginx.conf").read_text()
        upstream = next(line for line in site.splitlines() if "server dashboard:8050" in line)
        local = {
            upstream: "".join(upstream.replace("dashboard:8050", f"127.0.0.1:{each.port}") for each in replicas),
            "listen 8080;": f"listen 127.0.0.1:{self.port};",
        }
        for old, new in (local | (changes or {})).items():
            assert old in site
            site = site.replace(old, new)
        # Started by root, its workers run as nobody.
        self.folder.chmod(0o755)
        scratch = "".join(f"{use}_temp_path {use};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        config = self.folder / "nginx.conf"
        config.write_text(f"daemon off; pid nginx.pid; error_log stderr warn; events {{}} http {{ {scratch}\n{site} }}")
        self.command = [program("nginx"), "-p", str(self.folder), "-c", str(config), "-e", "stderr"]
