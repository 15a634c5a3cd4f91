"""What was read from a survey, and how."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from cvdash import display
from cvdash.scenario import Scenario
from cvdash.scenario.errors import show
from cvdash.surveys.bundled import Dataset
from cvdash.surveys.errors import SurveyError, listed
from cvdash.version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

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
    effective_size: int | None = None
    """Kish's effective sample size: how many people, equally weighted, would give shares as precise as these.

    For a table of weighted shares, such as "gss", it is only an upper limit, since each person's weight is unknown.
    """


@dataclass(frozen=True)
class Survey:
    """The left–right answers of a survey, as a histogram on [−1, 1] for each wave, and how they were read."""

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
    effective_size: int | None = None
    """Of all waves together; see `Wave`."""

    def __repr__(self) -> str:
        name = self.dataset.name if self.dataset else self.column
        return f"<Survey {show(name)}: scale {self.scale[0]:g} to {self.scale[1]:g}, waves: {len(self.waves)}>"

    def _wave(self, wave: str | float) -> Wave:
        by_label = {each.label: each for each in self.waves}
        label = wave if isinstance(wave, str) else f"{wave:g}"
        if label not in by_label:
            raise SurveyError("wave", f"There is no wave {show(wave)}. The waves are {listed(list(by_label))}.")
        return by_label[label]

    def electorate(self, wave: str | float | None = None) -> dict[str, Any]:
        """The answers as a scenario's `electorate`.

        Args:
            wave: A wave's label, or its year. By default, all waves together.

        Returns:
            The shape `histogram`, with its `edges` and `weights`.

        Raises:
            SurveyError: If there is no such wave.

        >>> electorate = cvdash.read_survey("gss").electorate(2024)
        >>> len(cvdash.Scenario(electorate=electorate, loyalty=2).electorate.weights)
        7
        """
        weights = self.weights if wave is None else self._wave(wave).weights
        return {"shape": "histogram", "edges": list(self.edges), "weights": list(weights)}

    def scenario(self, wave: str | float | None = None) -> Scenario:
        """A scenario whose voters start from the answers.

        Args:
            wave: A wave's label, or its year. By default, all waves together.

        Returns:
            The default scenario, with that electorate.

        Raises:
            SurveyError: If there is no such wave.

        >>> cvdash.read_survey("gss").scenario(2024).electorate.shape
        'histogram'
        """
        return Scenario(electorate=self.electorate(wave))

    def to_dict(self) -> dict[str, Any]:
        """The survey as `cvdash survey --format json` prints it, without the electorate.

        Returns:
            Plain data, with a key for each attribute, and the `direction` in words.

        >>> cvdash.read_survey("gss").to_dict()["direction"]
        'left to right'
        """
        scale = [int(end) if float(end).is_integer() else end for end in self.scale]
        direction = "right to left" if self.reverse else "left to right"
        return {"cvdash": __version__, **asdict(self), "scale": scale, "direction": direction}

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash survey --format csv`.

        Returns:
            A row for each point of the scale in each wave.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> list(cvdash.read_survey("pew").to_dataframe().columns)
        ['wave', 'position', 'label', 'left_edge', 'right_edge', 'share']
        """
        return display.dataframe(self)

    def plot(self, wave: str | float | None = None) -> "Figure":
        """Draw the answers as a histogram, from left to right.

        Args:
            wave: A wave's label, or its year. By default, all waves together.

        Returns:
            A Plotly figure, with the credit of a bundled table.

        Raises:
            SurveyError: If there is no such wave.

        >>> len(cvdash.read_survey("gss").plot(2024).data[0].y)
        7
        """
        return display.figure(self, None if wave is None else self._wave(wave).label)
