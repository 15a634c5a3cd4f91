"""Comparing two endings when some of the candidates are alike.

Under the soft choice, two who are alike can meet to within rounding, and later part either way. Which of them goes
where then says nothing about the model.
"""

from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations

import numpy as np

from cvdash.model.outcome import Final, distance
from cvdash.scenario import Scenario

_FORBIDDEN = 1e12
# Two who end together are not exchanged for the sake of a rounding error.
_COST_OF_EXCHANGE = 1e-6


def _traits(scenario: Scenario, k: int) -> Hashable:
    """All that decides how a candidate moves from a given place. Only a conviction makes the start a part of it."""
    candidate, prefix = scenario.candidates[k], f"candidates.{k}."
    changes = [(c.time, c.path.removeprefix(prefix), c.value) for c in scenario.timeline if c.path.startswith(prefix)]
    is_drawn_back = candidate.conviction or any(c.path.endswith(".conviction") for c in scenario.timeline)
    ignored = {"name", "color"} | (set() if is_drawn_back or candidate.fixed else {"start"})
    return *(value for name, value in vars(candidate).items() if name not in ignored), *changes


def matched(scenario: Scenario, one: Final, other: Final) -> tuple[Final, list[int]]:
    """`other`, with alike candidates exchanged if that brings it nearer to `one`; and those who were exchanged."""
    starts = [candidate.start for candidate in scenario.candidates]
    start_together = any(distance(*two) <= scenario.smoothing for two in combinations(starts, 2))
    if scenario.choice != "soft" or not (start_together or (one.meets and other.meets)):
        return other, []
    # SciPy is slow to import, and few runs get this far.
    from scipy.optimize import linear_sum_assignment

    everyone = range(len(starts))
    traits = [_traits(scenario, k) for k in everyone]
    costs = np.array([[distance(here, there) ** 2 for there in other.positions] for here in one.positions])
    costs += _FORBIDDEN * np.array([[mine != theirs for theirs in traits] for mine in traits])
    stand_ins: list[int] = linear_sum_assignment(costs + _COST_OF_EXCHANGE * (1 - np.eye(len(starts))))[1].tolist()
    if not (exchanged := [k for k in everyone if stand_ins[k] != k]):
        return other, []
    renamed = replace(
        other,
        positions=[other.positions[k] for k in stand_ins],
        shares=[other.shares[k] for k in stand_ins],
        groups=sorted(sorted(map(stand_ins.index, group)) for group in other.groups),
        winner=None if other.winner is None else stand_ins.index(other.winner),
    )
    return renamed, exchanged
