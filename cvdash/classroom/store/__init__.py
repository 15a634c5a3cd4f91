"""Where rooms are kept. To a store, a room is a code, a time of expiry, and some named records of text."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from cvdash.classroom.store.batching import Batcher
from cvdash.scenario import InputError

Result = TypeVar("Result")


class Transaction:
    """Changes to one room's records. The store applies all of them, or none. Its own reads see them at once."""

    def __init__(
        self, read: Callable[[Sequence[str]], list[str | None]], scan: Callable[[str], dict[str, str]]
    ) -> None:
        self._read, self._scan = read, scan
        self._known: dict[str, str | None] = {}
        self.written: dict[str, str] = {}
        self.removed: set[str] = set()
        self.expires: float | None = None
        """A new time of expiry, in seconds since 1970."""

    def read(self, names: Sequence[str]) -> list[str | None]:
        """The text of each named record, or None where there is none."""
        if unknown := [name for name in names if name not in self._known]:
            self._known.update(zip(unknown, self._read(unknown), strict=True))
        return [self._known[name] for name in names]

    def scan(self, prefix: str) -> dict[str, str]:
        """Every record whose name has this prefix."""
        records = self._scan(prefix) | self.written
        return {name: text for name, text in records.items() if name.startswith(prefix) and name not in self.removed}

    def write(self, name: str, text: str) -> None:
        self.removed.discard(name)
        self._known[name] = self.written[name] = text

    def remove(self, *names: str) -> None:
        for name in names:
            self._known[name] = None
            self.written.pop(name, None)
        self.removed.update(names)

    def include(self, other: "Transaction") -> None:
        self.remove(*other.removed)
        for name, text in other.written.items():
            self.write(name, text)
        self.expires = other.expires or self.expires


class _Update(NamedTuple):
    change: Callable[[Transaction], Any]
    reads: Sequence[str]


def _run_together(updates: list[_Update], changes: Transaction) -> list[Any]:
    """Each update's result, or the `InputError` that refused it. A refused update leaves the others as they are."""
    changes.read(list({name for update in updates for name in update.reads}))
    outcomes = []
    for update in updates:
        part = Transaction(changes.read, changes.scan)
        try:
            outcomes.append(update.change(part))
        except InputError as refusal:
            outcomes.append(refusal)
        else:
            changes.include(part)
    return outcomes


class Store(ABC):
    """Every method may raise `StoreError`. A room that has expired has no records."""

    def __init__(self) -> None:
        self._updates, self._reads = Batcher(self._update_together), Batcher(self._read_together)

    def update(self, code: str, change: Callable[[Transaction], Result], reads: Sequence[str] = ()) -> Result:
        """Applies `change` atomically, and returns once it is stored. `reads` names records to fetch for it in advance.

        `change` may be called more than once. It must raise if the room has no records, and then nothing is applied.
        """
        result: Result = self._updates.result_of(code, _Update(change, reads))
        return result

    def read(self, code: str, names: Sequence[str]) -> list[str | None]:
        """These records, all as they were at one moment."""
        texts: list[str | None] = self._reads.result_of(code, names)
        return texts

    def _update_together(self, code: str, updates: list[_Update]) -> list[Any]:
        return self._transact(code, partial(_run_together, updates))

    def _read_together(self, code: str, wanted: list[Sequence[str]]) -> list[list[str | None]]:
        every_name = list({name for names in wanted for name in names})
        found = dict(zip(every_name, self._read(code, every_name), strict=True))
        return [[found[name] for name in names] for names in wanted]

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
    def _read(self, code: str, names: Sequence[str]) -> list[str | None]:
        """`read`, as one trip to the store."""

    @abstractmethod
    def scan(self, code: str, prefix: str) -> dict[str, str]:
        """Every record whose name has this prefix."""

    @abstractmethod
    def _transact(self, code: str, change: Callable[[Transaction], Result]) -> Result:
        """Calls `change`, and applies its transaction as if no other worker had touched the room meanwhile."""

    @abstractmethod
    def delete(self, code: str) -> None:
        """Removes the room, with all its records."""

    @abstractmethod
    def delete_expired(self) -> None:
        """Frees the space of rooms that have expired. It creates nothing if no room was ever made."""
