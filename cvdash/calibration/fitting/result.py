"""A finished fit, and what it does and does not show, in plain sentences."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cvdash import display
from cvdash.calibration.fitting.observed import Observed
from cvdash.scenario import Scenario
from cvdash.version import __version__

if TYPE_CHECKING:
    from pandas import DataFrame
    from plotly.graph_objects import Figure

_CLEAR_GAIN = 0.9
_WIDER = 1.05
# Binning the model's voters alone moves an error by up to about this much.
_LEAST_GAIN = 0.001


class Estimate(NamedTuple):
    name: str
    label: str
    value: float
    low: float
    """With `high`, the span of the values tried that fit about as well."""
    high: float
    pinned: bool
    at_limit: bool


class FittedWave(NamedTuple):
    label: str
    time: float
    model_time: float
    role: str
    """`start`, `fitted` or `held out`."""
    observed: list[float]
    fitted: list[float]
    error: float
    """Of `fitted`, which is the model as it runs from the first wave."""
    unchanged: float
    """The error of "nothing changes": of the first wave for a fitted wave, of the last fitted for a held-out one."""


class Score(NamedTuple):
    """The means of `error` and `unchanged` over some waves. If these are held out, the two differ in their start."""

    waves: int
    model: float
    unchanged: float


class ComparedWave(NamedTuple):
    label: str
    time: float
    fitted: list[float]
    error: float
    unchanged: float


class Comparison(NamedTuple):
    """The model and "nothing changes" on the same waves, when both are given the wave `start` and no later one."""

    role: str
    """Of the waves: `fitted` or `held out`."""
    start: str
    start_time: float
    model: float
    """With `unchanged`, the mean error."""
    unchanged: float
    waves: list[ComparedWave]

    def to_dict(self) -> dict[str, Any]:
        return {**self._asdict(), "waves": [wave._asdict() for wave in self.waves]}


class Note(NamedTuple):
    kind: str
    message: str


@dataclass(frozen=True)
class Fit:
    """The voters' `parameters` that best match a survey's waves, their errors, and `notes` on what that shows."""

    parameters: dict[str, float]
    estimates: list[Estimate] = field(repr=False)
    until: str
    fitted: Score
    held_out: Score | None
    edges: list[float] = field(repr=False)
    waves: list[FittedWave] = field(repr=False)
    notes: list[Note]
    scenario: Scenario = field(repr=False)
    """From the first wave to the last, with the default candidates, who do not move voters."""
    seed: int
    comparisons: list[Comparison] = field(default_factory=list, repr=False)
    """The fitted waves from the first; then any held-out waves from the last fitted one, and from the first."""

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {value:.3g}" for name, value in self.parameters.items())
        return f"<Fit until {self.until}: {values}; error {self.fitted.model:.3f}>"

    def to_dict(self) -> dict[str, Any]:
        """The fit as `cvdash fit --format json` prints it.

        Returns:
            Plain data, with the scenario's `link`.

        >>> list(cvdash.fit("pew").to_dict()["parameters"])
        ['open_mindedness', 'time_per_year']
        """
        return {
            "cvdash": __version__,
            "parameters": dict(self.parameters),
            "estimates": [estimate._asdict() for estimate in self.estimates],
            "until": self.until,
            "errors": {"fitted": self.fitted._asdict(), "held_out": self.held_out and self.held_out._asdict()},
            "comparisons": [comparison.to_dict() for comparison in self.comparisons],
            "edges": self.edges,
            "waves": [wave._asdict() for wave in self.waves],
            "notes": [note._asdict() for note in self.notes],
            "scenario": self.scenario.to_dict(),
            "link": self.scenario.to_link(),
            "seed": self.seed,
        }

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash fit --format csv`.

        Returns:
            A row for each bin in each wave, with its observed and its fitted share.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> list(cvdash.fit("pew").to_dataframe().columns)
        ['wave', 'role', 'model_time', 'left_edge', 'right_edge', 'observed', 'fitted']
        """
        return display.dataframe(self)

    def plot(self) -> "Figure":
        """Draw the model's error in each wave, beside that of "nothing changes" from the same start.

        Returns:
            A Plotly figure.

        >>> cvdash.fit("pew").plot().layout.yaxis.title.text
        'Error'
        """
        return display.figure(self)


def _against(score: Comparison) -> str:
    return f"with both starting from {score.start}, its error is {score.model:.3f}, against {score.unchanged:.3f}"


def _forecast(score: Comparison | None) -> Note:
    if score is None:
        return Note("untested", "No later wave was held out, so nothing here shows that the fit can forecast.")
    waves = "the held-out wave" if len(score.waves) == 1 else f"the {len(score.waves)} held-out waves"
    if score.model > score.unchanged - _LEAST_GAIN:
        return Note(
            "no_forecast", f"The fit did not forecast better than “nothing changes”: on {waves}, {_against(score)}."
        )
    degree = "better" if score.model < _CLEAR_GAIN * score.unchanged else "only a little better"
    return Note("forecast", f"The fit forecast {degree} than “nothing changes”: on {waves}, {_against(score)}.")


def notes_on(observed: Observed, estimates: list[Estimate], comparisons: list[Comparison]) -> Iterator[Note]:
    fitted, *held_out = comparisons
    yield _forecast(held_out[0] if held_out else None)
    if fitted.model >= _CLEAR_GAIN * fitted.unchanged:
        yield Note(
            "no_gain",
            f"On the fitted waves the model gains little or nothing on “nothing changes”: {_against(fitted)}.",
        )
    variances, names = observed.variances(), {estimate.name for estimate in estimates}
    end = next((end for end in (-1, len(fitted.waves)) if variances[end] > _WIDER * variances[0]), None)
    if end is not None:
        remedy = (
            "Any widening here comes from the added terms." if names & {"reach", "noise"} else "Add media or noise."
        )
        yield Note(
            "widens",
            f"The electorate widens: its variance goes from {variances[0]:.3f} in {observed.labels[0]} to "
            f"{variances[end]:.3f} in {observed.labels[end]}. The paper's model can only narrow an electorate, "
            f"so it cannot fit that. {remedy}",
        )
    if scarce := observed.independent_shares(len(fitted.waves) + 1) <= len(estimates):
        yield Note("few_data", "The data have no more free shares than there are parameters, so none is pinned down.")
    for each in estimates:
        if not (each.pinned or scarce):
            span = f"values from {each.low:.3g} to {each.high:.3g} fit about as well"
            yield Note("not_pinned", f"{each.label} is not pinned down by the data: {span}.")
        if each.at_limit:
            yield Note("at_limit", f"{each.label} ended at the limit of the range searched, {each.value:.3g}.")
    if not observed.dated:
        yield Note("undated", "The waves have no dates, so they were taken in the order given, a year apart.")
