"""What `thresholds` returns."""

import math
import statistics
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from cvdash import display
from cvdash.analysis import provenance
from cvdash.analysis.ensembles import CONFIDENCE
from cvdash.model.outcome import Final
from cvdash.scenario import Scenario

if TYPE_CHECKING:
    from pandas import DataFrame

STILL_MOVING = (
    "The candidates are still moving when the run ends, so this may depend on the duration. Try a longer one."
)


class Interval(NamedTuple):
    """Where a jump lies in polls of `sample` people: from `low` to `high` in at least 95% of them.

    `values` has its place for each seed, or None where it was not found. An end is None if too many of the polls have
    no jump within reach on that side.
    """

    low: float | None
    high: float | None
    median: float | None
    sample: int
    values: list[float | None]


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def interval(values: Sequence[float], sample: int) -> Interval:
    """A jump that lies beyond the search is ±∞, and still counts. NaN stands for a poll that tells nothing."""
    ordered = sorted(value for value in values if not math.isnan(value)) or [math.nan]
    left_out = math.floor((1 - CONFIDENCE) / 2 * len(ordered))
    low, high, median = map(finite, (ordered[left_out], ordered[-1 - left_out], statistics.median(ordered)))
    return Interval(low, high, median, sample, list(map(finite, values)))


@dataclass(frozen=True)
class Threshold:
    """A `value` at which the outcome changes, with the endings just `below` and `above` it."""

    value: float
    below: Final
    above: Final
    sensitivity: dict[str, float | None]
    """How far it moves with twice the `particles`, half the `smoothing` and twice the `duration`; None if it is not
    found there."""
    size: float = 0.0
    """The farthest that a candidate ends just above the value from where they end just below it."""
    kind: str = "cliff"
    """`cliff`, if the final positions jump; `smooth`, if the candidates merge or regroup without one."""
    still_moving: bool = False
    """Whether the runs beside it end before the candidates have settled, so that it depends on `duration`."""
    interval: Interval | None = None
    """Over random polls, if any were asked for."""

    def __repr__(self) -> str:
        return f"<Threshold at {self.value:.5g}: groups {self.below.groups} below, {self.above.groups} above>"

    def to_dict(self) -> dict[str, Any]:
        """The jump as it stands in the JSON of `cvdash threshold`.

        Returns:
            Plain data, with a key for each attribute.

        >>> (jump,) = cvdash.thresholds(cvdash.Scenario(), "loyalty", 1, 1.2, scan=3).thresholds
        >>> jump.to_dict()["above"]["groups"]
        [[0, 1]]
        """
        sides = {"below": self.below.to_dict(), "above": self.above.to_dict()}
        return {**vars(self), **sides, "interval": self.interval and self.interval._asdict()}


@dataclass(frozen=True)
class Thresholds:
    """The jumps that were found along one path, in rising order."""

    path: str
    thresholds: list[Threshold]
    failures: dict[float, str]
    """Values whose run failed, with the reason. A jump beside one may have been missed."""
    scenario: Scenario | None = field(default=None, compare=False)
    """What the values were applied to."""
    engine: str | None = field(default=None, compare=False)
    """As for a `Sweep`."""

    def __repr__(self) -> str:
        values = textwrap.shorten(", ".join(f"{each.value:.5g}" for each in self.thresholds) or "none", 80)
        failed = f"; {len(self.failures):,} runs failed" if self.failures else ""
        return f"<Thresholds of {self.path}: {values}{failed}>"

    @property
    def warnings(self) -> list[str]:
        return [f"At {self.path} = {each.value:.5g}: {STILL_MOVING}" for each in self.thresholds if each.still_moving]

    def to_dict(self) -> dict[str, Any]:
        """The jumps as `cvdash threshold --format json` prints them.

        Returns:
            Plain data: `cvdash`, which is the version, `scenario`, `engine`, `path`, `thresholds`, `failures` and
            `warnings`.

        >>> cvdash.thresholds(cvdash.Scenario(), "loyalty", 1.5, 2, scan=3).to_dict()["thresholds"]
        []
        """
        return {
            **provenance.keys(self.scenario, self.engine),
            "path": self.path,
            "thresholds": [threshold.to_dict() for threshold in self.thresholds],
            "failures": [{"value": value, "error": error} for value, error in self.failures.items()],
            "warnings": self.warnings,
        }

    def to_dataframe(self) -> "DataFrame":
        """The rows and columns of `cvdash threshold --format csv`.

        Returns:
            A row for each jump: its value, the outcome on each side, its sensitivities, its size and kind, and any
            interval over polls.

        Raises:
            ModuleNotFoundError: If pandas is not installed.

        >>> found = cvdash.thresholds(cvdash.Scenario(), "loyalty", 1, 1.2, scan=3)
        >>> found.to_dataframe().round(2)[["loyalty", "above"]]
           loyalty     above
        0      1.1  together
        """
        return display.dataframe(self)
