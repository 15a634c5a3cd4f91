"""The class as the electorate: students place themselves, and the model runs on their histogram."""

from collections.abc import Iterator
from random import Random
from typing import Any, Literal, Self

import numpy as np
from pydantic import BaseModel

from cvdash.classroom import values
from cvdash.classroom.activity import Activity, Records, Row, Simulate
from cvdash.classroom.errors import ConflictError
from cvdash.classroom.store import Transaction
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.errors import show
from cvdash.scenario.specs import Text

BINS = 11
MIN_ANSWERS = 5
QUESTION = Text("", "", longest=200)
END = Text("", "", longest=28)

EDGES = np.linspace(-1, 1, BINS + 1).round(6)
CENTERS = ((EDGES[:-1] + EDGES[1:]) / 2).round(6)
_PATH_POINTS = {1: 26, 2: 9}
_EQUALLY_NEAR = 0.01


class Issue(BaseModel):
    question: str
    low: str
    """The name of the end at −1."""
    high: str


DEFAULT_ISSUES = (
    Issue(question="Where do you stand, from left to right?", low="Left", high="Right"),
    Issue(question="Should society keep its customs, or change them?", low="Change", high="Keep"),
)


class Dot(BaseModel):
    """What the run does to a voter who starts at the centre of a bin. A point has one coordinate for each issue."""

    path: list[list[float]]
    nearest: list[int]
    """The candidate who is nearest at the end, or several if they are equally near."""


class Ending(BaseModel):
    """It lists only the candidates who are still running at the end."""

    names: list[str]
    running: list[int]
    """The indices of the candidates who are still running. The other lists have an entry for each of these."""
    positions: list[list[float]]
    dots: list[Dot]
    """One for each bin that has an answer. A phone picks its own, so the server never learns which that is."""


def _issue(index: int, given: Any) -> Issue:
    name, default = f"issues.{index}", DEFAULT_ISSUES[index].model_dump()
    values.check_keys(name, given, default)
    words = {
        key: values.parse(f"{name}.{key}", given.get(key), QUESTION if key == "question" else END).strip() or usual
        for key, usual in default.items()
    }
    return Issue(**words)


class Opinions(Activity):
    kind: Literal["opinions"] = "opinions"
    issues: list[Issue]
    link: str
    """The scenario. Its electorate is flat until Reveal, and from then on it is the class."""
    counts: list[Any] | None = None
    """By bin; with two issues, by the first issue's bin and then the second's."""
    ending: Ending | None = None

    @classmethod
    def from_settings(cls, settings: dict[str, Any]) -> Self:
        values.check_keys("body", settings, ("kind", "issues", "scenario"))
        scenario = values.scenario(settings.get("scenario"))
        given = settings.get("issues", [{}] * (scenario.dimensions if scenario else 1))
        if not isinstance(given, list) or len(given) not in (1, 2):
            raise InputError("issues", f"issues is {show(given)}, but must be a list of one issue or two.")
        issues = [_issue(index, each) for index, each in enumerate(given)]
        scenario = scenario or Scenario(dimensions=len(issues))
        if scenario.dimensions != len(issues):
            has, asked = ("one issue", "two") if scenario.dimensions == 1 else ("two issues", "one")
            raise InputError("scenario", f"The scenario has {has}, but the class is asked about {asked}.")
        if scenario.noise:
            raise InputError("scenario", "The scenario must have no noise, or a student's dot has no path to follow.")
        activity = cls(issues=issues, link=values.link(scenario))
        activity._set_electorate(np.ones((BINS,) * len(issues), int).tolist())
        return activity

    @property
    def scenario(self) -> Scenario:
        return values.from_link(self.link)

    def _set_electorate(self, weights: list[Any]) -> None:
        edges = EDGES.tolist() if len(self.issues) == 1 else [EDGES.tolist()] * 2
        fields = self.scenario.to_dict() | {
            "axes": [f"{issue.low} ↔ {issue.high}" for issue in self.issues],
            "electorate": {"shape": "histogram", "edges": edges, "weights": weights},
            "sample": None,
        }
        self.link = values.link(Scenario.from_dict(fields))

    def describe(self) -> dict[str, Any]:
        return {"issues": [issue.model_dump() for issue in self.issues]}

    def results(self) -> dict[str, Any] | None:
        if self.counts is None:
            return None
        return {"scenario": self.scenario.to_dict(), "link": self.link, "counts": self.counts}

    def rows(self, records: Records) -> Iterator[Row]:
        question = " / ".join(f"{issue.question} ({issue.low} to {issue.high})" for issue in self.issues)
        for bins, count in np.ndenumerate(self.counts or []):
            centers = dict(zip("xy", CENTERS[list(bins)].tolist(), strict=False))
            yield {"question": question, **centers, "count": int(count)}

    def parse_answer(self, value: Any) -> Any:
        if len(self.issues) == 1:
            return values.parse("value", value, values.POSITION)
        if not isinstance(value, list) or len(value) != 2:
            raise InputError("value", f"value is {show(value)}, but must be a pair of numbers from -1 to 1.")
        return [values.parse("value", each, values.POSITION) for each in value]

    def simulated_answer(self, chance: Random) -> Any:
        camp = chance.choice((-0.45, -0.45, 0.5))
        point = [min(max(chance.gauss(camp, 0.3), -1), 1) for _ in self.issues]
        return point if len(point) == 2 else point[0]

    def close(self, changes: Transaction, answers: dict[str, Any]) -> None:
        if len(answers) < MIN_ANSWERS:
            raise ConflictError(
                f"Opinions are revealed only when {MIN_ANSWERS} or more have answered, to keep each answer private."
            )
        points = np.reshape(list(answers.values()), (len(answers), -1))
        counts: list[Any] = np.histogramdd(points, [EDGES] * len(self.issues))[0].astype(int).tolist()
        self.counts = counts
        self._set_electorate(counts)
        changes.remove(*(f"answer:{member}" for member in answers))

    def compute(self, records: Records, simulate: Simulate) -> Ending:
        dimensions, run = len(self.issues), simulate(self.scenario)
        times = np.unique(np.linspace(0, run.final.time, _PATH_POINTS[dimensions]))
        voters = run.particles(times).positions.reshape(len(times), -1, dimensions)
        running = np.flatnonzero(run.final.running).tolist()
        candidates = np.reshape(run.final.positions, (-1, dimensions))[running]
        dots = []
        for bins in np.argwhere(self.counts or []):
            path = voters[:, np.linalg.norm(voters[0] - CENTERS[bins], axis=1).argmin()]
            distances = np.linalg.norm(candidates - path[-1], axis=1)
            nearest = np.flatnonzero(distances <= distances.min(initial=np.inf) + _EQUALLY_NEAR)
            dots.append(Dot(path=path.round(2).tolist(), nearest=nearest.tolist()))
        return Ending(
            names=[run.scenario.candidates[k].name for k in running],
            running=running,
            positions=candidates.round(3).tolist(),
            dots=dots,
        )

    def publish(self, changes: Transaction, computed: Ending) -> None:
        self.ending, self.phase = computed, "finished"

    def finish(self) -> None:
        if self.phase != "finished":
            raise ConflictError("To finish the opinions, reveal them.")
