"""A class on one server: Locust and two workers share this machine, on loopback. Every run is bounded in time.

python -m benchmarks.load [sliders opening maps bystander overload] [--seconds 30]
"""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import gevent
from gevent.pool import Group
from locust.env import Environment

from benchmarks.crowd.users import SECONDS_A_CHANGE, Browser, Log, Mapper, Newcomer, Sample, Slider
from benchmarks.report import row
from tests.servers import ROOT, Dashboard

CLASS, NEWCOMERS, MAPPERS, WORKERS = 200, 30, 5, 2
_DRAGGING, _RECOVERY_SECONDS = 0.05, 10


@contextmanager
def present(kind: type[Browser], count: int, server: Dashboard, log: Log, **attributes: Any) -> Iterator[Group]:
    """For the length of the block, `count` more users are at work."""
    here = type(kind.__name__, (kind,), {"host": server.url, "log": log, **attributes})
    environment, group = Environment(catch_exceptions=False), Group()
    for _ in range(count):
        here(environment).start(group)
    try:
        yield group
    finally:
        group.kill()


def watch(log: Log, seconds: float) -> Callable[[str], list[Sample]]:
    """Waits, and gives the samples of a name that ended meanwhile."""
    first = len(log.samples)
    gevent.sleep(seconds)
    ended = log.samples[first:]
    return lambda name: [sample for sample in ended if name in (sample.name, "")]


def percentile(samples: Sequence[Sample], percent: int = 95) -> float:
    times = [sample.milliseconds for sample in samples]
    return statistics.quantiles(times, n=100, method="inclusive")[percent - 1] if len(times) > 1 else math.inf


def count(samples: Sequence[Sample], *, but: Sequence[int]) -> int:
    return sum(sample.status not in but for sample in samples)


def cpu_seconds(server: Dashboard) -> float:
    return float(sum(sum(worker.cpu_times()[:2]) for worker in server.workers()))


def alone(server: Dashboard, seconds: float) -> None:
    log = Log()
    with present(Slider, 1, server, log, seconds_a_change=_DRAGGING):
        row("Baseline: one user alone, p95 of a slider change", percentile(watch(log, seconds / 10)("change")), "ms")


def a_class(server: Dashboard, seconds: float, mappers: int, most: float) -> None:
    alone(server, seconds)
    log = Log()
    with present(Slider, CLASS, server, log), present(Mapper, mappers, server, log):
        gevent.sleep(SECONDS_A_CHANGE)
        cpu, own = cpu_seconds(server), time.process_time()
        seen = watch(log, seconds)
        cpu, own = cpu_seconds(server) - cpu, time.process_time() - own
    company = f", while {mappers} compute maps" if mappers else ""
    row(
        f"{CLASS} users, a change every {SECONDS_A_CHANGE} s{company}: p95", percentile(seen("change")), "ms", most=most
    )
    row("  median", percentile(seen("change"), 50), "ms")
    row(
        "  errors, 503 included",
        count([each for each in log.samples if each.name != "change"], but=(200, 204)),
        "",
        most=0,
    )
    row("  changes answered", len(seen("change")) / seconds, "a second", least=0.95 * CLASS / SECONDS_A_CHANGE)
    row("  strips drawn, with the time left over", count(seen("/ui/strip"), but=(204,)) / seconds, "a second")
    if mappers:
        row("  map cells computed", len(seen("cell")) / seconds, "a second")
    row("  cores used by the server", cpu / seconds, "")
    row("  cores used by Locust", own / seconds, "")


def sliders(server: Dashboard, seconds: float) -> None:
    a_class(server, seconds, 0, most=300)


def maps(server: Dashboard, seconds: float) -> None:
    a_class(server, seconds, MAPPERS, most=500)


def bystander(server: Dashboard, seconds: float) -> None:
    alone(server, seconds)
    log = Log()
    with present(Mapper, 1, server, log), present(Slider, 1, server, log, seconds_a_change=_DRAGGING):
        gevent.sleep(SECONDS_A_CHANGE)
        seen = watch(log, seconds / 3)
    row("One user's slider while another's map computes: p95", percentile(seen("change")), "ms", most=250)
    row("  slowest", max(sample.milliseconds for sample in seen("change")), "ms", most=250)
    row("  map cells computed", len(seen("cell")) / (seconds / 3), "a second")


def opening(server: Dashboard, seconds: float) -> None:
    recorder = [sys.executable, "-m", "benchmarks.crowd.recording", server.url]
    waves = json.loads(subprocess.check_output(recorder, cwd=ROOT))

    def open_page(users: int, mappers: int = 0) -> tuple[float, int]:
        # A new server's cache is empty too.
        server.stop()
        server.start()
        log = Log()
        with present(Mapper, mappers, server, Log()):
            gevent.sleep(1)
            began = time.monotonic()
            with present(Newcomer, users, server, log, waves=waves) as group:
                group.join(2 * seconds)
        finished = sum(sample.name == "page" for sample in log.samples) == users
        return time.monotonic() - began if finished else math.inf, count(log.samples, but=(200, 204))

    row(f"Baseline: one user opens the page ({sum(map(len, waves))} requests)", open_page(1)[0], "s")
    for mappers, company in ((0, ""), (MAPPERS, f", while {MAPPERS} compute maps")):
        took, errors = open_page(NEWCOMERS, mappers)
        row(f"{NEWCOMERS} users open it at once{company}: all served", took, "s", most=3)
        row("  errors, 503 included", errors, "", most=0)


def overload(server: Dashboard, seconds: float) -> None:
    log = Log()
    with present(Slider, CLASS, server, log):
        gevent.sleep(SECONDS_A_CHANGE)
        row(f"Baseline: {CLASS} users, p95", percentile(watch(log, seconds / 4)("change")), "ms")
        with present(Slider, 9 * CLASS, server, log), present(Mapper, 10 * MAPPERS, server, log):
            seen = watch(log, seconds * 2 / 3)
        left, workers = time.monotonic(), server.workers()
        gevent.sleep(_RECOVERY_SECONDS)
        after = watch(log, seconds / 4)
    views = seen("/ui/view")
    served, shed = ([sample for sample in views if sample.status == status] for status in (200, 503))
    row(f"{10 * CLASS:,} users and {10 * MAPPERS} maps: changes shed with 503", 100 * len(shed) / len(views), "%")
    row("  503s without Retry-After", sum(not sample.retry_after for sample in shed), "", most=0)
    row("  other errors", count(log.samples, but=(200, 204, 503)), "", most=0)
    row("  changes still answered", len(served) / (seconds * 2 / 3), "a second")
    row("  p95 of an answer", percentile(served), "ms")
    row("  p95 of a 503", percentile(shed), "ms")
    row("  memory of the larger worker", max(worker.memory_info().rss for worker in workers) / 1e6, "MB", most=400)
    last_shed = max((sample.began for sample in log.samples if sample.status == 503), default=left)
    row(f"Back to {CLASS} users: the last 503 comes after", max(last_shed - left, 0), "s")
    recovered = [sample for sample in after("change") if sample.began > left + _RECOVERY_SECONDS]
    row(f"  p95, {_RECOVERY_SECONDS} s after the crowd has left", percentile(recovered), "ms", most=300)


def main() -> None:
    runs = {run.__name__: run for run in (sliders, opening, maps, bystander, overload)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="|".join(runs))
    parser.add_argument("--seconds", type=int, default=30, choices=range(5, 601), metavar="5..600")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(runs):
        parser.error(f"there is no run called {unknown.pop()}")
    most_files = min(resource.getrlimit(resource.RLIMIT_NOFILE)[1] % 2**63, 10_000)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    for name in arguments.names or runs:
        with Dashboard(WORKERS) as server:
            runs[name](server, arguments.seconds)


if __name__ == "__main__":
    main()
