"""What anyone, a member and a teacher can do to a room. Whoever has a `Member` or a `Teacher` has been authorised."""

import hashlib
import json
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import SystemRandom
from typing import Any

from cvdash.classroom import limits
from cvdash.classroom.activity import Simulate
from cvdash.classroom.campaign import Campaign, Race
from cvdash.classroom.errors import ConflictError, ForbiddenError, LimitError, NoTokenError
from cvdash.classroom.room import AnyActivity, Room, activity_from_record, answers_by_member
from cvdash.classroom.store import Result, Store, Transaction

# No 0, 1, 2, 5, 6, 8, B, G, I, L, O, Q, S, U or Z, which can be taken for one another or for V.
CODE_CHARACTERS, CODE_LENGTH = "3479ACDEFHJKMNPRTVWXY", 6
SIMULATED_STUDENTS = 30


def normal_code(typed: str) -> str:
    """A code may be typed in any case, and with spaces or a hyphen."""
    return "".join(letter for letter in typed[:64].upper() if letter.isalnum())


def _hash(token: str) -> str:
    """Tokens are long and random, so they need no salt and no slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()[:32]


def _update(store: Store, code: str, change: Callable[[Room, Transaction], Result], *reads: str) -> Result:
    def on_the_room(changes: Transaction) -> Result:
        room = Room.from_record(changes.read(["room"])[0])
        result = change(room, changes)
        changes.write("room", room.model_dump_json())
        return result

    return store.update(code, on_the_room, ["room", *reads])


def _simulated_members(room: Room) -> list[str]:
    """No token has such a hash."""
    return [f"simulated-{number}" for number in range(room.simulated)]


def open_room(store: Store, *, rehearsal: bool = False) -> tuple[str, str]:
    """The new room's code, and its teacher's key."""
    store.check()
    if store.count() >= limits.MAX_ROOMS:
        raise LimitError(f"This server has {limits.MAX_ROOMS:,} rooms open, which is its limit. Try again later.")
    key, simulated = secrets.token_urlsafe(24), SIMULATED_STUDENTS * rehearsal
    room = Room(key_hash=_hash(key), members=simulated, simulated=simulated)
    records = {"room": room.model_dump_json()} | {f"member:{member}": "{}" for member in _simulated_members(room)}
    while True:
        code = "".join(secrets.choice(CODE_CHARACTERS) for _ in range(CODE_LENGTH))
        if store.create(code, records, time.time() + limits.LIFETIME_SECONDS):
            return code, key


def join(store: Store, code: str) -> str:
    """The new member's token."""
    token = secrets.token_urlsafe(24)

    def change(room: Room, changes: Transaction) -> None:
        if room.locked:
            raise ForbiddenError("The teacher has locked this room, so no one else can join.")
        if room.members >= limits.MAX_MEMBERS:
            raise LimitError(f"This room has {limits.MAX_MEMBERS:,} members, which is the limit.")
        room.members += 1
        changes.write(f"member:{_hash(token)}", "{}")
        if room.activity:
            room.activity.seat_latecomer(changes, _hash(token))

    _update(store, code, change)
    return token


@dataclass(frozen=True)
class Target:
    """The activity and the round that a request was meant for. What it leaves out is taken to be the current one."""

    activity: int | None = None
    round: int | None = None

    def find(self, room: Room) -> AnyActivity:
        current = room.activity
        if current is None:
            raise ConflictError("The teacher has not started an activity yet.")
        if self.activity not in (None, current.id):
            raise ConflictError("That was for an activity which has ended.")
        if self.round not in (None, current.round):
            raise ConflictError("That was for a round which has ended.")
        return current


@dataclass(frozen=True)
class Member:
    store: Store
    code: str
    room: Room
    """As it was when the request came. So are `answer` and `seat`."""
    id: str
    answer: Any
    seat: tuple[int, int] | None

    def race(self) -> Race | None:
        if not (self.seat and isinstance(self.room.activity, Campaign)):
            return None
        (text,) = self.store.read(self.code, [self.room.activity.race_record(self.seat[0])])
        return Race.model_validate_json(text) if text else None

    def _set_answer(self, target: Target, record_for: Callable[[AnyActivity], str | None]) -> None:
        name, seat_name = f"answer:{self.id}", f"seat:{self.id}"

        def change(room: Room, changes: Transaction) -> None:
            activity = target.find(room)
            if activity.phase != "open":
                raise ConflictError("This activity is closed, and takes no more answers.")
            before, seat = changes.read([name, seat_name])
            if isinstance(activity, Campaign) and seat is None:
                raise ConflictError("Every race was full when you joined, so you are watching this campaign.")
            record = record_for(activity)
            activity.answers += (record is not None) - (before is not None)
            if record is not None:
                changes.write(name, record)
            elif before is not None:
                changes.remove(name)

        _update(self.store, self.code, change, name, seat_name)

    def give_answer(self, value: Any, target: Target) -> None:
        self._set_answer(target, lambda activity: json.dumps(activity.parse_answer(value)))

    def withdraw_answer(self, target: Target) -> None:
        self._set_answer(target, lambda activity: None)


def _answer_for_the_simulated(room: Room, activity: AnyActivity, changes: Transaction) -> None:
    for member in _simulated_members(room):
        changes.write(f"answer:{member}", json.dumps(activity.simulated_answer(SystemRandom())))
    activity.answers += room.simulated


@dataclass(frozen=True)
class Teacher:
    store: Store
    code: str
    room: Room
    """As it was when the request came."""

    def records(self, prefix: str) -> dict[str, str]:
        return self.store.scan(self.code, prefix)

    def activities(self) -> list[AnyActivity]:
        """All of them, in order, with the current one last."""
        if self.room.activity is None:
            return []
        names = [f"activity:{number}" for number in range(1, self.room.activity.id)]
        earlier = self.store.read(self.code, names) if names else []
        return [*(activity_from_record(text) for text in earlier if text), self.room.activity]

    def _act(self, change: Callable[[Room, Transaction], Result]) -> Result:
        def and_extend_the_room(room: Room, changes: Transaction) -> Result:
            changes.expires = time.time() + limits.LIFETIME_SECONDS
            return change(room, changes)

        return _update(self.store, self.code, and_extend_the_room)

    def lock(self, locked: bool) -> None:
        self._act(lambda room, changes: setattr(room, "locked", locked))

    def start(self, activity: AnyActivity) -> None:
        def change(room: Room, changes: Transaction) -> None:
            new, last = activity.model_copy(deep=True), room.activity
            new.id = last.id + 1 if last else 1
            if new.id > limits.MAX_ACTIVITIES:
                raise LimitError(f"A room holds {limits.MAX_ACTIVITIES} activities. Open a new room for more.")
            answers = changes.scan("answer:")
            if last:
                last.leave(changes, answers_by_member(answers))
                changes.write(f"activity:{last.id}", last.model_dump_json())
            changes.remove(*answers, *changes.scan("seat:"))
            new.seat(changes, [name.removeprefix("member:") for name in changes.scan("member:")])
            _answer_for_the_simulated(room, new, changes)
            room.activity = new

        self._act(change)

    def reveal(self, target: Target, simulate: Simulate) -> None:
        """Takes the three steps that `Activity` describes. In a campaign, this ends the round."""

        def close(room: Room, changes: Transaction) -> AnyActivity:
            activity = target.find(room)
            if activity.phase == "open":
                activity.close(changes, answers_by_member(changes.scan("answer:")))
                activity.phase = "revealed"
            return activity

        def publish(computed: Any, room: Room, changes: Transaction) -> None:
            activity = room.activity
            # Another request may have got here first.
            if activity and (activity.id, activity.round, activity.phase) == (closed.id, closed.round, "revealed"):
                activity.publish(changes, computed)
                if activity.round > closed.round:
                    _answer_for_the_simulated(room, activity, changes)

        closed = self._act(close)
        if closed.phase == "revealed":
            self._act(partial(publish, closed.compute(self.records, simulate)))

    def finish(self, target: Target) -> None:
        self._act(lambda room, changes: target.find(room).finish())

    def end(self) -> None:
        self.store.delete(self.code)


def authorise(store: Store, code: str, token: str) -> Member | Teacher:
    """`token` is the teacher's key or a member's token. This reads the same few records in a class of any size."""
    name = _hash(token)
    stored, member, answer, seat = store.read(code, ["room", f"member:{name}", f"answer:{name}", f"seat:{name}"])
    room = Room.from_record(stored)
    if not token:
        raise NoTokenError("This needs the teacher's key or a member's token, as Authorization: Bearer.")
    if secrets.compare_digest(name, room.key_hash):
        return Teacher(store, code, room)
    if member is None:
        raise ForbiddenError("This key or token does not belong to this room.")
    return Member(store, code, room, name, json.loads(answer or "null"), tuple(json.loads(seat)) if seat else None)
