"""A scenario's other polls as Explore shows them: paths for assets/stage/fan.js, and their outcomes in words."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from cvdash.analysis import ensembles, story
from cvdash.arrays import Array
from cvdash.model.campaign import Solution
from cvdash.scenario import Scenario

_MAX_ENDINGS = 3


class Outcome(NamedTuple):
    ending: str
    winner: int | None


FAILED = Outcome("the run failed", None)


def describe(scenario: Scenario, times: Array, solution: Solution) -> dict[str, Any]:
    """`paths` is by candidate, coordinate and time, with None while a candidate is not running."""
    assert solution.frames
    positions, _, _, running = solution.frames
    places = positions.reshape(len(times), len(scenario.candidates), scenario.dimensions).round(3)
    return {
        "outcome": Outcome(story.grouping(scenario, solution.final), solution.final.winner),
        "time": [float(f"{time:.5g}") for time in times],
        "paths": np.where(running[:, :, None], places.astype(object), np.array(None)).transpose(1, 2, 0).tolist(),
    }


def _winners(scenario: Scenario, outcomes: Sequence[Outcome]) -> str:
    names: dict[int | None, str] = {index: candidate.name for index, candidate in enumerate(scenario.candidates)}
    wins = ensembles.chances(outcome.winner for outcome in outcomes if outcome != FAILED)
    if not names or not wins:
        return ""
    (first, most), *others = ((names.get(winner, "nobody"), each.draws) for winner, each in wins.items())
    rest = "".join(f", {name} in {count}" for name, count in others)
    return f"{'Nobody' if first == 'nobody' else first} wins in {'all ' * (most == len(outcomes))}{most}{rest}. "


def in_words(scenario: Scenario, outcomes: Sequence[Outcome]) -> dict[str, str]:
    endings = ensembles.chances(outcome.ending for outcome in outcomes)
    (commonest, chance), *others = endings.items()
    parts = [f"{commonest} in {chance.draws} of {ensembles.polls(scenario.sample or 0, len(outcomes))}"]
    parts += [f"{ending} in {each.draws}" for ending, each in others[: _MAX_ENDINGS - 1]]
    if rare := sum(each.draws for _, each in others[_MAX_ENDINGS - 1 :]):
        parts.append(f"other endings in {rare}")
    interval = f"{ensembles.CONFIDENCE:.0%} interval for “{commonest}” is {chance.low:.0%} to {chance.high:.0%}"
    return {"endings": f"Ending: {'; '.join(parts)}.", "detail": f"{_winners(scenario, outcomes)}The {interval}."}
