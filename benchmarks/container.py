"""Runs the image that `make container` builds, with buildah: as its own user, read-only, and on loopback.

It fails if the image does not work, and prints how soon it is ready.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import psutil
import requests

from benchmarks.report import row
from tests.replies import fetch_everything
from tests.servers import Dashboard

IMAGE = "localhost/cvdash"
_NOT_THE_IMAGES = ("data", "dev", "proc", "sys", "run", "tmp")
_TIMED_RUN = (
    "import timeit, cvdash; run = lambda: cvdash.simulate(cvdash.Scenario()); "
    "print(1000 * min(timeit.repeat(run, number=1, repeat=200)))"
)


def output(*command: str) -> str:
    return subprocess.check_output(command, text=True).strip()


class Container:
    def __init__(self, name: str) -> None:
        self.name, self.root = name, Path(output("buildah", "mount", name))
        self.config: dict[str, Any] = json.loads(output("buildah", "inspect", name))["Docker"]["config"]
        # buildah mounts these, and cannot make a place for them once /etc is read-only.
        for file in ("hosts", "hostname", "resolv.conf"):
            (self.root / "etc" / file).touch()

    def command(self, words: list[str], **variables: object) -> list[str]:
        """buildah has no switch for a read-only root, so each of the image's folders is mounted read-only."""
        folders = [path for path in self.root.iterdir() if path.is_dir() and not path.is_symlink()]
        mounts = [f"--volume={path}:/{path.name}:ro" for path in folders if path.name not in _NOT_THE_IMAGES]
        settings = [f"--env={name}={value}" for name, value in variables.items()]
        options = ["--isolation=chroot", "--mount=type=tmpfs,destination=/tmp", *mounts, *settings]
        return ["buildah", "run", *options, self.name, "--", *words]

    def is_healthy(self, port: int) -> bool:
        check = self.command(self.config["Healthcheck"]["Test"][1:], PORT=port)
        return subprocess.run(check, capture_output=True).returncode == 0


@contextmanager
def container() -> Iterator[Container]:
    name = output("buildah", "from", "--pull-never", IMAGE)
    try:
        yield Container(name)
    finally:
        output("buildah", "rm", name)


def seconds_to_start(server: Dashboard) -> float:
    began = time.monotonic()
    server.start()
    assert requests.post(f"{server.url}/api/v1/run", json={}, timeout=60).json()["final"]["winner"] == 0
    return time.monotonic() - began


def serve(box: Container, level: str) -> None:
    server = Dashboard()
    words = box.config["Entrypoint"] + box.config["Cmd"]
    server.command = box.command(words, PORT=server.port, CVDASH_HOST="127.0.0.1", NUMBA_CPU_NAME=level)
    try:
        row(f"Ready, with the kernels for {level or 'this CPU'}", seconds_to_start(server), "s", most=5)
        family = psutil.Process(server.process.pid).children(recursive=True)
        master = next(process for process in family if process.name() == "cvdash")
        assert master.uids().effective != 0
        assert box.is_healthy(server.port)
        fetch_everything(server.url)
        code = requests.post(f"{server.url}/api/v1/rooms", timeout=60).json()["code"]
        requests.post(f"{server.url}/api/v1/rooms/{code}/members", timeout=60).raise_for_status()
        began = time.monotonic()
        master.terminate()
        assert server.process.wait(10) == 0, server.log.read_text()
        row("  stopped by SIGTERM, with status 0", time.monotonic() - began, "s", most=10)
        assert "Traceback" not in server.log.read_text(), server.log.read_text()
        assert not box.is_healthy(server.port)
    finally:
        server.stop()
    timed = box.command([*box.config["Entrypoint"][:-1], "python", "-c", _TIMED_RUN], NUMBA_CPU_NAME=level)
    row("  the default run, at best", float(output(*timed)), "ms")


def main() -> None:
    outside = Dashboard(workers=2)
    try:
        row("Baseline: ready, outside a container", seconds_to_start(outside), "s")
    finally:
        outside.stop()
    row("  the default run, at best, compiled for this very CPU", float(output(sys.executable, "-c", _TIMED_RUN)), "ms")
    with container() as box:
        written = subprocess.run(box.command(["touch", "/var/tmp/file"]), capture_output=True, text=True)
        assert "Read-only file system" in written.stderr, written.stderr
        for level in ("", "generic"):
            serve(box, level)
        row("The image, unpacked", int(output("du", "-sm", str(box.root)).split()[0]), "MB")


if __name__ == "__main__":
    main()
