"""Which scenarios the compiled engine covers. What only `model/` knows is left to the plain engine."""

from functools import cache
from typing import Any

from cvdash.scenario import Scenario, paths
from cvdash.scenario.catalogue import FIELDS, pattern
from cvdash.scenario.specs import Choice

STRATEGIES = ("votes", "win", "base", "leader")
SYSTEMS = ("plurality", "runoff", "instant_runoff", "approval", "borda", "condorcet", "proportional")

_OPTIONS = {
    "gradient": ("exact", "published"),
    "turnout": ("gaussian", "exponential"),
    "collision": ("together", "freeze", "stop", "pass"),
    "interaction": ("tent", "step", "exponential"),
    "choice": ("nearest", "soft"),
    "system": SYSTEMS,
    "candidates.*.strategy": STRATEGIES,
    "candidates.*.party": ("left", "right"),
}
_OTHER_FIELDS = (
    *("version", "dimensions", "axes", "open_mindedness", "loyalty", "duration", "particles", "smoothing", "time_step"),
    *("stubbornness", "noise", "mean_power", "poll_error", "primary", "candidates", "media"),
    *(f"candidates.*.{name}" for name in ("name", "color", "start", "opportunism", "charisma", "reach", "fixed")),
    *(f"candidates.*.{name}" for name in ("conviction", "valence", "enters", "leaves")),
    *(f"media.*.{name}" for name in ("position", "strength", "reach")),
)
# The plain model deals with these for both engines.
_SHARED = ("electorate", "timeline", "sample", "seed", "seats", "hurdle", "apportionment")


@cache
def _partly_covered() -> dict[str, tuple[Any, ...]]:
    """Each field that has values which are not covered, with those that are."""
    found: dict[str, tuple[Any, ...]] = {}
    for path, field in FIELDS.items():
        if path in _OPTIONS and isinstance(field.spec, Choice):
            if not dict(field.spec.options).keys() <= set(_OPTIONS[path]):
                found[path] = (*_OPTIONS[path], field.default)
        elif path not in _OTHER_FIELDS and path.partition(".")[0] not in _SHARED:
            found[path] = (field.default, 0)
    return found


def covers(scenario: Scenario) -> bool:
    if not (covered := _partly_covered()):
        return True
    values = [*paths.flatten(scenario.to_dict()), *((change.path, change.value) for change in scenario.timeline)]
    return all(value in covered.get(pattern(path), (value,)) for path, value in values)
