"""Which candidate, camp or outlet of one scenario is which of another, when entries have been added or removed.

A link does not say what was done to reach it, so the answer is the simplest account: the fewest edits.
"""

import math
from functools import cache
from typing import Any

import numpy as np

from cvdash.scenario import lists, paths
from cvdash.scenario.scenario import Scenario

# Changing an entry costs about 1. So one change is simpler than a removal and an addition, and two changes are not.
_COST_OF_ADDING_OR_REMOVING = 0.9
_TIE_BREAK = 0.01


def entries(scenario: Scenario, path: str) -> list[dict[str, Any]]:
    """The entries of one of `paths.LISTS`."""
    holder, leaf = paths.locate(scenario.to_dict(), path)
    return list(holder.get(leaf, []))


def _cost_of_changing(old: dict[str, Any], new: dict[str, Any], place: str) -> float:
    if old == new:
        return 0.0
    moved = float(np.linalg.norm(np.subtract(old[place], new[place])))
    return 1 + _TIE_BREAK * (sum(old[name] != new[name] for name in old) + math.tanh(moved))


def _matching_candidates(before: Scenario, after: Scenario) -> dict[int, int]:
    """By name; and those who were renamed, or share a name, by colour."""
    old, new = ([candidate.name for candidate in each.candidates] for each in (before, after))
    found = {index: new.index(name) for index, name in enumerate(old) if old.count(name) == new.count(name) == 1}
    others = {color: index for index, color in enumerate(lists.colors(after)) if index not in found.values()}
    for index, color in enumerate(lists.colors(before)):
        # A removal only moves a candidate up the list, so one further down is a newcomer who was given a free colour.
        if index not in found and others.get(color, math.inf) <= index:
            found[index] = others[color]
    return found


def matches(before: Scenario, after: Scenario, path: str) -> dict[int, int]:
    """For each entry of a list that is still there, its index before and its index after."""
    if path == "candidates":
        return _matching_candidates(before, after)
    old, new = entries(before, path), entries(after, path)
    if path == "timeline":
        # A change still concerns the same candidate or outlet when they have moved up their list.
        old = [{**entry, "path": follow(entry["path"], before, after)} for entry in old]

    @cache
    def cheapest(i: int, j: int) -> tuple[float, tuple[tuple[int, int], ...]]:
        """The edit distance from old[i:] to new[j:], and the pairs that it keeps."""
        if i == len(old) or j == len(new):
            return _COST_OF_ADDING_OR_REMOVING * (len(old) - i + len(new) - j), ()
        cost, pairs = cheapest(i + 1, j + 1)
        kept = cost + _cost_of_changing(old[i], new[j], paths.PLACE_FIELDS.get(path, "time")), ((i, j), *pairs)
        skipped, others = min(cheapest(i + 1, j), cheapest(i, j + 1))
        return min(kept, (skipped + _COST_OF_ADDING_OR_REMOVING, others))

    return dict(cheapest(0, 0)[1])


def follow(path: str, before: Scenario, after: Scenario) -> str | None:
    """What a path of `before`, such as `media.1.strength`, is called in `after`; None if its entry was removed."""
    for name in paths.LISTS:
        if path.startswith(f"{name}.") and "*" not in path:
            index, dot, rest = path.removeprefix(f"{name}.").partition(".")
            found = matches(before, after, name).get(int(index))
            return None if found is None else f"{name}.{found}{dot}{rest}"
    return path
