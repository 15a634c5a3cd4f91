"""What every route shares: reading a request, refusing too much work, and answering from the cache."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from flask import Flask, Response, current_app, g, request

from cvdash import engine
from cvdash.model.effort import Effort
from cvdash.scenario import InputError, Scenario, files, recent, scheduling, soft, typed
from cvdash.scenario.errors import show
from cvdash.server import client, first_start
from cvdash.server.cache import ResultCache
from cvdash.server.pools import Pool, Pools
from cvdash.server.settings import Settings

try:
    from isal import igzip as gzip
except ModuleNotFoundError:  # It has no wheel for Windows on ARM.
    import gzip  # type: ignore[no-redef]

_Kind = TypeVar("_Kind")

LARGEST_BODY = 64_000
_QUICK_WORK, _MEDIUM_WORK = 30.0, 600.0
_PLAIN_ALLOWANCE = 8
_KINDS = {str: "text", int: "a whole number", dict: "an object", list: "a list", bool: "true or false"}


@dataclass(frozen=True)
class Service:
    settings: Settings
    cache: ResultCache
    pools: Pools

    @property
    def max_work(self) -> int:
        """A server that has only the plain engine allows more by default, or it could run little."""
        is_default = "max_work" not in self.settings.model_fields_set
        return self.settings.max_work * (_PLAIN_ALLOWANCE if is_default and not engine.can_compile() else 1)

    def effort(self) -> Effort:
        """An estimate can be wrong, so the work is bounded as it is done, too."""
        return Effort(self.max_work, stop=client.stop_flag(), engine=first_start.engine_of_request())

    def admit(self, scenario: Scenario, extra_work: float = 0.0) -> Pool:
        """The pool for a run of this scenario; or an error that names the limit that it passes."""
        settings = self.settings
        if scenario.particles > settings.max_particles:
            raise InputError(
                "particles",
                f"particles is {scenario.particles:,}, but this server allows {settings.max_particles:,} "
                "(CVDASH_MAX_PARTICLES). The command line has no such limit.",
            )
        work = sum(engine.estimated_work(scenario)) + extra_work
        if work > self.max_work:
            remedy = "lengthen time_step" if scenario.time_step else "weaken the strongest pull"
            raise InputError(
                "time_step" if scenario.time_step else "duration",
                f"That needs about {work:,.0f} units of work, but this server's limit is {self.max_work:,} "
                f"(CVDASH_MAX_WORK). Lower particles or duration, or {remedy}.",
            )
        work = first_start.work_meanwhile(scenario, work)
        if work <= _QUICK_WORK:
            return self.pools.quick
        return self.pools.medium if work <= _MEDIUM_WORK else self.pools.slow

    def answer(self, key: str, pool: Pool, compute: Callable[[], bytes], media_type: str) -> Response:
        """From the cache if it can be; otherwise computed in the pool. Either way compressed only once."""

        def task() -> bytes:
            # A class asks for the same thing at once, and whoever was ahead in the pool may have computed it.
            return self.cache.get_or_compute(key, lambda: compress(compute()), memory_only=True)

        return compressed_response(self.cache.get_or_compute(key, lambda: pool.run(task, key=key)), media_type)


def start(server: Flask, settings: Settings) -> None:
    """Gives a Flask app what the routes need."""
    first_start.install(server)
    server.extensions["cvdash"] = Service(settings, ResultCache(server, settings), Pools())


def service_of(server: Flask) -> Service:
    found: Service = server.extensions["cvdash"]
    return found


def service() -> Service:
    return service_of(current_app)


def compress(content: bytes) -> bytes:
    """Without isal this takes five times as long for the same size: a sixth of a slider's whole request."""
    return gzip.compress(content, 2, mtime=0)


def compressed_response(packed: bytes, media_type: str) -> Response:
    accepted = request.accept_encodings["gzip"] > 0
    response = Response(packed if accepted else gzip.decompress(packed), mimetype=media_type)
    response.vary.add("Accept-Encoding")
    if accepted:
        response.content_encoding = "gzip"
    return response


def as_json(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":"), allow_nan=False).encode()


def raw_body() -> bytes:
    """The whole body. One that is sent in chunks has no stated length, and is only cut off at the limit."""
    raw = request.get_data()
    if len(raw) == request.max_content_length:
        request.stream.read(1)
    return raw


def json_body() -> dict[str, Any]:
    try:
        body = files.parse_json(files.decode(raw_body()))
    except InputError as error:
        raise InputError("body" if error.field == "file" else error.field, error.message) from None
    if not isinstance(body, dict):
        raise InputError("body", f"The body is {show(body)}, but must be a JSON object.")
    return body


def given(body: dict[str, Any], name: str, kind: type[_Kind], default: _Kind | None = None) -> _Kind:
    value = body.get(name, default)
    if type(value) is not kind:
        raise InputError(name, f"{name} is {show(value)}, but must be {_KINDS[kind]}.")
    return value


def scenario_in(body: dict[str, Any]) -> Scenario:
    """A page gives a scenario as a `link` or whole, and then any `changes`, or an entry to `add` or `remove`.

    With `from`, which is a time, these apply from then on. `g.softened` says if the soft choice was set for them.
    """
    whole = "scenario" in body
    scenario = Scenario.from_dict(body["scenario"]) if whole else recent.from_link(given(body, "link", str))
    # For naming a candidate in an error.
    g.scenario = scenario
    time = scheduling.validated_time(scenario, body.get("from", 0))
    if changes := given(body, "changes", dict, {}):
        scenario, g.softened = soft.with_changes(
            scenario, scheduling.changes_from(scenario, time, typed.changes(changes))
        )
    if "add" in body:
        scenario = scheduling.with_one_more(scenario, time, given(body, "add", str))
    return scheduling.without(scenario, time, given(body, "remove", str)) if "remove" in body else scenario
