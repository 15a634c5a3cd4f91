"""Serving while the model is being compiled. The plain engine makes single runs, and slower work waits."""

import time

from flask import Flask, g, has_request_context, request

from cvdash import engine
from cvdash.scenario import Scenario
from cvdash.server import client
from cvdash.server.pools import Busy, ClientLeft

# A run that would take the plain engine more work than this waits for the compiler.
_MOST_WORK_MEANWHILE = 2500.0
_POLL_SECONDS = 0.25
_DEFAULT = Scenario()


class Compiling(Busy):
    """The work needs compiled code, which is not ready yet."""

    message = "The model is being compiled, which happens only once. Try again in a minute."


def install(server: Flask) -> None:
    engine.serve_without_waiting()
    # gunicorn's workers begin at once, and under any other server the first request does it.
    server.before_request(engine.compile_in_background)


def is_compiling() -> bool:
    return engine.can_compile() and not engine.is_compiled()


def engine_of_request() -> str:
    """It is decided once, so that the switch cannot come between a result and its key in the cache.

    A worker loads compiled code as soon as it is on disk. So once any worker has used it, all of them do.
    """
    if not has_request_context():
        return engine.current()
    if "engine" not in g:
        g.engine = engine.current()
    return str(g.engine)


def require_compiler(scenario: Scenario | None = None) -> None:
    """A page is told to try again, and says why. A program that uses the API is kept waiting instead."""
    while engine.can_compile() and not engine.is_compiled(scenario or _DEFAULT):
        if not request.path.startswith("/api/"):
            raise Compiling
        if client.has_left():
            raise ClientLeft
        time.sleep(_POLL_SECONDS)
    g.engine = engine.current()


def work_meanwhile(scenario: Scenario, work: float) -> float:
    """What a request takes now, if compiled code would take `work`. If that is too much, it needs the compiler."""
    if engine_of_request() == "plain" and engine.can_compile():
        slower = sum(engine.estimated_work(scenario, "plain")) / max(sum(engine.estimated_work(scenario)), 1e-9)
        if work * slower <= _MOST_WORK_MEANWHILE:
            return work * slower
    require_compiler(scenario)
    return work
