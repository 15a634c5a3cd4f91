"""A room's stored form. Each record is JSON, and MEMBER is the hash of a member's token.

room              the `Room` below, with its current activity
member:MEMBER     nothing but the fact that they have joined
answer:MEMBER     their answer to the current activity
seat:MEMBER       their race and their seat in it, in a campaign
race:ID:NUMBER    one race of the campaign with this id
activity:ID       an earlier activity
"""

import json
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from cvdash.classroom.campaign import Campaign
from cvdash.classroom.errors import NoRoomError, StoreError
from cvdash.classroom.opinions import Opinions
from cvdash.classroom.prediction import Prediction

STORED_VERSION = 1
"""Raise this with any change to the records that an older server would misread."""

KINDS = ("opinions", "prediction", "campaign")
AnyActivity = Annotated[Opinions | Prediction | Campaign, Field(discriminator="kind")]
_ACTIVITY: TypeAdapter[AnyActivity] = TypeAdapter(AnyActivity)


class Room(BaseModel):
    version: int = STORED_VERSION
    key_hash: str
    locked: bool = False
    members: int = 0
    simulated: int = 0
    """How many of the members are simulated. A room that has any is a rehearsal."""
    activity: AnyActivity | None = None

    @classmethod
    def from_record(cls, text: str | None) -> Self:
        if text is None:
            raise NoRoomError("There is no room with this code. It may have ended.")
        try:
            room = cls.model_validate_json(text)
        except ValidationError:
            room = None
        if room is None or room.version != STORED_VERSION:
            raise StoreError("This room was stored by another version of cvdash, and this server cannot read it.")
        return room


def activity_from_record(text: str) -> AnyActivity:
    return _ACTIVITY.validate_json(text)


def answers_by_member(records: dict[str, str]) -> dict[str, Any]:
    return {name.removeprefix("answer:"): json.loads(text) for name, text in records.items()}
