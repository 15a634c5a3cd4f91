"""A lecture hall on one server of two workers, each run beside the released commit.

The users and the server share this machine, on loopback, and every run is bounded in time.
"""

import argparse
import asyncio
import gc
import json
import math
import os
import resource
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Awaitable, Callable
from typing import NamedTuple

from benchmarks import released
from benchmarks.crowd import users
from benchmarks.crowd.session import Period, Session, milliseconds
from benchmarks.crowd.users import SECONDS_A_CHANGE
from benchmarks.report import row
from tests.servers import ROOT, Dashboard, once

_WORKERS, _NEWCOMERS, _MAPPERS, _STALLERS = 2, 30, 5, 100
_DRAGGING = 0.05
_SETTLING_SECONDS, _RECOVERY_SECONDS = 10, 5
# A client is dropped after 30 s of silence, and closing its connection is what used to hold others up.
_STALL_SECONDS = 36
_WORSE = 1.1
_SERVERS_CORES = "cores used by the server"


class Figure(NamedTuple):
    what: str
    value: float
    unit: str = ""
    most: float | None = None
    least: float | None = None
    compared: bool = False
    """Whether it may be at most a tenth over the released commit's."""


class Trial(NamedTuple):
    session: Session
    seconds: float
    scale: float

    def some(self, count: int) -> int:
        return math.ceil(count * self.scale)


def _changes(seen: Period, count: int, most: float, *, compared: bool = False) -> list[Figure]:
    changes, wanted = seen.named("change"), len(seen.named("strip wanted"))
    return [
        Figure("p95 of a change", milliseconds(changes), "ms", most, compared=compared),
        Figure("median", milliseconds(changes, 50), "ms"),
        Figure("errors, 503 included", seen.errors(), most=0),
        Figure("changes answered", seen.rate("change"), "a second", least=0.95 * count / SECONDS_A_CHANGE),
        Figure("size of an answer", sum(each.size for each in changes) / max(len(changes), 1) / 1000, "kB"),
        Figure("strips served, of those wanted", 100 * len(seen.named("strip")) / max(wanted, 1), "%"),
        Figure("strips refused", len(seen.named("/ui/strip", 204)) / seen.seconds, "a second"),
        Figure(_SERVERS_CORES, seen.server_seconds / seen.seconds),
        Figure("cores used by the users", seen.own_seconds / seen.seconds),
    ]


def _maps(seen: Period, count: int) -> list[Figure]:
    cells: Counter[str] = Counter()
    for sample in seen.samples:
        if sample.name.startswith("cells"):
            cells[sample.name] += sample.size
    return [
        Figure("map cells computed", cells.total() / seen.seconds, "a second"),
        Figure("maps that did not advance", count - len(cells), most=0),
    ]


def _restart(server: Dashboard, code: str) -> None:
    """With some Python that is run first."""
    server.stop()
    server.after(code).start()
    once(lambda: len(server.workers()) == _WORKERS)


async def _class_of(trial: Trial, count: int, *, compared: bool = False) -> list[Figure]:
    async with trial.session.users(count, users.slider):
        await asyncio.sleep(2 * SECONDS_A_CHANGE)
        return _changes(await trial.session.watch(trial.seconds), count, 300, compared=compared)


async def sliders(trial: Trial) -> list[Figure]:
    """200 users, who each move a slider every 2 s"""
    return await _class_of(trial, trial.some(200), compared=True)


async def hall(trial: Trial) -> list[Figure]:
    """400 users, who each move a slider every 2 s"""
    return await _class_of(trial, trial.some(400))


async def one_core(trial: Trial) -> list[Figure]:
    """200 users, with the server held to one core"""
    _restart(trial.session.server, f"import os; os.sched_setaffinity(0, [{min(os.sched_getaffinity(0))}])")
    figures = await _class_of(trial, trial.some(200))
    return [each._replace(most=1.02) if each.what == _SERVERS_CORES else each for each in figures]


async def maps(trial: Trial) -> list[Figure]:
    """400 users, 40 of them in the plane, and five more on maps"""
    session, in_plane = trial.session, trial.some(40)
    on_line = trial.some(400) - in_plane
    async with (
        session.users(on_line, users.slider),
        session.users(in_plane, users.slider, dimensions=2),
        session.users(_MAPPERS, users.mapper),
    ):
        await asyncio.sleep(2 * SECONDS_A_CHANGE)
        seen = await session.watch(trial.seconds)
    plane = Figure("p95 of a change in the plane", milliseconds(seen.named("change in the plane")), "ms", 2000)
    return [*_changes(seen, on_line, 500), *_maps(seen, _MAPPERS), plane]


async def overrun(trial: Trial) -> list[Figure]:
    """200 users, beside 45 whose long runs are all taken for quick ones"""
    session, count = trial.session, trial.some(200)
    # However good the estimates become, this shows what happens where they miss.
    _restart(session.server, "from cvdash.server import service; service._QUICK_WORK = float('inf')")
    async with session.users(count, users.slider), session.users(trial.some(45), users.noisy):
        await asyncio.sleep(3 * SECONDS_A_CHANGE)
        seen = await session.watch(trial.seconds)
    return [
        Figure("p95 of the others' changes", milliseconds(seen.named("change")), "ms", 300),
        Figure("their changes answered", seen.rate("change"), "a second", least=0.95 * count / SECONDS_A_CHANGE),
        Figure("long runs answered", seen.rate("noisy change"), "a second", least=0.1),
    ]


async def bystander(trial: Trial) -> list[Figure]:
    """One user drags a slider, while others ask for heavy work"""
    session, figures = trial.session, []

    def large_run(value: float) -> object:
        return {"link": f"dimensions=2&particles=6400&open_mindedness={value}"}

    def sweep(value: float) -> object:
        return {"scenario": {"loyalty": value}, "vary": {"open_mindedness": [step / 200 for step in range(200)]}}

    company = {
        "alone": session.users(0, users.mapper),
        "beside a map": session.users(1, users.mapper),
        "beside four large runs in the plane": session.users(4, users.repeater, path="/ui/view", body=large_run),
        "beside four sweeps": session.users(4, users.repeater, path="/api/v1/sweep", body=sweep),
    }
    async with session.users(1, users.slider, period=_DRAGGING):
        for words, others in company.items():
            async with others:
                seen = await session.watch(trial.seconds / 4)
            figures.append(Figure(f"p95 {words}", milliseconds(seen.named("change")), "ms", 250))
            figures.append(Figure(f"errors {words}", seen.errors(), most=0))
    return figures


def _first_visit(server: Dashboard) -> users.Waves:
    recorder = [sys.executable, "-m", "benchmarks.crowd.recording", server.url]
    waves: users.Waves = json.loads(subprocess.check_output(recorder, cwd=ROOT, timeout=120))
    return waves


async def opening(trial: Trial) -> list[Figure]:
    """30 newcomers open the page at once, on a server that has just started"""
    session, waves = trial.session, _first_visit(trial.session.server)
    figures = [Figure("requests of a first visit", sum(map(len, waves)))]
    for mappers, company in ((0, ""), (_MAPPERS, ", beside five maps")):
        session.server.stop()
        session.server.start()
        once(lambda: len(session.server.workers()) == _WORKERS)
        async with session.users(mappers, users.mapper):
            await asyncio.sleep(1)
            began, first = time.monotonic(), len(session.log.samples)
            async with session.users(_NEWCOMERS, users.newcomer, waves=waves) as newcomers:
                _, unfinished = await asyncio.wait(newcomers, timeout=2 * trial.seconds)
            took = math.inf if unfinished else time.monotonic() - began
        seen = Period(session.log.samples[first:], took, 0, 0)
        if not mappers:
            received = sum(each.size for each in seen.samples) / _NEWCOMERS / 1000
            figures.append(Figure("bytes of a first visit", received, "kB", compared=True))
        figures.append(Figure(f"all served{company}", took, "s", 3, compared=not mappers))
        figures.append(Figure(f"errors{company}", seen.errors(), most=0))
    return figures


async def stalled(trial: Trial) -> list[Figure]:
    """20 users, beside 100 clients that stall or trickle"""
    session = trial.session
    plotly = next(path for wave in _first_visit(session.server) for path, _ in wave if "plotly" in path)
    async with session.users(20, users.slider), session.users(_STALLERS, users.staller, large_file=plotly):
        seen = await session.watch(_STALL_SECONDS * min(trial.seconds / _USUAL_SECONDS, 1))
    # A change that is still held up at the end is in no sample, and shows in the rate.
    expected = 0.9 * 20 / SECONDS_A_CHANGE
    return [
        Figure("slowest change", milliseconds(seen.named("change"), 100), "ms", 500),
        Figure("changes answered", seen.rate("change"), "a second", least=expected),
        Figure("errors, 503 included", seen.errors(), most=0),
    ]


async def overload(trial: Trial) -> list[Figure]:
    """4,000 users who obey Retry-After, once the first 10 s are past"""
    session = trial.session
    async with session.users(16, users.slider, period=0, strips=False):
        await asyncio.sleep(1)
        peak = await session.watch(trial.seconds / 3)
    async with session.users(trial.some(4000), users.slider):
        await asyncio.sleep(_SETTLING_SECONDS)
        seen = await session.watch(trial.seconds)
        memory = max(worker.memory_info().rss for worker in session.server.workers())
    async with session.users(trial.some(200), users.slider):
        await asyncio.sleep(_RECOVERY_SECONDS)
        after = await session.watch(trial.seconds / 3)
    refused = seen.named("/ui/view", 503)
    return [
        Figure("the peak: 16 users who never pause", peak.rate("change"), "a second"),
        Figure(
            "processor time for each of those changes", 1000 * peak.server_seconds / len(peak.named("change")), "ms"
        ),
        Figure("changes answered, of the peak", 100 * seen.rate("change") / peak.rate("change"), "%", least=80),
        Figure("p95 of an answer", milliseconds(seen.named("/ui/view", 200)), "ms"),
        Figure("503s", len(refused) / seen.seconds, "a second"),
        Figure("p95 of a 503", milliseconds(refused) if refused else 0, "ms", 500),
        Figure(
            "503s with no Retry-After, or over 30 s", sum(not 0 < each.retry_after <= 30 for each in refused), most=0
        ),
        Figure("other errors", seen.errors(503), most=0),
        Figure("memory of the larger worker", memory / 1e6, "MB", 400),
        Figure("200 users, 5 s after the crowd left: p95", milliseconds(after.named("change")), "ms", 300),
        Figure("and their errors, 503 included", after.errors(), most=0),
    ]


Run = Callable[[Trial], Awaitable[list[Figure]]]
_RUNS: dict[str, Run] = {
    run.__name__: run for run in (sliders, hall, one_core, maps, overrun, bystander, opening, stalled, overload)
}
_USUAL_SECONDS = 15


async def _measure(run: Run, arguments: argparse.Namespace, *, is_released: bool) -> list[Figure]:
    with (released.ReleasedDashboard if is_released else Dashboard)(_WORKERS) as server:
        once(lambda: len(server.workers()) == _WORKERS)
        return await run(Trial(Session(server), arguments.seconds, arguments.scale))


def _report(figures: list[Figure], baseline: list[Figure]) -> None:
    before = {figure.what: figure.value for figure in baseline}
    for what, value, unit, most, least, compared in figures:
        row(f"  {what}", value, unit, most=most, least=least)
        if what in before:
            row(f"      at {released.COMMIT}", before[what], unit)
            if compared:
                row("      ratio", value / before[what], "", most=_WORSE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="|".join(_RUNS))
    parser.add_argument("--seconds", type=int, default=_USUAL_SECONDS, choices=range(2, 601), metavar="2..600")
    parser.add_argument("--scale", type=float, default=1, help="this share of the users, for a trial; at most 2")
    parser.add_argument("--alone", action="store_true", help="without the released commit")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(_RUNS):
        parser.error(f"there is no run called {unknown.pop()}")
    if not 0 < arguments.scale <= 2:
        parser.error("--scale must be over 0, up to 2")
    most_files = min(resource.getrlimit(resource.RLIMIT_NOFILE)[1] % 2**63, 20_000)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    for name in arguments.names or _RUNS:
        print(f"{name}: {_RUNS[name].__doc__}", flush=True)
        # A collection among thousands of users would pass for a slow answer.
        gc.collect()
        gc.disable()
        baseline = [] if arguments.alone else asyncio.run(_measure(_RUNS[name], arguments, is_released=True))
        _report(asyncio.run(_measure(_RUNS[name], arguments, is_released=False)), baseline)


if __name__ == "__main__":
    main()
