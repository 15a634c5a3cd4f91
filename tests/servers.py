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
from collections.abc import Sequence
from pathlib import Path
from typing import Self

import psutil

ROOT = Path(__file__).parents[1]
_START_SECONDS = 300


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def _program(name: str) -> str:
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if found is None:
        raise RuntimeError(f"{name} is not installed. `make test` installs it.")
    return found


class _Server:
    """It runs in an empty folder of its own, and can be stopped and started again on the same port."""

    def __init__(self) -> None:
        self.port = free_port()
        self._folder = tempfile.TemporaryDirectory()
        self.folder = Path(self._folder.name)
        self.log = self.folder / "server.log"
        self.command: Sequence[str] = ()
        self.environment = dict(os.environ)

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
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        # Workers hold the port for a moment longer than their parent.
        deadline = time.monotonic() + 5
        with contextlib.suppress(OSError):
            while time.monotonic() < deadline:
                _Server._probe(self)
                time.sleep(0.02)

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._folder.cleanup()


class Dashboard(_Server):
    """`cvdash serve`, with settings given by their lower-case names."""

    def __init__(self, workers: int = 1, **settings: object) -> None:
        super().__init__()
        self.url = f"http://127.0.0.1:{self.port}{settings.get('path_prefix', '')}"
        self.flags = ["--port", str(self.port), "--workers", str(workers), "--no-browser"]
        self.command = [sys.executable, "-m", "cvdash", "serve", *self.flags]
        self.environment |= {f"CVDASH_{name.upper()}": str(value) for name, value in settings.items()}

    def _probe(self) -> None:
        urllib.request.urlopen(f"{self.url}/healthz", timeout=1).close()

    def workers(self) -> list[psutil.Process]:
        return list(psutil.Process(self.process.pid).children())


class Redis(_Server):
    def __init__(self) -> None:
        super().__init__()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.command = [_program("redis-server"), "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]


class Nginx(_Server):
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
        self.command = [_program("nginx"), "-p", str(self.folder), "-c", str(config), "-e", "stderr"]
