"""Starting with nothing compiled, beside the released commit."""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial

import requests

from benchmarks import released
from benchmarks.report import row
from tests.servers import Dashboard


def seconds_of_command(environment: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = [sys.executable, "-m", "cvdash", "run"]
        subprocess.run(
            command, cwd=folder, env=environment | {"CVDASH_KERNEL_DIR": folder}, capture_output=True, check=True
        )
        return time.perf_counter() - start


def main() -> None:
    row(f"Baseline: `cvdash run` at commit {released.COMMIT}", seconds_of_command(released.environment()), "s")
    row("`cvdash run`", seconds_of_command(dict(os.environ)), "s", most=5)
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with Dashboard(workers=2, kernel_dir=folder) as server:
            view = partial(requests.post, f"{server.url}/ui/view")
            view(json={"link": ""}).raise_for_status()
            row("The server's first run", (changed := time.perf_counter()) - start, "s", most=8)
            view(json={"link": "loyalty=1.11"}).raise_for_status()
            row("A change meanwhile", time.perf_counter() - changed, "s", most=1.5)
            for what, key, wanted, most in (
                ("The paper's model", "compiled", True, 90),
                ("Everything", "compiling", False, None),
            ):
                while requests.get(f"{server.url}/health").json()[key] != wanted:
                    time.sleep(0.5)
                row(f"{what} is compiled after", time.perf_counter() - start, "s", most=most)


if __name__ == "__main__":
    main()
