"""What a text says about a run, kept where it is said: `[87%](claim:shares.0)`. The number checked is the one read."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Self

from cvdash.analysis import axes, jumps
from cvdash.calibration.elections import procedure, result
from cvdash.model.engine import Effort
from cvdash.model.run import record
from cvdash.scenario import InputError, Scenario, links
from cvdash.scenario.errors import show, suggest

_FORM = re.compile(r"(?P<path>[\w.]+)(?:(?P<relation>[=<>])(?P<value>[^?]+))?(?:\?(?P<changes>.*))?")
_NUMBER = re.compile(r"(?P<number>-?\d+(?:\.(?P<decimals>\d+))?)(?P<percent>\s?%)?")
_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_WORD = re.compile(rf"\b({'|'.join(_WORDS)})\b", re.IGNORECASE)


@lru_cache(maxsize=64)
def _outcome(scenario: Scenario) -> dict[str, Any]:
    run = record(scenario, Effort())
    return {**run.final.to_dict(), "events": [event._asdict() for event in run.events]}


@lru_cache(maxsize=16)
def _thresholds(scenario: Scenario, span: tuple[str, float, float]) -> dict[str, Any]:
    return jumps.thresholds(scenario, *span).to_dict()


@cache
def _elections() -> dict[str, Any]:
    fits = result.as_dict(procedure.fit_all())
    return {"elections": {str(each["year"]): each for each in fits["elections"]} | {"overall": fits["overall"]}}


def _look_up(data: Any, path: str) -> Any:
    """As in a link, a list stands for its length."""
    for step in path.split("."):
        if isinstance(data, list | tuple):
            data = {str(index): entry for index, entry in enumerate(data)}
        if not isinstance(data, dict) or step not in data:
            hint = f" {suggest(step, data)}" if data and isinstance(data, dict) else ""
            raise InputError("claim", f"the outcome has no {path}.{hint}")
        data = data[step]
    return len(data) if isinstance(data, list | tuple) else data


def _stated(words: str) -> tuple[float, float] | None:
    """The first number in some words, and the size of its last digit."""
    if found := _NUMBER.search(words.replace("\N{MINUS SIGN}", "-")):
        scale = 0.01 if found["percent"] else 1
        return float(found["number"]) * scale, 10.0 ** -len(found["decimals"] or "") * scale
    word = _WORD.search(words)
    return (_WORDS.index(word[0].lower()), 1) if word else None


@dataclass(frozen=True)
class Claim:
    words: str
    path: str
    relation: str
    value: str
    scenario: Scenario
    span: tuple[str, float, float] | None
    """The range that a claim about `thresholds` is searched in."""

    @classmethod
    def read(cls, words: str, text: str, scenario: Scenario) -> Self:
        form = _FORM.fullmatch(text)
        if not form:
            raise InputError("claim", f"The claim {show(text)} must be like shares.0, groups=1 or turnout>0.5.")
        relation, value = form["relation"] or "=", form["value"] or words
        if _stated(value) is None and not (form["value"] and relation == "="):
            raise InputError("claim", f"The claim {show(text)} needs a number, in its words or after its sign.")
        changes = links.changes_in(form["changes"] or "")
        ranges = {path: changes.pop(path) for path in list(changes) if ":" in changes[path]}
        scenario = scenario.with_changes(changes)
        if len(ranges) != form["path"].startswith("thresholds"):
            raise InputError("claim", f"In {show(text)}: thresholds, and nothing else, takes one range PATH=FROM:TO.")
        spans = [(path, *axes.checked_range(scenario, path, *ends.split(":", 1))) for path, ends in ranges.items()]
        return cls(words, form["path"], relation, value, scenario, spans[0] if spans else None)

    def _facts(self) -> dict[str, Any]:
        if self.path.startswith("elections."):
            return _elections()
        return _thresholds(self.scenario, self.span) if self.span else _outcome(self.scenario)

    def fault(self) -> str | None:
        """Runs the model. None if the claim is true; otherwise what was found instead."""
        try:
            found = _look_up(self._facts(), self.path)
        except InputError as error:
            return f"{show(self.words)} cannot be checked: {error.message}"
        if self._agrees(found):
            return None
        shown = f"{found:.5g}" if isinstance(found, float) else show(found)
        return f"{show(self.words)} is not so: {self.path} is {shown}."

    def _agrees(self, found: Any) -> bool:
        stated = _stated(self.value)
        if stated is None or not isinstance(found, int | float):
            return self.relation == "=" and links.spell(found) == self.value
        number, digit = stated
        return {"=": abs(found - number) <= digit / 2, "<": found < number, ">": found > number}[self.relation]
