"""Reading and changing a scenario's plain dictionary by path."""

from collections.abc import Iterator, Mapping
from typing import Any

from cvdash.scenario.catalogue import FIELDS, field_at, pattern
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import Part
from cvdash.scenario.specs import Items

# Like the defaults, these are part of the link format: a link leaves out whatever equals them.
SHAPES: dict[str, dict[str, Any]] = {
    "camps": {"camps": [{"center": -0.5}, {"center": 0.5}]},
}
_NEW_ENTRY = {"candidates": {"start": 0.0}, "media": {"position": 0.0}, "electorate.camps": {"center": 0.0}}


def locate(data: dict[str, Any], path: str) -> tuple[dict[str, Any], str]:
    """The dictionary that holds a path's value, and the key within it."""
    field_at(path)
    *steps, leaf = path.split(".")
    holder: Any = data
    for depth, step in enumerate(steps):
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
    return holder, leaf


def is_structural(path: str) -> bool:
    """Whether a change to this path decides which other paths exist."""
    return path == "electorate.shape" or path in _NEW_ENTRY


def apply(data: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Make the changes in place: shape first, then lengths, then values, whatever their order."""
    changes = dict(changes)
    if isinstance(changes.get("electorate"), Mapping | Part):
        whole = _fields_of("electorate", changes.pop("electorate"))
        changes = {f"electorate.{name}": value for name, value in whole.items()} | changes
    for path in sorted(changes, key=lambda path: (path != "electorate.shape", not is_structural(path))):
        value = changes[path]
        holder, leaf = locate(data, path)
        if path == "electorate.shape":
            _reshape(data, value)
        elif path in _NEW_ENTRY and not isinstance(value, list | tuple):
            holder[leaf] = _resized(path, holder.get(leaf, []), value)
        elif path in _NEW_ENTRY:
            holder[leaf] = [_fields_of(f"{path}.{index}", entry) for index, entry in enumerate(value)]
        else:
            holder[leaf] = value


def _fields_of(path: str, part: Any) -> dict[str, Any]:
    if not isinstance(part, Mapping | Part):
        raise ScenarioError(path, f"{path} is {show(part)}, but must be an object of fields.")
    return part.model_dump(mode="json") if isinstance(part, Part) else dict(part)


def _reshape(data: dict[str, Any], value: Any) -> None:
    shape = str(value).strip().lower()
    if shape != data["electorate"]["shape"]:
        lists = {name: [dict(entry) for entry in entries] for name, entries in SHAPES.get(shape, {}).items()}
        data["electorate"] = {"shape": value, **lists}


def _resized(path: str, entries: list[dict[str, Any]], value: Any) -> list[dict[str, Any]]:
    spec = FIELDS[path].spec
    assert isinstance(spec, Items)
    lengths = {str(length): length for length in range(spec.fewest, spec.most + 1)}
    length = lengths.get(str(value).strip())
    if length is None:
        raise ScenarioError(path, f"{path} is {show(value)}, but must be a length from {spec.fewest} to {spec.most}.")
    if path == "candidates" and length != len(entries):
        # Left and Right describe a field of two; with another number they are given out afresh.
        entries = [{**entry, "name": ""} if entry["name"] in ("Left", "Right") else entry for entry in entries]
    return entries[:length] + [dict(_NEW_ENTRY[path]) for _ in range(length - len(entries))]


def flatten(data: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every path and its value; a list of parts gives its length, then its entries."""
    for name, value in data.items():
        path = prefix + name
        if isinstance(value, Mapping):
            yield from flatten(value, path + ".")
        elif pattern(path) in _NEW_ENTRY:
            yield path, len(value)
            for index, entry in enumerate(value):
                yield from flatten(entry, f"{path}.{index}.")
        else:
            yield path, value
