"""What was read from a survey, and how."""

from dataclasses import asdict, dataclass, field
from typing import Any

from cvdash.scenario import Scenario
from cvdash.scenario.errors import show
from cvdash.surveys.bundled import Dataset
from cvdash.surveys.errors import SurveyError, listed

BASES = {
    "given": "as given",
    "file": "declared by the file",
    "labels": "from the labels",
    "heading": "from the heading",
    "name": "a well-known item",
    "answers": "from the answers",
    "assumed": "assumed",
}
"""Each value that `Survey.basis` may hold, in words."""


@dataclass(frozen=True)
class Wave:
    label: str
    time: float | None
    """The year, or the wave's number; None where the labels do not tell."""
    respondents: int | None
    """None for a table that has shares only."""
    mean: float
    """On the file's own scale."""
    weights: list[float]
    """The share in each bin, from the left."""


@dataclass(frozen=True)
class Survey:
    column: str
    weight: str | None
    wave: str | None
    count: str | None
    """The column of counts or shares, if the file is a table."""
    scale: tuple[float, float]
    reverse: bool
    """Whether the scale's high end is the left."""
    basis: dict[str, str]
    """The evidence for the `column`, `scale`, `direction` and any `weight`: each is a key of `BASES`."""
    rows: int
    valid: int
    respondents: int | None
    mean: float
    dropped: dict[str, int]
    """Rows, by reason. With `valid` they add up to `rows`."""
    edges: list[float]
    labels: list[str]
    weights: list[float]
    """All waves together."""
    waves: list[Wave] = field(repr=False)
    warnings: list[str]
    sheet: str | None
    sheets: list[str]
    columns: list[dict[str, Any]] = field(repr=False)
    dataset: Dataset | None

    def electorate(self, wave: str | float | None = None) -> dict[str, Any]:
        """The `histogram` electorate of the wave with this label, or of all waves together."""
        by_label = {None: self.weights} | {each.label: each.weights for each in self.waves}
        label = wave if wave is None or isinstance(wave, str) else f"{wave:g}"
        if label not in by_label:
            labels = [each.label for each in self.waves]
            raise SurveyError("wave", f"There is no wave {show(wave)}. The waves are {listed(labels)}.")
        return {"shape": "histogram", "edges": list(self.edges), "weights": list(by_label[label])}

    def scenario(self, wave: str | float | None = None) -> Scenario:
        """The default scenario, with that electorate."""
        return Scenario(electorate=self.electorate(wave))

    def to_dict(self) -> dict[str, Any]:
        scale = [int(end) if float(end).is_integer() else end for end in self.scale]
        return {**asdict(self), "scale": scale, "direction": "right to left" if self.reverse else "left to right"}
