"""What each kind of user sends, and when. The timings mirror net.js, live.js, explore/strip.js and map/outcomes.js."""

import gzip
import itertools
import json
import random
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import gevent
from gevent.pool import Group
from locust import FastHttpUser, task
from locust.exception import StopUser

from cvdash.scenario.catalogue import field_at
from cvdash.scenario.links import query_of
from cvdash.scenario.specs import Number

SLIDERS = (
    "loyalty",
    "open_mindedness",
    *(f"candidates.{index}.{name}" for index in (0, 1) for name in ("start", "opportunism")),
)
SECONDS_A_CHANGE = 2
_BROWSER_CONNECTIONS, _MAP_PARTS_IN_FLIGHT = 6, 2
_STRIP_REST, _STRIP_NO_ROOM, _LONGEST_WAIT = 0.25, 2.0, 3.0

_seeds = itertools.count()


class Sample(NamedTuple):
    name: str
    began: float
    milliseconds: float
    status: int
    """0 for a connection that failed."""
    retry_after: bool = False


@dataclass
class Log:
    samples: list[Sample] = field(default_factory=list)

    def note(self, name: str, began: float, status: int, retry_after: bool = False) -> None:
        self.samples.append(Sample(name, began, 1000 * (time.monotonic() - began), status, retry_after))


def stops(path: str) -> list[float]:
    spec = field_at(path).spec
    assert isinstance(spec, Number)
    assert spec.slider
    low, high, step = spec.slider
    return [round(low + stop * step, 9) for stop in range(round((high - low) / step) + 1)]


class Browser(FastHttpUser):
    abstract = True
    concurrency = _BROWSER_CONNECTIONS
    network_timeout = connection_timeout = 40.0
    log: Log

    def on_start(self) -> None:
        self.chance = random.Random(next(_seeds))
        self.background = Group()

    def on_stop(self) -> None:
        self.background.kill()
        self.client.client.close()

    def send(self, path: str, body: Any = None) -> tuple[int, bytes, float]:
        """The status, the body as it was sent, and Retry-After. Unpacking it would use the server's cores."""
        began = time.monotonic()
        response: Any = self.client.request("GET" if body is None else "POST", path, json=body, stream=True)
        status, content, retry_after = response.status_code, b"", 0.0
        if status:
            content, retry_after = response.read(), float(response.headers.get("Retry-After", 0))
            response.release()
        self.log.note(path, began, status, retry_after > 0)
        return status, content, retry_after

    def post(self, path: str, body: Any) -> tuple[int, bytes]:
        """Tries again for as long as the server is busy or gone."""
        wait = 0.25
        while True:
            status, content, retry_after = self.send(path, body)
            if status not in (0, 503):
                return status, content
            gevent.sleep(max(wait, retry_after) * self.chance.uniform(1, 1.5))
            wait = min(2 * wait, _LONGEST_WAIT)

    def in_parallel(self, width: int, call: Callable[[Any], object], items: Iterable[Any]) -> None:
        rest = iter(items)

        def work() -> None:
            for item in rest:
                call(item)

        gevent.joinall([self.background.spawn(work) for _ in range(width)], raise_error=True)


class Slider(Browser):
    """Moves one of six sliders to anywhere on its track. Hardly a run is asked for twice, so caches do not help."""

    seconds_a_change: float = SECONDS_A_CHANGE

    def wait_time(self) -> float:
        return max(self.changed + self.seconds_a_change - time.monotonic(), 0)

    def on_start(self) -> None:
        super().on_start()
        self.path, self.busy = "", False
        self.values = {path: self.chance.choice(stops(path)) for path in SLIDERS}
        self.strip = self.background.spawn(int)
        gevent.sleep(self.chance.uniform(0, self.seconds_a_change))

    @task
    def change(self) -> None:
        path, self.changed = self.chance.choice(SLIDERS), time.monotonic()
        changes = {path: self.chance.choice(stops(path))}
        self.busy = True
        status, _ = self.post("/ui/view", {"link": query_of(self.values), "changes": changes})
        self.busy = False
        self.log.note("change", self.changed, status)
        self.values |= changes
        # A strip stays good for as long as its own slider is the one that moves.
        if path != self.path:
            self.path = path
            self.strip = self.background.spawn(self._ask_for_strip, path)

    def _ask_for_strip(self, path: str) -> None:
        gevent.sleep(_STRIP_REST)
        while self.strip is gevent.getcurrent():
            if not self.busy and self.post("/ui/strip", {"link": query_of(self.values), "path": path})[0] != 204:
                return
            gevent.sleep(_STRIP_REST if self.busy else _STRIP_NO_ROOM)


class Mapper(Browser):
    """Computes the page's map of loyalty and open-mindedness, over and over, each time for a new scenario."""

    @task
    def compute(self) -> None:
        body = {
            "link": f"candidates.1.opportunism={self.chance.uniform(0.05, 0.5)}",
            "axes": ["loyalty=0.5:1.5:101", "open_mindedness=0.1:0.5:101"],
        }

        def take(part: int) -> int:
            began = time.monotonic()
            answer = json.loads(gzip.decompress(self.post("/ui/map", {**body, "part": part})[1]))
            self.log.samples += [Sample("cell", began, 0, 200)] * len(answer["cells"])
            return int(answer["parts"])

        self.in_parallel(_MAP_PARTS_IN_FLIGHT, take, range(1, take(0)))


class Newcomer(Browser):
    """Opens the page once, by replaying what Chromium asked for."""

    waves: list[list[tuple[str, Any]]]

    @task
    def open_page(self) -> None:
        began = time.monotonic()
        for wave in self.waves:
            self.in_parallel(_BROWSER_CONNECTIONS, lambda request: self.send(*request), wave)
        self.log.note("page", began, 200)
        raise StopUser
