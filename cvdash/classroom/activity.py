"""What the three activities have in common. Their fields are their stored form."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from random import Random
from typing import Any, Literal

from pydantic import BaseModel

from cvdash.classroom.store import Transaction
from cvdash.runs import Run
from cvdash.scenario import Scenario

Simulate = Callable[[Scenario], Run]
"""Runs the model, within the server's limits."""
Records = Callable[[str], dict[str, str]]
"""Gives every record of the room whose name has a prefix."""
Row = dict[str, Any]
"""A row of the export, by its columns."""

Phase = Literal["open", "revealed", "finished", "abandoned"]


class Activity(BaseModel, ABC):
    """An activity takes answers while it is open. Reveal then has up to three steps:

    1. `close` takes in the answers, in a transaction, and the phase becomes "revealed".
    2. `compute` runs the model, outside any transaction, since that may take seconds.
    3. `publish` stores what was computed, in a second transaction, and goes on to the next phase.

    If a worker dies between the steps, no answer is lost, and another Reveal carries on from the second.
    """

    kind: str
    id: int = 0
    """Activities are numbered from 1 within their room."""
    phase: Phase = "open"
    """An activity is abandoned if the teacher goes on before it has any results."""
    round: int = 1
    answers: int = 0

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """The settings that every member may see."""

    @abstractmethod
    def results(self) -> dict[str, Any] | None:
        """What has been revealed so far."""

    @abstractmethod
    def rows(self, records: Records) -> Iterator[Row]:
        """The same, for the export."""

    @abstractmethod
    def parse_answer(self, value: Any) -> Any:
        """Raises `InputError` for a value that is no answer to this activity."""

    @abstractmethod
    def simulated_answer(self, chance: Random) -> Any:
        """What a simulated student answers in a rehearsal."""

    @abstractmethod
    def close(self, changes: Transaction, answers: dict[str, Any]) -> None:
        """Takes in the answers, which are given by member. Raises `ConflictError` if there are too few."""

    def compute(self, records: Records, simulate: Simulate) -> Any:
        """Whatever `publish` needs from the model."""
        return None

    @abstractmethod
    def publish(self, changes: Transaction, computed: Any) -> None:
        """Stores what `compute` returned."""

    @abstractmethod
    def finish(self) -> None:
        """Shows all that is still hidden. Raises `ConflictError` if it is too early for that."""

    def leave(self, changes: Transaction, answers: dict[str, Any]) -> None:
        """The teacher goes on to another activity."""
        self.phase = "finished" if self.results() else "abandoned"

    def seat(self, changes: Transaction, members: list[str]) -> None:
        """Takes in the members who are in the room when the activity starts."""

    def seat_latecomer(self, changes: Transaction, member: str) -> None:
        """Takes in a member who joins later."""
