"""Reading the values in a request, with errors that name them."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show, suggest
from cvdash.scenario.specs import Number, Spec

POSITION = Number("", "", low=-1, high=1)


def parse(name: str, value: Any, spec: Spec) -> Any:
    try:
        # A link spells its numbers as text, but JSON has no need to.
        if isinstance(spec, Number) and isinstance(value, str):
            raise spec.refuse(value)
        return spec.parse(value)
    except ValueError as error:
        raise InputError(name, f"{name} {error}.") from None


def check_keys(name: str, given: Any, known: Collection[str]) -> None:
    if not isinstance(given, dict):
        raise InputError(name, f"{name} is {show(given)}, but must be an object.")
    for key in given:
        if key not in known:
            raise InputError(name, f"{show(key)} is not known here. {suggest(key, known)}")


def scenario(given: Any) -> Scenario | None:
    """A scenario may be given by its fields or by its link. None if it was left out."""
    if given is None or (isinstance(given, str) and not given.strip()):
        return None
    return Scenario.from_link(given.strip()) if isinstance(given, str) else Scenario.from_dict(given)


@lru_cache(maxsize=16)
def from_link(stored: str) -> Scenario:
    """Cached, since every poll of a revealed activity needs it."""
    return Scenario.from_link(stored)


def link(scenario: Scenario) -> str:
    """Activities store their scenario in this form, which is short, and which every later version can read."""
    return scenario.to_link("").removeprefix("?")
