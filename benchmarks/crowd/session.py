"""Putting users on a server for a while, and reading what they saw."""

import asyncio
import itertools
import math
import statistics
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, closing
from typing import Any, NamedTuple

from benchmarks.crowd.browser import Browser, Log, Sample
from tests.servers import Dashboard


class Period(NamedTuple):
    """The samples that ended in some seconds, and the processor time that was used in them."""

    samples: list[Sample]
    seconds: float
    server_seconds: float
    own_seconds: float

    def named(self, name: str, status: int | None = None) -> list[Sample]:
        return [each for each in self.samples if each.name == name and status in (None, each.status)]

    def rate(self, name: str) -> float:
        return len(self.named(name, 200)) / self.seconds

    def errors(self, *allowed: int) -> int:
        return sum(each.status not in (200, 204, *allowed) for each in self.samples if each.name.startswith("/"))


def milliseconds(samples: Sequence[Sample], percent: int = 95) -> float:
    """A percentile of how long they took; at 100, the slowest."""
    times = [1000 * (each.ended - each.began) for each in samples]
    if len(times) < 2 or percent == 100:
        return max(times, default=math.inf)
    return statistics.quantiles(times, n=100, method="inclusive")[percent - 1]


class Session:
    """Users are seeded in order, so that each server that is measured gets the same requests."""

    def __init__(self, server: Dashboard) -> None:
        self.server, self.log, self._seeds = server, Log(), itertools.count()

    @asynccontextmanager
    async def users(
        self, count: int, behaviour: Callable[..., Awaitable[None]], **how: Any
    ) -> AsyncIterator[list["asyncio.Task[None]"]]:
        """For the length of the block, `count` more users are at work."""

        async def user(seed: int) -> None:
            with closing(Browser(self.server.port, self.log, seed)) as browser:
                await behaviour(browser, **how)

        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(user(next(self._seeds))) for _ in range(count)]
            yield tasks
            for task in tasks:
                task.cancel()

    def server_seconds(self) -> float:
        return float(sum(sum(worker.cpu_times()[:2]) for worker in self.server.workers()))

    async def watch(self, seconds: float) -> Period:
        first, server, own = len(self.log.samples), self.server_seconds(), time.process_time()
        began = time.monotonic()
        await asyncio.sleep(seconds)
        took = time.monotonic() - began
        return Period(self.log.samples[first:], took, self.server_seconds() - server, time.process_time() - own)
