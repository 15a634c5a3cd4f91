"""Why a room refuses a request, when the fault is not in the request's own values."""

from cvdash.scenario import InputError


class RoomError(InputError):
    def __init__(self, message: str) -> None:
        super().__init__(None, message)


class NoTokenError(RoomError):
    """The request has no key or token."""


class ForbiddenError(RoomError):
    """The key or token is not one that may do this."""


class NoRoomError(RoomError):
    """There is no such room, or it has ended."""


class ConflictError(RoomError):
    """The room is not in a state for this, as when an answer comes too late."""


class LimitError(RoomError):
    """One of the limits in `limits.py` has been reached."""


class StoreError(RoomError):
    """The store cannot be used now. Nothing was changed."""


class StoreFullError(StoreError):
    """The store has no space left."""
