"""Reading and changing a scenario's plain dictionary by path."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from cvdash.scenario.catalogue import FIELDS, FIELDS_IN, dimensions_of, field_at, pattern
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import PLANE_DEFAULTS, Part
from cvdash.scenario.specs import Items, Pair

# Like the defaults, these are part of the link format: a link leaves out whatever equals them.
_FIRST_CAMPS = {1: (-0.5, 0.5), 2: ([-0.5, -0.3], [0.5, 0.3])}
PLACE_FIELDS = {"candidates": "start", "media": "position", "electorate.camps": "center"}
LISTS = frozenset({*PLACE_FIELDS, "timeline"})
"""The lists whose entries have fields of their own."""


def is_entry(path: str) -> bool:
    """Whether the path names one entry of a field's value: a coordinate, a row of a table, or an axis's name."""
    return path.rpartition(".")[2].isdigit()


def locate(data: dict[str, Any], path: str) -> tuple[dict[str, Any], str]:
    """The dictionary that holds a path's field, and the key within it."""
    field_at(path)
    dimensions = data.get("dimensions", 1)
    if pattern(path) not in FIELDS_IN[dimensions]:
        raise ScenarioError(path, f"{path} needs dimensions 2. On the line, use {path.rpartition('.')[0]}.")
    steps = path.split(".")
    if is_entry(path):
        index, whole = int(steps.pop()), field_at(".".join(steps), dimensions).spec
        most = whole.most if isinstance(whole, Items) else 2
        if index >= most:
            raise ScenarioError(path, f"{path} does not exist: the last is {'.'.join(steps)}.{most - 1}.")
    holder: Any = data
    for depth, step in enumerate(steps[:-1]):
        if not step.isdigit():
            holder = holder.get(step, [])
        elif int(step) < len(holder):
            holder = holder[int(step)]
        else:
            name = ".".join(steps[:depth])
            raise ScenarioError(
                path,
                f"{path} does not exist: {name} has {len(holder)} entries, counted from 0. "
                f"Set {name}={int(step) + 1} to add more.",
            )
    return holder, steps[-1]


def value_at(data: dict[str, Any], path: str) -> Any:
    """A path's value, or its default. A list of parts gives its length, and a missing entry gives None."""
    holder, leaf = locate(data, path)
    if is_entry(path):
        entries, index = holder.get(leaf, ()), int(path.rpartition(".")[2])
        return entries[index] if index < len(entries) else None
    return len(holder.get(leaf, ())) if path in LISTS else holder.get(leaf, field_at(path).default)


def is_structural(path: str) -> bool:
    """Whether a change to this path decides which other paths exist."""
    return path in ("dimensions", "electorate.shape") or path in LISTS


def expand(data: dict[str, Any], path: str) -> list[str]:
    """The paths that one stands for: in `candidates.*.strategy`, the star is every entry of the list."""
    name, star, rest = path.partition(".*.")
    if not star or name not in LISTS:
        return [path]
    field_at(f"{name}.0.{rest}")
    if not (count := value_at(data, name)):
        raise ScenarioError(path, f"{path} names nothing, since {name} has no entries.")
    return [f"{name}.{index}.{rest}" for index in range(count)]


def _rank(path: str) -> tuple[bool, bool, bool, int, bool]:
    entry = path.rpartition(".")[2]
    index = int(entry) if entry.isdecimal() and len(entry) < 5 else -1
    return path != "dimensions", path != "electorate.shape", not is_structural(path), index, "*" not in path


def apply(data: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Make the changes in place: dimensions first, then shape, lengths, values and entries, whatever their order."""
    changes = dict(changes)
    if isinstance(changes.get("electorate"), Mapping | Part):
        whole = _fields_of("electorate", changes.pop("electorate"))
        changes = {f"electorate.{name}": value for name, value in whole.items()} | changes
    # This is lazy, so that a star is expanded only after its list has its length.
    ordered = ((path, changes[given]) for given in sorted(changes, key=_rank) for path in expand(data, given))
    for path, value in ordered:
        holder, leaf = locate(data, path)
        if path == "dimensions":
            _change_space(data, dimensions_of(value))
        elif path == "electorate.shape":
            _reshape(data, value)
        elif path in LISTS and not isinstance(value, list | tuple):
            holder[leaf] = _resized(path, holder.get(leaf, []), value, data["dimensions"])
        elif path in LISTS:
            holder[leaf] = [_fields_of(f"{path}.{index}", entry) for index, entry in enumerate(value)]
        elif is_entry(path):
            holder[leaf] = _with_entry(path, holder.get(leaf, []), value)
        else:
            holder[leaf] = value


def _change_space(data: dict[str, Any], dimensions: int) -> None:
    """What is at the old space's default moves to the new one's. Validation then refuses any other old position."""
    old, new = FIELDS_IN[data["dimensions"]], FIELDS_IN[dimensions]
    starts = {1: [each.start for each in FIELDS["candidates"].default]}
    starts[2] = [each["start"] for each in PLANE_DEFAULTS["candidates"]]
    for candidate, before, after in zip(
        data["candidates"], starts[data["dimensions"]], starts[dimensions], strict=False
    ):
        if candidate["start"] == before:
            candidate["start"] = copy.copy(after)
    for path in (*(PLANE_DEFAULTS.keys() - {"candidates", "electorate"}), "electorate.shape"):
        holder, leaf = locate(data, path)
        if holder[leaf] == old[path].default:
            holder[leaf] = new[path].default
    data["dimensions"] = dimensions


def _with_entry(path: str, entries: Any, value: Any) -> list[Any]:
    name, _, index = path.rpartition(".")
    whole = field_at(name, 2).spec
    if isinstance(whole, Pair) or not isinstance(entries, list):
        try:
            entries = list(whole.parse(entries))
        except ValueError as error:
            raise ScenarioError(name, f"{name} {error}.") from None
    if name == "axes":
        entries = entries + [""] * (int(index) - len(entries))
    if int(index) > len(entries):
        raise ScenarioError(path, f"{path} is given, but {name}.{len(entries)} is missing.")
    return [*entries[: int(index)], value, *entries[int(index) + 1 :]]


def _fields_of(path: str, part: Any) -> dict[str, Any]:
    if not isinstance(part, Mapping | Part):
        raise ScenarioError(path, f"{path} is {show(part)}, but must be an object of fields.")
    return part.model_dump(mode="json") if isinstance(part, Part) else dict(part)


def _reshape(data: dict[str, Any], value: Any) -> None:
    shape = str(value).strip().lower()
    if shape != data["electorate"]["shape"]:
        camps = [{"center": copy.copy(center)} for center in _FIRST_CAMPS[data["dimensions"]]]
        data["electorate"] = {"shape": value, "camps": camps} if shape == "camps" else {"shape": value}


def _resized(path: str, entries: list[dict[str, Any]], value: Any, dimensions: int) -> list[dict[str, Any]]:
    spec = FIELDS[path].spec
    assert isinstance(spec, Items)
    lengths = {str(length): length for length in range(spec.fewest, spec.most + 1)}
    length = lengths.get(str(value).strip())
    if length is None:
        raise ScenarioError(path, f"{path} is {show(value)}, but must be a length from {spec.fewest} to {spec.most}.")
    if path == "candidates" and length != len(entries):
        # Left and Right describe a field of two; with another number they are given out afresh.
        entries = [{**entry, "name": ""} if entry["name"] in ("Left", "Right") else entry for entry in entries]
    new = {PLACE_FIELDS[path]: 0.0 if dimensions == 1 else [0.0, 0.0]} if path in PLACE_FIELDS else {}
    return entries[:length] + [copy.deepcopy(new) for _ in range(length - len(entries))]


def flatten(data: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every path and its value; a list of parts gives its length, then its entries. A pair is one value.

    A table is given a row at a time, and `axes` a name at a time.
    """
    for name, value in data.items():
        path = prefix + name
        if isinstance(value, Mapping):
            yield from flatten(value, path + ".")
        elif path in LISTS:
            yield path, len(value)
            for index, entry in enumerate(value):
                yield from flatten(entry, f"{path}.{index}.")
        elif path == "axes" or (isinstance(value, list) and isinstance(value[0], list)):
            yield from ((f"{path}.{index}", entry) for index, entry in enumerate(value))
        else:
            yield path, value
