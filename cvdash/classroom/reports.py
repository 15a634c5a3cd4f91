"""What a room tells those who ask: its state as plain data, and the teacher's export."""

from collections.abc import Iterator
from typing import Any

from cvdash.classroom.opinions import Opinions
from cvdash.classroom.room import AnyActivity
from cvdash.classroom.rooms import Member, Teacher
from cvdash.export.tables import csv_lines

_COLUMNS = (
    *("activity", "kind", "rehearsal", "question", "choice", "right", "x", "y", "count"),
    *("round", "race", "name", "robot", "share", "won", "median"),
)


def _described(activity: AnyActivity) -> dict[str, Any]:
    return activity.model_dump(include={"id", "kind", "phase", "round"}) | activity.describe()


def _own(member: Member) -> dict[str, Any]:
    own: dict[str, Any] = {"answered": member.answer is not None}
    # No route gives one person's opinion, not even to that person.
    if not isinstance(member.room.activity, Opinions):
        own["answer"] = member.answer
    if member.seat and (race := member.race()):
        seat = member.seat[1]
        names = [race.name(each) for each in range(len(race.places))]
        rounds = [outcome.model_dump() for outcome in race.rounds]
        own["race"] = {"names": names, "seat": seat, "place": race.places[seat], "rounds": rounds}
    return own


def state(asker: Member | Teacher) -> dict[str, Any]:
    room, activity = asker.room, asker.room.activity
    return {
        "code": asker.code,
        **room.model_dump(include={"members", "simulated", "locked"}),
        "answers": activity.answers if activity else 0,
        "activity": activity and _described(activity),
        "results": activity and activity.results(),
        **({"you": _own(asker)} if isinstance(asker, Member) else {}),
    }


def history(teacher: Teacher) -> list[dict[str, Any]]:
    return [_described(each) | {"answers": each.answers, "results": each.results()} for each in teacher.activities()]


def as_csv(teacher: Teacher) -> Iterator[str]:
    """One table for every activity. A row leaves empty the columns that its kind does not use."""
    rows = [
        {"activity": activity.id, "kind": activity.kind, "rehearsal": teacher.room.simulated > 0, **row}
        for activity in teacher.activities()
        for row in activity.rows(teacher.records)
    ]
    return csv_lines([_COLUMNS, *([row.get(column) for column in _COLUMNS] for row in rows)])
