"""A class of 1,000 phones on one server of two workers, with each store, while the teacher moves a slider.

The phones and the server share this machine, on loopback. The phones poll as the student's page does.
"""

import argparse
import asyncio
import json
import math
import resource
import time
from contextlib import ExitStack, closing
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.crowd import users
from benchmarks.crowd.browser import Browser, Log, Reply, request
from benchmarks.crowd.session import Session, milliseconds
from benchmarks.first_visit import slow_phone
from benchmarks.report import row
from cvdash.frontend import bundles
from tests import chromium
from tests.servers import Dashboard, Redis

_ROOMS = "/api/v1/rooms"
_JOINING_SECONDS, _ANSWERING_SECONDS = 20, 5
# As in assets/classroom/.
_PHONE_POLL_SECONDS, _TEACHER_POLL_SECONDS = 2, 1
_SECONDS_A_SLIDER_CHANGE = 0.2
_WHEN_READY = """window.ready = new Promise((resolve) => {
    const look = () => document.querySelector("[data-joins]:enabled") && resolve(performance.now());
    new MutationObserver(look).observe(document, { subtree: true, attributes: true });
})"""


class Person(Browser):
    code = token = ""

    async def call(self, name: str, method: str, path: str, body: Any = None, etag: str = "") -> Reply:
        """The exchange is logged under `name`. Nothing is tried again, so every failure counts."""
        rest = request(path, body).partition(b"\r\n")[2]
        headers = f"Authorization: Bearer {self.token}\r\n" + (f"If-None-Match: {etag}\r\n" if etag else "")
        began = time.monotonic()
        try:
            reply = await self._exchange(f"{method} {path} HTTP/1.1\r\n{headers}".encode() + rest)
        except (OSError, EOFError):
            reply = Reply(0, {}, b"")
        self.log.note(f"class {name}", began, reply.status, len(reply.body))
        return reply

    async def act(self, name: str, method: str, path: str = "", body: Any = None) -> Any:
        reply = await self.call(name, method, f"{_ROOMS}/{self.code}{path}", body)
        return json.loads(reply.body) if reply.status == 200 else {}

    async def open_room(self, **settings: bool) -> None:
        opened = json.loads((await self.call("teacher", "POST", _ROOMS, settings)).body)
        self.code, self.token = opened["code"], opened["key"]


async def _every(seconds: float, began: float) -> None:
    await asyncio.sleep(began + seconds - time.monotonic())


async def _join(phone: Person, within: float) -> None:
    await asyncio.sleep(phone.chance.uniform(0, within))
    for path in (f"/join/{phone.code}", bundles.path("join.css"), bundles.path("join.js")):
        await phone.call("page", "GET", path)
    phone.token = (await phone.act("join", "POST", "/members", {})).get("token", "")


async def _poll(phone: Person, joining: "asyncio.Task[None]") -> None:
    await joining
    etag = ""
    while True:
        began = time.monotonic()
        reply = await phone.call("poll", "GET", f"/ui/rooms/{phone.code}/screen", etag=etag)
        etag = reply.headers.get("etag", "")
        await _every(_PHONE_POLL_SECONDS, began)


async def _answer(phone: Person, within: float) -> float:
    """When the answer was acknowledged."""
    await asyncio.sleep(phone.chance.uniform(0, within))
    await phone.act("answer", "PUT", "/answer", {"value": round(phone.chance.uniform(-1, 1), 2)})
    return time.monotonic()


async def _project(teacher: Person, seen: list[tuple[float, int]]) -> None:
    while True:
        began = time.monotonic()
        state = await teacher.act("projector", "GET")
        seen.append((time.monotonic(), state.get("answers", 0)))
        await _every(_TEACHER_POLL_SECONDS, began)


async def _activity(teacher: Person, phones: list[Person], kind: str, scale: float) -> None:
    await teacher.act("teacher", "PUT", "/activity", {"kind": kind})
    seen: list[tuple[float, int]] = []
    projector = asyncio.create_task(_project(teacher, seen))
    acknowledged = sorted(await asyncio.gather(*(_answer(phone, _ANSWERING_SECONDS * scale) for phone in phones)))
    await asyncio.sleep(3 * _TEACHER_POLL_SECONDS)
    projector.cancel()
    # The projector has caught up with an answer once its count includes that one and all before it.
    delays = (
        next((then for then, count in seen if count >= number), math.inf) - answered
        for number, answered in enumerate(acknowledged, 1)
    )
    row(f"  {kind}: the projector's longest delay", max(delays), "s", most=2)
    began = time.monotonic()
    await teacher.act("teacher", "POST", "/reveal", {})
    row("    Reveal", time.monotonic() - began, "s")
    # Every phone now fetches the result.
    await asyncio.sleep(2 * _PHONE_POLL_SECONDS)


async def _class(server: Dashboard, count: int, scale: float) -> None:
    session = Session(server)
    # One slider keeps its strip while it is dragged, so none is asked for.
    async with session.users(1, users.slider, period=_SECONDS_A_SLIDER_CHANGE, strips=False):
        alone = await session.watch(max(5 * scale, 1))
        row("  Baseline: p95 of the teacher's slider, with no class", milliseconds(alone.named("change")), "ms")
        first, spent = len(session.log.samples), session.server_seconds()
        with ExitStack() as stack:
            teacher, *phones = (
                stack.enter_context(closing(Person(server.port, session.log, seed))) for seed in range(count + 1)
            )
            await teacher.open_room()
            for phone in phones:
                phone.code = teacher.code
            joining = [asyncio.create_task(_join(phone, _JOINING_SECONDS * scale)) for phone in phones]
            polling = [asyncio.create_task(_poll(*each)) for each in zip(phones, joining, strict=True)]
            await asyncio.gather(*joining)
            row("  phones that joined", (await teacher.act("teacher", "GET"))["members"], "", least=count)
            for kind in ("opinions", "campaign"):
                await _activity(teacher, phones, kind, scale)
            for task in polling:
                task.cancel()
            await teacher.act("teacher", "DELETE")
    samples = session.log.samples[first:]
    for name in ("class page", "class join", "class poll", "class answer", "change"):
        label = "the teacher's slider" if name == "change" else f"each {name.removeprefix('class ')}"
        row(f"  p95 of {label}", milliseconds([each for each in samples if each.name == name]), "ms", most=1000)
    requests = [each for each in samples if each.name.startswith(("class", "/"))]
    row(
        "  the server's processor time, for each request",
        1000 * (session.server_seconds() - spent) / len(requests),
        "ms",
    )
    row(
        f"  errors in {len(requests):,} requests",
        sum(each.status not in (200, 204, 304) for each in requests),
        "",
        most=0,
    )


async def _memory(server: Dashboard, rooms: int) -> None:
    """Each room is a rehearsal, and so has 30 members, who answer."""

    async def megabytes_after_more_rooms() -> float:
        for _ in range(rooms):
            await teacher.open_room(rehearsal=True)
            await teacher.act("teacher", "PUT", "/activity", {"kind": "prediction"})
            await teacher.act("teacher", "POST", "/reveal", {})
            await teacher.act("teacher", "DELETE")
        return float(sum(worker.memory_info().rss for worker in server.workers()) / 1e6)

    with closing(Person(server.port, Log(), 0)) as teacher:
        before = await megabytes_after_more_rooms()
        growth = await megabytes_after_more_rooms() - before
    row(f"  growth in memory, over {rooms:,} more rooms that have ended", growth, "MB", most=5)


def _first_visit(server: Dashboard) -> None:
    with sync_playwright() as playwright:
        page = slow_phone(chromium.launch(playwright))
        page.add_init_script(_WHEN_READY)
        page.goto(f"{server.url}/join/AAAAAA", wait_until="commit")
        row("  a slow phone's first visit, until Join can be pressed", page.evaluate("ready") / 1000, "s", most=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--phones", type=int, default=1000, help="fewer take less time, at the same rate")
    parser.add_argument("--store", choices=("sqlite", "redis"), help="default: both")
    arguments = parser.parse_args()
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (10_000 if hard < 0 else min(hard, 10_000), hard))
    for store in [arguments.store] if arguments.store else ["sqlite", "redis"]:
        print(f"{arguments.phones:,} phones, with rooms in {store}")
        with ExitStack() as stack:
            settings = {}
            if store == "redis":
                redis = Redis()
                # As in compose.yaml.
                redis.command = [*redis.command, "--appendonly", "yes"]
                settings["rooms_url"] = stack.enter_context(redis).url
            server = stack.enter_context(Dashboard(2, **settings))
            _first_visit(server)
            asyncio.run(_class(server, arguments.phones, arguments.phones / 1000))
            asyncio.run(_memory(server, arguments.phones // 2))


if __name__ == "__main__":
    main()
