"""Where rooms are kept. To a store, a room is a code, a time of expiry, and some named records of text."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

Result = TypeVar("Result")


class Transaction:
    """Changes to one room's records. The store applies all of them, or none. Reads do not see them until then."""

    def __init__(
        self, read: Callable[[Sequence[str]], list[str | None]], scan: Callable[[str], dict[str, str]]
    ) -> None:
        self.read = read
        """The text of each named record, or None where there is none."""
        self.scan = scan
        """Every record whose name has this prefix."""
        self.written: dict[str, str] = {}
        self.removed: set[str] = set()
        self.expires: float | None = None
        """A new time of expiry, in seconds since 1970."""

    def write(self, name: str, text: str) -> None:
        self.removed.discard(name)
        self.written[name] = text

    def remove(self, *names: str) -> None:
        for name in names:
            self.written.pop(name, None)
        self.removed.update(names)


class Store(ABC):
    """Every method may raise `StoreError`. A room that has expired has no records."""

    @abstractmethod
    def check(self) -> None:
        """Raises `StoreError`, with the reason, if rooms cannot be kept here."""

    @abstractmethod
    def count(self) -> int:
        """How many rooms there are."""

    @abstractmethod
    def create(self, code: str, records: dict[str, str], expires: float) -> bool:
        """Returns false, and changes nothing, if the code is taken."""

    @abstractmethod
    def read(self, code: str, names: Sequence[str]) -> list[str | None]:
        """These records, all as they were at one moment."""

    @abstractmethod
    def scan(self, code: str, prefix: str) -> dict[str, str]:
        """Every record whose name has this prefix."""

    @abstractmethod
    def update(self, code: str, change: Callable[[Transaction], Result]) -> Result:
        """Calls `change`, and applies its transaction as if no other worker had touched the room meanwhile.

        `change` may be called more than once. It must raise if the room has no records, and then nothing is applied.
        """

    @abstractmethod
    def delete(self, code: str) -> None:
        """Removes the room, with all its records."""

    @abstractmethod
    def delete_expired(self) -> None:
        """Frees the space of rooms that have expired. It creates nothing if no room was ever made."""
