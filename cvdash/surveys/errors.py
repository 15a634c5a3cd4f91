"""The two ways in which reading stops: a refusal, and a question."""

from collections.abc import Iterable, Sequence
from typing import Any

from cvdash.scenario import InputError
from cvdash.scenario.errors import show

_MOST_LISTED = 8


class SurveyError(InputError):
    """A file that cannot be read as a survey, or a correction that does not fit it."""

    def __init__(self, field: str | None, message: str) -> None:
        super().__init__(field, message)
        self.found: dict[str, Any] = {}
        """What was known by then, under the keys of the survey's JSON."""

    def to_dict(self) -> dict[str, Any]:
        """The error, for a program to show.

        Returns:
            Plain data: `field`, `message` and `found`. A `SurveyQuestion` adds `question` and `choices`.

        >>> try:
        ...     cvdash.read_survey("gss", column="age")
        ... except cvdash.SurveyError as error:
        ...     print(error.to_dict()["field"])
        column
        """
        return {"field": self.field, "message": self.message, "found": self.found}


class OverLimitError(SurveyError):
    """A file that passes one of the `Limits`, and that wider ones might let through."""

    def __init__(self, message: str) -> None:
        super().__init__("file", message)

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "over_limit": True}


class SurveyQuestion(SurveyError):  # noqa: N818
    """The file can be read in several ways. Read it again with the keyword `field` set."""

    def __init__(self, field: str, question: str, how_to_answer: str, choices: Iterable[str]) -> None:
        super().__init__(field, f"{question} {how_to_answer}")
        self.question = question
        """The message without its advice on flags, for where the choices are on view."""
        self.choices = list(choices)

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "question": self.question, "choices": self.choices}


def listed(values: Sequence[object]) -> str:
    """The first few of a user's values, for a one-line message."""
    rest = len(values) - _MOST_LISTED
    return ", ".join(map(show, values[:_MOST_LISTED])) + (f" and {rest:,} more" if rest > 0 else "")


def which_sheet(names: list[str], wanted: str | None, what: str = "sheet") -> SurveyQuestion:
    problem = f"Which {what} holds the answers?" if wanted is None else f"No single {what} is called {show(wanted)}."
    question = SurveyQuestion("sheet", problem, f"Set --sheet to one of {listed(names)}.", names)
    question.found = {"sheets": names}
    return question
