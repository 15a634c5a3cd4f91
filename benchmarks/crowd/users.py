"""What each kind of user sends, and when. Each goes on until it is cancelled, except a newcomer."""

import asyncio
import contextlib
import gzip
import json
import re
import socket
import time
import zlib
from collections.abc import Awaitable, Callable, Iterable
from functools import cache
from typing import Any

from benchmarks.crowd.browser import CONNECTIONS, Browser, request
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.links import query_of
from cvdash.scenario.specs import Number

SECONDS_A_CHANGE = 2.0
_SLIDERS = {
    dimensions: (
        "loyalty",
        "open_mindedness",
        *(f"candidates.{index}.{name}" for index in (0, 1) for name in (*starts, "opportunism")),
    )
    for dimensions, starts in ((1, ["start"]), (2, ["start.0", "start.1"]))
}
# As in assets/explore/strip.js and assets/map/.
_STRIP_REST, _MAP_PARTS_IN_FLIGHT = 0.25, 2

Waves = list[list[tuple[str, Any]]]


@cache
def _stops(path: str, dimensions: int) -> list[float]:
    spec = field_at(path, dimensions).spec
    assert isinstance(spec, Number)
    assert spec.slider
    low, high, step = spec.slider
    return [round(low + stop * step, 9) for stop in range(round((high - low) / step) + 1)]


async def _in_parallel(width: int, call: Callable[[Any], Awaitable[object]], items: Iterable[Any]) -> None:
    rest = iter(items)

    async def work() -> None:
        for item in rest:
            await call(item)

    await asyncio.gather(*(work() for _ in range(width)))


def _kept_from(answer: bytes) -> dict[str, str]:
    """What the page sends back with its next change: the run's link, and the key of its voters if it has one."""
    # Only the header is unpacked, since the users share the server's cores.
    stream = zlib.decompressobj(zlib.MAX_WBITS | 16)
    length = int.from_bytes(stream.decompress(answer, 4), "little")
    header = stream.decompress(stream.unconsumed_tail, length).decode("latin-1")
    found = {name: re.search(f'"{name}":"([^"]*)"', header) for name in ("link", "voters")}
    return {name: match[1] for name, match in found.items() if match}


async def slider(browser: Browser, period: float = SECONDS_A_CHANGE, dimensions: int = 1, strips: bool = True) -> None:
    """Moves one of the main sliders to anywhere on its track. Hardly a run is asked for twice."""
    chance, paths = browser.chance, _SLIDERS[dimensions]
    values: dict[str, float] = {"dimensions": 2} if dimensions == 2 else {}
    values |= {path: chance.choice(_stops(path, dimensions)) for path in paths}
    name, path, busy = "change" if dimensions == 1 else "change in the plane", "", False
    known: dict[str, str] = {}
    quiet_until = 0.0

    async def ask_for_strip(path: str) -> None:
        nonlocal quiet_until
        browser.log.note("strip wanted", began := time.monotonic())
        while True:
            await asyncio.sleep(max(_STRIP_REST, quiet_until - time.monotonic()))
            if not busy:
                reply = await browser.post("/ui/strip", {"link": query_of(values), "path": path})
                if reply.status != 204:
                    break
                quiet_until = time.monotonic() + reply.retry_after
        browser.log.note("strip", began)

    await asyncio.sleep(chance.uniform(0, period))
    async with asyncio.TaskGroup() as tasks:
        strip = tasks.create_task(asyncio.sleep(0))
        while True:
            last, path, began, busy = path, chance.choice(paths), time.monotonic(), True
            changes = {path: chance.choice(_stops(path, dimensions))}
            reply = await browser.post("/ui/view", {"link": query_of(values), "changes": changes, **known})
            browser.log.note(name, began, reply.status, len(reply.body))
            busy = False
            if reply.status == 200:
                values, known = values | changes, _kept_from(reply.body)
            # A strip stays good for as long as its own slider is the one that moves.
            if strips and path != last:
                strip.cancel()
                strip = tasks.create_task(ask_for_strip(path))
            await asyncio.sleep(began + period - time.monotonic())


async def noisy(browser: Browser) -> None:
    """Moves a slider on a scenario whose runs take far longer than the default's."""
    while True:
        await asyncio.sleep(browser.chance.uniform(0, 2 * SECONDS_A_CHANGE))
        began, loyalty = time.monotonic(), browser.chance.uniform(0.5, 1.5)
        link = f"noise=0.01&open_mindedness={browser.chance.uniform(1.4, 1.5)}&smoothing=0.005&loyalty={loyalty}"
        browser.log.note("noisy change", began, (await browser.post("/ui/view", {"link": link})).status)


async def mapper(browser: Browser) -> None:
    """Computes the page's map of loyalty and open-mindedness, over and over, each time for a new scenario."""

    async def take(part: int) -> int:
        began = time.monotonic()
        answer = json.loads(gzip.decompress((await browser.post("/ui/map", {**body, "part": part})).body))
        browser.log.note(f"cells of map {id(browser)}", began, size=len(answer["cells"]))
        return int(answer["parts"])

    while True:
        body = {
            "link": f"candidates.1.opportunism={browser.chance.uniform(0.05, 0.5)}",
            "axes": ["loyalty=0.5:1.5:101", "open_mindedness=0.1:0.5:101"],
        }
        await _in_parallel(_MAP_PARTS_IN_FLIGHT, take, range(1, await take(0)))


async def repeater(browser: Browser, path: str, body: Callable[[float], Any]) -> None:
    """Sends one request after another, each made new by a number from 0.2 to 0.4."""
    while True:
        await browser.post(path, body(browser.chance.uniform(0.2, 0.4)))


async def newcomer(browser: Browser, waves: Waves) -> None:
    """Opens the page once, by replaying what Chromium asked for."""
    began = time.monotonic()
    for wave in waves:
        await _in_parallel(CONNECTIONS, lambda each: browser.send(*each), wave)
    browser.log.note("page", began)


async def staller(browser: Browser, large_file: str) -> None:
    """A phone on bad Wi-Fi, in one of six ways. It neither reads nor closes, and starts again after 40 s."""
    change = request("/ui/view", {"link": "loyalty=1.2"})
    at_once, trickled = browser.chance.choice(
        [
            (change[:40], b""),
            (change[:-5], b""),
            (b"", change),
            (request("/ui/survey", "x" * 900_000)[:450_000].replace(b'"xx', b"{}\n", 1), b""),
            (request(large_file), b""),
            (change.replace(b"keep-alive", b"close"), b""),
        ]
    )
    loop = asyncio.get_running_loop()
    await asyncio.sleep(browser.chance.uniform(0, 1))
    while True:
        with socket.socket() as connection, contextlib.suppress(ConnectionError):
            connection.setblocking(False)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
            await loop.sock_connect(connection, ("127.0.0.1", browser.port))
            await loop.sock_sendall(connection, at_once)
            for second in range(40):
                await loop.sock_sendall(connection, trickled[second : second + 1])
                await asyncio.sleep(1)
        await asyncio.sleep(1)
