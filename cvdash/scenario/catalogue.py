"""The declared fields as one flat table, keyed by paths such as `candidates.*.start`."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, get_args

from cvdash.scenario.errors import ScenarioError, show, suggest
from cvdash.scenario.fields import Part, ScenarioFields
from cvdash.scenario.specs import Spec

_INDEX = re.compile(r"(?<=\.)[0-9]{1,4}(?=\.|$)")


@dataclass(frozen=True)
class Field:
    spec: Spec
    default: Any
    required: bool

    def to_dict(self) -> dict[str, Any]:
        """What a control needs to know, as JSON."""
        declared = {name: value for name, value in asdict(self.spec).items() if name not in ("low", "high", "each")}
        default = None if isinstance(self.default, tuple) else self.default
        return {**declared, "kind": type(self.spec).__name__.lower(), "default": default}


def _walk(part: type[Part], prefix: str) -> Iterator[tuple[str, Field]]:
    for name, info in part.model_fields.items():
        for spec in info.metadata:
            yield prefix + name, Field(spec, None if info.is_required() else info.default, info.is_required())
        for inner, joint in ((info.annotation, "."), *((entry, ".*.") for entry in get_args(info.annotation))):
            if isinstance(inner, type) and issubclass(inner, Part):
                yield from _walk(inner, prefix + name + joint)


FIELDS = dict(_walk(ScenarioFields, ""))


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


def field_at(path: str) -> Field:
    if "*" in path or pattern(path) not in FIELDS:
        raise unknown(path)
    return FIELDS[pattern(path)]
