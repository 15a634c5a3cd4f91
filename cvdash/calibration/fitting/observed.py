"""The waves to be fitted, checked, and the distance between two histograms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from cvdash.arrays import Array
from cvdash.scenario import InputError, Scenario, ScenarioError
from cvdash.scenario.errors import show

ALL_WAVES = "all"
_MOST_WAVES = 200
_LATEST_TIME, _SHORTEST_GAP = 1e12, 1e-6
_HELD_OUT_PART = 4
_LONGEST_LABEL = 60


class FitError(InputError):
    """Waves or settings that cannot be fitted."""


def _shares(edges: object, wave: Mapping[str, Any], label: str) -> Array:
    try:
        histogram = Scenario(electorate={"shape": "histogram", "edges": edges, "weights": wave.get("weights")})
    except ScenarioError as error:
        raise FitError("waves", f"In wave {show(label)}, {error.message.removeprefix('electorate.')}") from None
    weights: Array = np.divide(histogram.electorate.weights, max(histogram.electorate.weights))
    return weights / float(weights.sum())


def _time(time: object, label: str) -> float:
    if isinstance(time, bool) or not isinstance(time, int | float) or not abs(time) < _LATEST_TIME:
        raise FitError("waves", f"The time of wave {show(label)} is {show(time)}, but must be a number such as 1974.")
    return float(time)


@dataclass(frozen=True, eq=False)
class Observed:
    edges: Array
    labels: list[str]
    times: Array
    shares: Array
    """By wave and bin."""
    dated: bool
    """False where the waves have no times, and are taken to be a year apart."""

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        waves = data.get("waves") if isinstance(data, Mapping) else None
        if not isinstance(waves, Sequence) or not all(isinstance(wave, Mapping) for wave in waves):
            raise FitError("waves", "A fit needs edges, and a list of waves that each have a label, time and weights.")
        if not 2 <= len(waves) <= _MOST_WAVES:
            raise FitError(
                "waves", f"A fit needs 2 to {_MOST_WAVES} waves, but found {len(waves)}. Name their column with --wave."
            )
        labels = [str(wave.get("label", place + 1))[:_LONGEST_LABEL] for place, wave in enumerate(waves)]
        shares = np.array([_shares(data.get("edges"), wave, label) for wave, label in zip(waves, labels, strict=True)])
        if shares.shape[1] < 2:
            raise FitError("edges", "A fit needs at least two bins.")
        dated = any(wave.get("time") is not None for wave in waves)
        times = np.array([_time(wave.get("time"), labels[at]) if dated else at for at, wave in enumerate(waves)], float)
        order = np.argsort(times)
        if np.diff(times[order]).min() < _SHORTEST_GAP:
            raise FitError("waves", "Two waves have the same time, but each needs its own.")
        return cls(np.array(data["edges"], float), [labels[at] for at in order], times[order], shares[order], dated)

    @property
    def centres(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def years(self) -> Array:
        """Since the first wave."""
        return self.times - float(self.times[0])

    def since(self, first: int) -> Self:
        """The waves from this one on."""
        return replace(self, labels=self.labels[first:], times=self.times[first:], shares=self.shares[first:])

    def fitted_count(self, until: str | float | None) -> int:
        """How many waves, counting the first, come up to the label or time `until`."""
        total = len(self.labels)
        if until is None:
            return max(total - max(total // _HELD_OUT_PART, 1), 2)
        if until in self.labels:
            count = self.labels.index(str(until)) + 1
        elif until == ALL_WAVES:
            count = total
        else:
            try:
                count = int(np.sum(self.times <= float(until)))
            except (TypeError, ValueError, OverflowError):
                count = 0
        if count < 2:
            raise FitError(
                "until",
                f"until is {show(until)}, but must be {ALL_WAVES} or a wave "
                f"from {show(self.labels[1])} to {show(self.labels[-1])}.",
            )
        return count

    def independent_shares(self, count: int) -> int:
        """In the first `count` waves, after the one that the model starts from."""
        return (count - 1) * (len(self.edges) - 2)

    def distances(self, shares: Array, others: Array) -> Array:
        """Wasserstein-1 between histograms, row by row, with each bin's share at its centre."""
        moved: Array = np.abs(np.cumsum(shares - others, axis=-1)[..., :-1]) @ np.diff(self.centres)
        return moved

    def variances(self) -> Array:
        spread: Array = self.shares @ self.centres**2 - (self.shares @ self.centres) ** 2
        return spread
