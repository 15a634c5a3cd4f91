"""The server's store of rooms, and who may reach a room in it. The routes and the pages both come through here."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import platformdirs
from flask import Flask, Response, current_app, jsonify, request

from cvdash.classroom import rooms
from cvdash.classroom.errors import (
    ConflictError,
    ForbiddenError,
    LimitError,
    NoRoomError,
    NoTokenError,
    RoomError,
    StoreError,
    StoreFullError,
)
from cvdash.classroom.limits import AddressLimits
from cvdash.classroom.rooms import Member, Teacher
from cvdash.classroom.store import Store
from cvdash.classroom.store.redis import RedisStore
from cvdash.classroom.store.sqlite import SqliteStore
from cvdash.runs import Run, record
from cvdash.scenario import Scenario
from cvdash.server.service import service
from cvdash.server.settings import Settings

EXTENSION = "cvdash rooms"
_STATUSES = {
    NoTokenError: 401,
    ForbiddenError: 403,
    NoRoomError: 404,
    ConflictError: 409,
    LimitError: 429,
    StoreError: 503,
    StoreFullError: 507,
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "60"}, 503: {"Retry-After": "2"}}
_SECONDS_BETWEEN_SWEEPS = 60


@dataclass
class _Rooms:
    store: Store
    limits: AddressLimits = field(default_factory=AddressLimits)
    next_sweep: float = 0.0

    def delete_expired(self) -> None:
        if time.monotonic() >= self.next_sweep:
            self.next_sweep = time.monotonic() + _SECONDS_BETWEEN_SWEEPS
            # This runs before any request, and the rest of the dashboard does not depend on the store.
            with suppress(StoreError):
                self.store.delete_expired()


def _refusal(error: RoomError) -> Response:
    response = jsonify(error={"field": None, "message": str(error)})
    response.status_code = _STATUSES[type(error)]
    response.headers.update(_HEADERS.get(response.status_code, {}))
    return response


def install(server: Flask, settings: Settings) -> None:
    """No file is made until someone uses a room."""
    server.register_error_handler(RoomError, _refusal)
    if settings.rooms:
        folder = settings.data_dir or platformdirs.user_data_path("cvdash", appauthor=False)
        here = _Rooms(RedisStore(settings.rooms_url) if settings.rooms_url else SqliteStore(folder))
        server.extensions[EXTENSION] = here
        server.before_request(here.delete_expired)


def _rooms() -> _Rooms:
    found: _Rooms | None = current_app.extensions.get(EXTENSION)
    if found is None:
        raise NoRoomError("Rooms are turned off on this server (CVDASH_ROOMS).")
    return found


def _address() -> str:
    """Each proxy adds to X-Forwarded-For the address that it was reached from. The rest is the client's own claim."""
    proxies, forwarded = service().settings.proxies, request.headers.get("X-Forwarded-For", "").split(",")
    return forwarded[-proxies].strip() if 0 < proxies <= len(forwarded) else request.remote_addr or ""


def why_unavailable() -> str | None:
    try:
        _rooms().store.check()
    except RoomError as error:
        return str(error)
    return None


@contextmanager
def _as_a_guess(code: str) -> Iterator[None]:
    """Counts a failure against the address. Past the limit, a wrong token looks the same as a wrong code."""
    limits = _rooms().limits
    try:
        yield
    except (NoRoomError, NoTokenError, ForbiddenError):
        limits.check_guessing(_address(), code)
        limits.note_wrong(_address(), code)
        raise
    limits.note_used(_address(), code)


def open_room(*, rehearsal: bool) -> tuple[str, str]:
    here = _rooms()
    here.limits.check_opening(_address())
    code, key = rooms.open_room(here.store, rehearsal=rehearsal)
    here.limits.note_opened(_address(), code)
    return code, key


def end_room(code: str) -> None:
    teacher(code).end()
    _rooms().limits.note_ended(_address())


def join(code: str) -> str:
    code, here = rooms.normal_code(code), _rooms()
    # Before the code is looked up, or a guesser would still learn which guess was right.
    here.limits.check_guessing(_address(), code)
    with _as_a_guess(code):
        return rooms.join(here.store, code)


def member_or_teacher(code: str, token: str | None = None) -> Member | Teacher:
    """Unless it is given, the token is the request's own."""
    if token is None:
        scheme, _, rest = request.headers.get("Authorization", "").partition(" ")
        token = rest.strip() if scheme.lower() == "bearer" else ""
    code = rooms.normal_code(code)
    with _as_a_guess(code):
        return rooms.authorise(_rooms().store, code, token)


def teacher(code: str, key: str | None = None) -> Teacher:
    asker = member_or_teacher(code, key)
    if not isinstance(asker, Teacher):
        raise ForbiddenError("Only the teacher can do this.")
    return asker


def member(code: str) -> Member:
    asker = member_or_teacher(code)
    if not isinstance(asker, Member):
        raise ForbiddenError("Only a member can do this. The teacher's key is not a member's token.")
    return asker


def simulate(scenario: Scenario) -> Run:
    here = service()
    return here.admit(scenario).run(lambda: record(scenario, here.effort()))
