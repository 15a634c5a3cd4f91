"""Which candidate, camp or outlet a path meant, after its list has become longer or shorter."""

import re
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from cvdash.scenario import Scenario, paths

_IN_A_LIST = re.compile(rf"({'|'.join(map(re.escape, paths.PLACE_FIELDS))})\.([0-9]{{1,4}})\.(.+)")
# An equal name says more than all the other fields together, and an equal index only breaks ties.
_NAME_WEIGHT, _INDEX_WEIGHT = 100, 0.01


def _entries(scenario: Scenario, name: str) -> list[dict[str, Any]]:
    found: Any = scenario.to_dict()
    for step in name.split("."):
        found = found.get(step, [])
    return list(found)


def _difference(one: dict[str, Any], other: dict[str, Any]) -> int:
    return sum(_NAME_WEIGHT if key == "name" else 1 for key in one if one[key] != other.get(key))


def path_after(path: str, before: Scenario, after: Scenario) -> str | None:
    """The path in `after` of what `path` is in `before`; None if that entry was removed."""
    found = _IN_A_LIST.fullmatch(path)
    if not found:
        return path
    name, index, field = found[1], int(found[2]), found[3]
    old, new = _entries(before, name), _entries(after, name)
    if len(old) == len(new) or index >= len(old):
        return path
    costs = [
        [_difference(one, other) + _INDEX_WEIGHT * abs(i - j) for j, other in enumerate(new)]
        for i, one in enumerate(old)
    ]
    matches = dict(zip(*linear_sum_assignment(np.array(costs)), strict=True))
    return f"{name}.{matches[index]}.{field}" if index in matches else None
