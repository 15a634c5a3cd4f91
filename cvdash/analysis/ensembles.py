"""Ensembles: one scenario, run on many random samples of its electorate."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from cvdash import display
from cvdash.analysis import axes, story
from cvdash.analysis.axes import Axis
from cvdash.analysis.cells import Cell, Failure
from cvdash.analysis.sweeps import Sweep, sweep
from cvdash.model.outcome import Final
from cvdash.model.own_functions import Function
from cvdash.scenario import InputError, Scenario
from cvdash.scenario.scenario import known, require
from cvdash.scenario.specs import Number

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

USUAL_SAMPLE = 1000
"""The size of a poll, when neither the caller nor the scenario gives one."""
USUAL_DRAWS = 100
CONFIDENCE = 0.95

_DRAWS = Number("", "", low=1, high=1_000_000, whole=True)
_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)

_Key = TypeVar("_Key", bound=Hashable)


class Chance(NamedTuple):
    """Something happened in `draws` of the polls, which is the `share` of them, with a 95% interval for that share."""

    draws: int
    share: float
    low: float
    high: float


def chance(count: int, total: int) -> Chance:
    """With Wilson's score interval, which stays sensible when nearly all of the draws agree."""
    middle = (count + _Z**2 / 2) / (total + _Z**2)
    margin = _Z * math.sqrt(count * (total - count) / total + _Z**2 / 4) / (total + _Z**2)
    return Chance(count, count / total, middle - margin if count else 0.0, middle + margin if count < total else 1.0)


def chances(outcomes: Iterable[_Key], possible: Iterable[_Key] = ()) -> dict[_Key, Chance]:
    counts = Counter(dict.fromkeys(possible, 0))
    counts.update(outcomes)
    total = counts.total()
    return {outcome: chance(count, total) for outcome, count in counts.most_common()} if total else {}


def polls(sample: int, draws: int) -> str:
    return f"{draws:,} {'poll' if draws == 1 else 'polls'} of {sample:,} people"


def sampled(scenario: Scenario, sample: int | None = None) -> Scenario:
    """The scenario as a poll: of this many people, or of as many as it says itself, or of the usual number."""
    require(scenario)
    return scenario.with_changes({"sample": (scenario.sample or USUAL_SAMPLE) if sample is None else sample})


def checked_draws(draws: object) -> int:
    return int(axes.checked(_DRAWS, "draws", draws))


@dataclass(frozen=True, repr=False)
class Ensemble(Sweep):
    """The result of `ensemble`: a `Sweep` over the seeds 0, 1, …, whose `scenario` holds the size of the sample.

    `endings` and `winners` give each outcome's `Chance`, the commonest first. Draws that failed count in neither.
    """

    def __repr__(self) -> str:
        return f"<Ensemble: {self.sentence}>"

    def __str__(self) -> str:
        return self.sentence

    @property
    def sample(self) -> int:
        return known(self.scenario).sample or 0

    @property
    def draws(self) -> int:
        return len(self.cells)

    @property
    def finals(self) -> list[Final]:
        """The endings of the draws that did not fail."""
        return [cell for cell in self.cells if not isinstance(cell, Failure)]

    @property
    def endings(self) -> dict[str, Chance]:
        """By the words of a sweep's column `outcome`, such as "together"."""
        return chances(story.grouping(known(self.scenario), final) for final in self.finals)

    @property
    def winners(self) -> dict[int | None, Chance]:
        """By the index of each candidate; and under None, if there were any, the draws that nobody won."""
        everyone: Sequence[int | None] = range(len(known(self.scenario).candidates))
        return chances((final.winner for final in self.finals), everyone)

    @property
    def sentence(self) -> str:
        """Such as "together in 61 of 100 polls of 1,000 people; apart in 39"."""
        counts = [(ending, each.draws) for ending, each in self.endings.items()]
        if failed := self.draws - len(self.finals):
            counts.append(("the run failed", failed))
        first, *others = (f"{ending} in {count:,}" for ending, count in counts)
        return "; ".join([f"{first} of {polls(self.sample, self.draws)}", *others])

    def to_dict(self) -> dict[str, Any]:
        """The ensemble as `cvdash ensemble --format json` prints it.

        Returns:
            Plain data: a sweep's keys, with `sample`, `draws`, `failed`, `endings` and `winners`.

        >>> cvdash.ensemble(cvdash.Scenario(loyalty=0.3), sample=5000, draws=4).to_dict()["endings"][0]["share"]
        1.0
        """
        names = {k: each.name for k, each in enumerate(known(self.scenario).candidates)}
        return super().to_dict() | {
            "sample": self.sample,
            "draws": self.draws,
            "failed": self.draws - len(self.finals),
            "endings": [{"outcome": ending, **each._asdict()} for ending, each in self.endings.items()],
            "winners": [
                {"winner": k, "name": None if k is None else names[k], **each._asdict()}
                for k, each in self.winners.items()
            ],
        }

    def plot(self, color: str = "grouping") -> "Figure":
        """Draw the share of the polls with each outcome, as bars with their 95% intervals.

        Args:
            color: What the bars are of: "grouping", for the endings, or "winner".

        Returns:
            A Plotly figure.

        Raises:
            InputError: For another `color`.

        >>> cvdash.ensemble(cvdash.Scenario(loyalty=0.3), sample=5000, draws=4).plot().data[0].x
        (1.0,)
        """
        if color not in ("grouping", "winner"):
            raise InputError("color", f"color is {color!r:.40}, but must be grouping or winner.")
        return display.figure(self, color)


def from_cells(scenario: Scenario, cells: Sequence[Cell]) -> Ensemble:
    """For endings that were found elsewhere: those of a `sampled` scenario, with the seeds 0, 1, …"""
    return Ensemble([Axis("seed", list(range(len(cells))))], list(cells), scenario)


def ensemble(
    scenario: Scenario,
    sample: int | None = None,
    draws: int = USUAL_DRAWS,
    *,
    forces: Sequence[Function] | None = None,
    strategies: Mapping[int, Function] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Ensemble:
    """Run a scenario on many random polls of its electorate, and count how they end.

    Args:
        scenario: What to run. Its own `seed` is not used: the polls have the seeds 0, 1, …
        sample: How many people are in each poll. By default it is the scenario's `sample`, or else 1,000.
        draws: How many polls to draw.
        forces: As for `simulate`.
        strategies: As for `simulate`.
        workers: As for `sweep`.
        scheduler: As for `sweep`.
        progress: Called now and then with the number of draws done, and their total.

    Returns:
        The `Ensemble`, with every poll's ending, and the share of each ending and of each winner.

    Raises:
        ScenarioError: For a `sample` or a number of `draws` that is not allowed.
        InputError: As for `sweep`.

    >>> print(cvdash.ensemble(cvdash.Scenario(loyalty=0.3), sample=5000, draws=20))
    apart in 20 of 20 polls of 5,000 people
    """
    polled = sampled(scenario, sample).with_changes({"seed": 0})
    swept = sweep(
        polled,
        {"seed": range(checked_draws(draws))},
        forces=forces,
        strategies=strategies,
        workers=workers,
        scheduler=scheduler,
        progress=progress,
    )
    return from_cells(polled, swept.cells)
