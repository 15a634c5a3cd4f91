"""What a text says about a run, kept where it is said: `[87%](claim:shares.0)`. The number checked is the one read."""

import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, Self

from cvdash.analysis import axes, ensembles, jumps
from cvdash.analysis.comparison import gap
from cvdash.calibration.elections import procedure, result
from cvdash.lessons.stated import readings
from cvdash.model.effort import Effort
from cvdash.runs import record
from cvdash.runs.counts import count
from cvdash.scenario import InputError, Scenario, links
from cvdash.scenario.errors import show, suggest

_FORM = re.compile(r"(?P<path>[\w.]+)(?:(?P<relation>[=<>])(?P<value>[^?]+))?(?:\?(?P<changes>.*))?")


@lru_cache(maxsize=64)
def _outcome(scenario: Scenario) -> dict[str, Any]:
    run = record(scenario, Effort())
    return {
        **run.final.to_dict(),
        "events": [event.to_dict() for event in run.events],
        "gap": gap(run.final),
        "count": count(run).to_dict(),
    }


@lru_cache(maxsize=16)
def _thresholds(scenario: Scenario, span: tuple[str, float, float]) -> dict[str, Any]:
    return jumps.thresholds(scenario, *span).to_dict()


@lru_cache(maxsize=16)
def _polls(scenario: Scenario) -> dict[str, Any]:
    """In how many of the usual number of polls each ending comes, and each candidate wins."""
    found = ensembles.ensemble(scenario)
    endings = {ending: each.draws for ending, each in found.endings.items()}
    winners = {links.spell(winner): each.draws for winner, each in found.winners.items()}
    return {"polls": {"endings": endings, "winners": winners}}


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


@dataclass(frozen=True)
class Claim:
    words: str
    path: str
    relation: str
    value: str
    scenario: Scenario
    span: tuple[str, float, float] | None
    """The range that a claim about `thresholds` is searched in."""
    linked: Scenario | None = None
    """The same run at another time, which a link before the claim shows. The words must be true of that too."""

    @classmethod
    def read(cls, words: str, text: str, scenario: Scenario, shown: Scenario | None = None) -> Self:
        """`shown` is what a link earlier in the sentence shows, cut off where its clock stops."""
        form = _FORM.fullmatch(text)
        if not form:
            raise InputError("claim", f"The claim {show(text)} must be like shares.0, groups=1 or turnout>0.5.")
        relation, value = form["relation"] or "=", form["value"] or words
        if not readings(value) and not (form["value"] and relation == "="):
            raise InputError("claim", f"The claim {show(text)} needs a number, in its words or after its sign.")
        if relation != "=" and len(readings(value)) > 1:
            raise InputError(
                "claim", f"In {show(text)}, the comma could mark decimals or thousands. Leave the comma out."
            )
        changes = links.changes_in(form["changes"] or "")
        ranges = {path: changes.pop(path) for path in list(changes) if ":" in changes[path]}
        scenario = scenario.with_changes(changes)
        if len(ranges) != form["path"].startswith("thresholds"):
            raise InputError("claim", f"In {show(text)}: thresholds, and nothing else, takes one range PATH=FROM:TO.")
        spans = [(path, *axes.checked_range(scenario, path, *ends.split(":", 1))) for path, ends in ranges.items()]
        same_run = shown is not None and scenario.model_copy(update={"duration": shown.duration}) == shown
        linked = shown if same_run and "duration" in changes and shown != scenario else None
        return cls(words, form["path"], relation, value, scenario, spans[0] if spans else None, linked)

    def _facts(self) -> dict[str, Any]:
        if self.path.startswith("elections."):
            return _elections()
        if self.path.startswith("polls."):
            return _polls(self.scenario)
        return _thresholds(self.scenario, self.span) if self.span else _outcome(self.scenario)

    def fault(self) -> str | None:
        """Runs the model. None if the claim is true; otherwise what was found instead."""
        try:
            found = _look_up(self._facts(), self.path)
        except InputError as error:
            return f"{show(self.words)} cannot be checked: {error.message}"
        name, _, rest = self.path.partition(".")
        if name == "positions" and rest and not _look_up(self._facts(), f"running.{rest.partition('.')[0]}"):
            who = self.scenario.candidates[int(rest.partition(".")[0])].name
            return f"{show(self.words)} cannot be checked: {who} is not running at the end, and so has no position."
        if self._agrees(found):
            fault = replace(self, scenario=self.linked, linked=None).fault() if self.linked else None
            return fault and f"In what its link shows, {fault}"
        shown = f"{found:.5g}" if isinstance(found, float) else show(found)
        return f"{show(self.words)} is not so: {self.path} is {shown}."

    def _agrees(self, found: Any) -> bool:
        stated = readings(self.value)
        if not stated or not isinstance(found, int | float):
            return self.relation == "=" and links.spell(found) == self.value
        return any(
            {"=": abs(found - number) <= digit / 2, "<": found < number, ">": found > number}[self.relation]
            for number, digit in stated
        )
