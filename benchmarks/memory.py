"""One worker's memory over many distinct runs, asked for as the page asks, on loopback.

python -m benchmarks.memory [--runs 50000]
"""

import argparse
import http.client
import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

from benchmarks.report import row
from tests.servers import Dashboard

_USERS, _STAGES, _HEAVY_EVERY = 8, 5, 1000
# The most frames, the finest grid and the most candidates: the largest arrays that a run can have.
_HEAVY = "duration=200&smoothing=0.005&particles=2000&candidates=8"


def ask(port: int, numbers: range) -> int:
    """The bytes received."""
    received = 0
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
        for number in numbers:
            chance = random.Random(number)
            changes = {"loyalty": chance.uniform(0.05, 3), "open_mindedness": chance.uniform(0, 1.5)}
            body = {"link": "" if (number + 1) % _HEAVY_EVERY else _HEAVY, "changes": changes}
            connection.request("POST", "/ui/view", json.dumps(body).encode(), {"Accept-Encoding": "gzip"})
            answer = connection.getresponse()
            content = answer.read()
            assert answer.status == 200, content
            received += len(content)
    return received


def megabytes(pid: int, measure: str) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{measure}:")[1].split()[0]) * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=50_000)
    stage = parser.parse_args().runs // _STAGES
    with Dashboard() as server, ThreadPoolExecutor(_USERS) as users:
        (worker,) = server.workers()
        ask(server.port, range(-2, -1))
        row("Baseline: a worker's resident memory after one run", megabytes(worker.pid, "VmRSS"), "MB")
        began, received = time.monotonic(), 0
        for first in range(0, _STAGES * stage, stage):
            shares = [range(first + user, first + stage, _USERS) for user in range(_USERS)]
            received += sum(users.map(partial(ask, server.port), shares))
            row(f"  after {first + stage:,} distinct runs", megabytes(worker.pid, "VmRSS"), "MB", most=400)
        assert server.workers() == [worker], "it must be the same worker throughout"
        row("  at its peak", megabytes(worker.pid, "VmHWM"), "MB", most=400)
        row("Baseline: what a cache with no bound would hold", received / 1e6, "MB")
        row("Runs a second, by this one worker", _STAGES * stage / (time.monotonic() - began), "")
        row("Its processor time for each", 1000 * sum(worker.cpu_times()[:2]) / (_STAGES * stage), "ms")


if __name__ == "__main__":
    main()
