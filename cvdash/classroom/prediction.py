"""The class answers the question of a lesson's step. The right answer stays hidden until the run has played."""

from collections import Counter
from collections.abc import Iterable, Iterator
from random import Random
from typing import Any, Literal, Self

from cvdash.classroom import values
from cvdash.classroom.activity import Activity, Records, Row
from cvdash.classroom.errors import ConflictError
from cvdash.classroom.store import Transaction
from cvdash.lessons.equations import Node
from cvdash.lessons.lesson import Prediction as Question
from cvdash.lessons.library import Library
from cvdash.scenario import InputError
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.specs import Number, Text


def questions(lessons: Library) -> dict[str, Question]:
    """Of every step that asks one, by the step's path under /lessons."""
    return {
        f"{lesson.name}/{step.name}": step.prediction
        for lesson in lessons.lessons.values()
        for step in lesson.steps
        if step.prediction
    }


def _without_links(node: Node) -> Node:
    """A link or a button in a lesson's text would lead nowhere on a phone."""
    if isinstance(node, str):
        return node
    tag, attributes, *children = node
    return [*(("span", {}) if tag in ("a", "button") else (tag, attributes)), *map(_without_links, children)]


def plain(nodes: Iterable[Node]) -> str:
    return "".join(node if isinstance(node, str) else plain(node[2:]) for node in nodes)


class Prediction(Activity):
    """It holds a copy of the question, so that editing the lesson cannot change what the answers mean."""

    kind: Literal["prediction"] = "prediction"
    step: str
    question: list[Node]
    choices: list[list[Node]]
    right: int
    tally: list[int] | None = None

    @classmethod
    def from_settings(cls, settings: dict[str, Any], lessons: Library) -> Self:
        values.check_keys("body", settings, ("kind", "step"))
        known = questions(lessons)
        step = values.parse("step", settings.get("step", next(iter(known), "")), Text("", "", longest=1000))
        if step not in known:
            raise InputError(
                "step", f"{show(step)} is not a lesson's step that asks a question. {suggest(step, known)}"
            )
        return cls(
            step=step,
            question=list(map(_without_links, known[step].question)),
            choices=[list(map(_without_links, choice)) for choice in known[step].choices],
            right=known[step].answer,
        )

    def describe(self) -> dict[str, Any]:
        return {"step": self.step, "question": plain(self.question), "choices": list(map(plain, self.choices))}

    def results(self) -> dict[str, Any] | None:
        if self.tally is None:
            return None
        return {"tally": self.tally, "right": self.right if self.phase == "finished" else None}

    def rows(self, records: Records) -> Iterator[Row]:
        for index, count in enumerate(self.tally or []):
            right = index == self.right if self.phase == "finished" else None
            yield {
                "question": plain(self.question),
                "choice": plain(self.choices[index]),
                "count": count,
                "right": right,
            }

    def parse_answer(self, value: Any) -> Any:
        return values.parse("value", value, Number("", "", low=0, high=len(self.choices) - 1, whole=True))

    def simulated_answer(self, chance: Random) -> Any:
        return chance.randrange(len(self.choices))

    def close(self, changes: Transaction, answers: dict[str, Any]) -> None:
        counts = Counter(answers.values())
        self.tally = [counts[index] for index in range(len(self.choices))]

    def publish(self, changes: Transaction, computed: None) -> None:
        """The tally is all that Reveal shows."""

    def finish(self) -> None:
        if self.phase == "open":
            raise ConflictError("Reveal the tally before the right answer.")
        self.phase = "finished"

    def leave(self, changes: Transaction, answers: dict[str, Any]) -> None:
        """Unlike opinions, predictions are kept even if the teacher did not reveal them."""
        if self.phase == "open" and answers:
            self.close(changes, answers)
        super().leave(changes, answers)
