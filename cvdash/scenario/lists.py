"""A scenario's lists of candidates, camps and outlets, as a page adds to them and removes from them."""

from typing import Any

import numpy as np

from cvdash.scenario import links, paths, timeline
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import MOST_CANDIDATES
from cvdash.scenario.scenario import Scenario

# A new entry stands at the first of these that is free.
_PLACES: dict[int, tuple[Any, ...]] = {
    1: (0, 0.5, -0.5, 1, -1, 0.25, -0.25, 0.75, -0.75),
    2: ((0, 0.6), (0, -0.6), (0.6, -0.6), (-0.6, 0.6), (0.6, 0), (-0.6, 0), (0.6, 0.6), (-0.6, -0.6), (0, 0)),
}
_NEAR = 0.1
# A fourth candidate after Left, Middle and Right is D.
_LETTERS = "DEFGHABC"


def colors(scenario: Scenario) -> list[int]:
    """Each candidate's place in the palette: the one given, else their place in the list, else the first free one.

    One who has a colour of their own still has a place, which gives them their marker and their dashes.
    """
    given = [None if isinstance(each.color, str) else each.color for each in scenario.candidates]
    chosen = [index if color is None and index not in given else color for index, color in enumerate(given)]
    free = (color for color in range(MOST_CANDIDATES) if color not in chosen)
    return [next(free) if color is None else color for color in chosen]


def _own_colors_or_places(scenario: Scenario) -> list[int | str]:
    pairs = zip(scenario.candidates, colors(scenario), strict=True)
    return [candidate.color if isinstance(candidate.color, str) else place for candidate, place in pairs]


def structure(scenario: Scenario) -> str:
    """Text that changes just when the scenario needs another set of controls."""
    shaping = {path: value for path, value in paths.flatten(scenario.to_dict()) if paths.is_structural(path)}
    return links.query_of({**shaping, "colors": _own_colors_or_places(scenario)})


def _entries(scenario: Scenario, path: str) -> list[dict[str, Any]]:
    if path not in paths.LISTS:
        raise ScenarioError("list", f"{show(path)} is not a list. Choose from: {', '.join(sorted(paths.LISTS))}.")
    holder, leaf = paths.locate(scenario.to_dict(), path)
    entries: list[dict[str, Any]] = holder.get(leaf, [])
    if path == "candidates":
        entries = [
            {**entry, "color": color} for entry, color in zip(entries, _own_colors_or_places(scenario), strict=True)
        ]
    return entries


def _with_entries(scenario: Scenario, path: str, entries: list[dict[str, Any]]) -> Scenario:
    for index, entry in enumerate(entries):
        # A colour that follows from the place in the list would only lengthen the link.
        if entry.get("color") == index:
            del entry["color"]
    return scenario.with_changes({path: entries})


def with_one_more(scenario: Scenario, path: str) -> Scenario:
    """The newcomer gets a place, and if a candidate a colour and a name, that nobody else has."""
    entries = _entries(scenario, path)
    if path == "timeline":
        unchanged = {"time": scenario.duration / 2, "path": "loyalty", "value": scenario.loyalty}
        return _with_entries(scenario, path, [*entries, unchanged])
    field = paths.PLACE_FIELDS[path]
    places = _PLACES[scenario.dimensions]
    free = (
        place for place in places if all(np.linalg.norm(np.subtract(each[field], place)) > _NEAR for each in entries)
    )
    new: dict[str, Any] = {field: next(free, places[0])}
    if path == "candidates":
        new["color"] = min(set(range(MOST_CANDIDATES)) - set(colors(scenario)), default=None)
        if len(entries) >= 3:
            new["name"] = next((name for name in _LETTERS if all(entry["name"] != name for entry in entries)), "")
    return _with_entries(scenario, path, [*entries, new])


def without(scenario: Scenario, entry: str) -> Scenario:
    """`entry` is such as `candidates.1`. The other candidates keep their names and colours."""
    path, _, index = entry.rpartition(".")
    entries = _entries(scenario, path)
    kept = [each for place, each in enumerate(entries) if str(place) != index]
    if len(kept) == len(entries):
        raise ScenarioError(path, f"There is no {show(entry)} to remove: {path} has {len(entries)} entries.")
    if path == "timeline":
        return _with_entries(scenario, path, kept)
    renumbered = timeline.without_entry(scenario, path, int(index))
    return _with_entries(scenario.with_changes({"timeline": []}), path, kept).with_changes({"timeline": renumbered})
