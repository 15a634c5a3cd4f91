"""The declared fields as one flat table, keyed by paths such as `candidates.*.start`."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

from cvdash.scenario.errors import ScenarioError, show, suggest
from cvdash.scenario.fields import PLANE_DEFAULTS, Part, ScenarioFields
from cvdash.scenario.specs import Items, Pair, Spec

_INDEX = re.compile(r"(?<=\.)[0-9]{1,4}(?=\.|$)")


@dataclass(frozen=True)
class Field:
    spec: Spec
    default: Any
    required: bool

    def to_dict(self) -> dict[str, Any]:
        """What a control needs to know, as JSON."""
        hidden = ("low", "high", "each", "in_plane")
        declared = {name: value for name, value in vars(self.spec).items() if name not in hidden}
        default = None if isinstance(self.default, tuple | list) else self.default
        return {**declared, "kind": type(self.spec).__name__.lower(), "default": default}


def _walk(part: type[Part], prefix: str) -> Iterator[tuple[str, Field]]:
    for name, info in part.model_fields.items():
        for spec in info.metadata:
            yield prefix + name, Field(spec, None if info.is_required() else info.default, info.is_required())
        for inner, joint in ((info.annotation, "."), *((entry, ".*.") for entry in get_args(info.annotation))):
            if isinstance(inner, type) and issubclass(inner, Part):
                yield from _walk(inner, prefix + name + joint)


def _in_space(dimensions: int) -> Iterator[tuple[str, Field]]:
    defaults = {**PLANE_DEFAULTS, "electorate.shape": PLANE_DEFAULTS["electorate"]["shape"]} if dimensions == 2 else {}
    for path, field in FIELDS.items():
        spec = field.spec.in_space(dimensions)
        yield path, Field(spec, defaults.get(path, field.default), field.required)
        # A coordinate, a row of a table and an axis's name have paths of their own.
        if isinstance(spec, Pair | Items) and spec.each and field.spec.in_plane and (dimensions == 2 or path == "axes"):
            yield f"{path}.*", Field(replace(spec.each, label=spec.label), None, field.required)


FIELDS = dict(_walk(ScenarioFields, ""))
"""As they are declared, which is as they are on the line."""
FIELDS_IN = {dimensions: dict(_in_space(dimensions)) for dimensions in (1, 2)}
"""Every path in each space, with its spec and its default there."""


def pattern(path: str) -> str:
    return _INDEX.sub("*", path) if "." in path else path


def unknown(path: str) -> ScenarioError:
    """The error for a path that names nothing, with the nearest one that does."""
    index = _INDEX.search(path)
    known = [name.replace("*", index.group() if index else "0") for name in FIELDS]
    parent, dot, leaf = path.rpartition(".")
    siblings = [name for name in known if name.rpartition(".")[0] == parent] + ([] if dot else ["electorate"])
    # A right name in the wrong place, such as a bare `opportunism`, is as common as a misspelling.
    elsewhere = [name for name in known if name.endswith("." + leaf) or name.startswith(path + ".")]
    if elsewhere:
        advice = f"Did you mean {(difflib.get_close_matches(path[:80], elsewhere, 1, 0.8) or elsewhere)[0]}?"
    elif siblings:
        # Their shared beginning would make any two siblings look alike.
        advice = suggest(leaf, [name.rpartition(".")[2] for name in siblings], parent + dot)
    else:
        advice = suggest(path, known)
    return ScenarioError(path[:80], f"{show(path)} is not a field. {advice}")


def field_at(path: str, dimensions: int = 1) -> Field:
    """A path that only the plane has, such as `candidates.0.start.1`, is found whatever `dimensions` is."""
    field = FIELDS_IN[dimensions].get(pattern(path)) or FIELDS_IN[2].get(pattern(path))
    if "*" in path or field is None:
        raise unknown(path)
    return field


def dimensions_of(value: Any) -> int:
    try:
        return int(FIELDS["dimensions"].spec.parse(value))
    except ValueError as error:
        raise ScenarioError("dimensions", f"dimensions {error}.") from None
