"""The errors that users can cause, each naming its field."""

import difflib
import reprlib
from collections.abc import Iterable

from cvdash.scenario.invisible import first_invisible

_LONGEST_SEARCHED = 10_000


class InputError(ValueError):
    """Input that cannot be used. `field` says where it is; the message says why, on one line."""

    def __init__(self, field: str | None, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return self.message


class ScenarioError(InputError):
    """A scenario, link or path that is not valid."""


class NeedsSoftError(ScenarioError):
    """A setting that is allowed only if `choice` is `soft`."""

    @classmethod
    def because(cls, field: str, cause: str) -> "NeedsSoftError":
        return cls(field, f"{cause}, which needs the soft choice. Set choice to soft.")


def show(value: object) -> str:
    """Quote a user's value in a message: short, on one line, and naming a character that the user cannot see."""
    brief = reprlib.Repr()
    brief.maxstring = 60
    brief.maxlevel = 2
    hidden = isinstance(value, str) and first_invisible(value[:_LONGEST_SEARCHED])
    return brief.repr(value) + (f" (with the invisible character {hidden})" if hidden else "")


def suggest(name: str, known: Iterable[str], prefix: str = "") -> str:
    """The sentence that follows a complaint about an unknown name."""
    names = list(known)
    nearest = difflib.get_close_matches(name[:80].lower(), names, n=1, cutoff=0.5)
    return f"Did you mean {prefix}{nearest[0]}?" if nearest else f"Choose from: {', '.join(names)}."
