"""One `Scenario` describes a run everywhere: in Python, a file, a link, a request and a cache key."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import ValidationError

from cvdash.scenario import files, links, paths, presets
from cvdash.scenario.catalogue import dimensions_of, field_at, unknown
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import PLANE_DEFAULTS, Part, ScenarioFields


def _plain(value: Any) -> Any:
    """Parts of another scenario become dictionaries, so that they are checked against this one's `dimensions`."""
    if isinstance(value, Part):
        return value.model_dump()
    if isinstance(value, dict) and isinstance(value.get("camps"), list | tuple):
        return {**value, "camps": _plain(value["camps"])}
    if isinstance(value, list | tuple) and any(isinstance(each, Part) for each in value):
        return [_plain(each) for each in value]
    return value


class Scenario(ScenarioFields):
    """The settings of one run: checked, immutable, and with every default filled in.

    >>> Scenario(loyalty=1.12).with_changes({"candidates.1.opportunism": 0.2}).to_link()
    '/?loyalty=1.12&candidates.1.opportunism=0.2'
    """

    def __init__(self, /, **fields: Any) -> None:
        dimensions = dimensions_of(fields.get("dimensions", 1))
        fields = {name: _plain(value) for name, value in fields.items()}
        if dimensions == 2:
            fields = PLANE_DEFAULTS | fields
            if isinstance(fields["electorate"], Mapping):
                fields["electorate"] = {**PLANE_DEFAULTS["electorate"], **fields["electorate"]}
        try:
            self.__pydantic_validator__.validate_python(fields, self_instance=self, context=dimensions)
        except ValidationError as error:
            raise _explained(error, dimensions) from None

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Raises `ScenarioError`, naming the field, for anything that is not allowed."""
        if not isinstance(data, Mapping):
            raise ScenarioError("scenario", f"A scenario must be an object of fields, but this is {show(data)}.")
        for name in data:
            if name not in cls.model_fields:
                raise unknown(str(name))
        return cls(**data)

    @classmethod
    def from_link(cls, link: str) -> Self:
        """From a shared link, or its query alone. A pinned run and view settings are passed over."""
        data = _defaults()
        paths.apply(data, links.changes_in(link))
        return cls.from_dict(data)

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        """From a JSON or TOML file, or an exported run."""
        try:
            with Path(path).open("rb") as file:
                return cls.from_dict(files.parse(file.read(files.LARGEST_FILE + 1)))
        except OSError as error:
            raise ScenarioError("file", f"Cannot read {show(str(path))}: {error.strerror}.") from None

    @classmethod
    def from_preset(cls, name: str) -> Self:
        return cls.from_link(presets.find(name).link)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """A copy with the given paths changed, as `--set` and links do it."""
        data = self.to_dict()
        paths.apply(data, changes)
        return self.from_dict(data)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def to_link(self, base: str = "/") -> str:
        query = links.query_of(changes_from_default(self))
        return f"{base}?{query}" if query else base


def require(scenario: object) -> None:
    """A dictionary or a preset's name is an easy thing to pass in a scenario's place."""
    if not isinstance(scenario, Scenario):
        raise ScenarioError(
            "scenario",
            f"scenario is {show(scenario)}, but must be a Scenario. "
            "Make one with Scenario.from_dict, from_file, from_link or from_preset.",
        )


_DEFAULTS = Scenario().model_dump_json()


def _defaults() -> dict[str, Any]:
    """A fresh copy. Every slider change needs one, and validating it again would be slower."""
    data: dict[str, Any] = json.loads(_DEFAULTS)
    return data


_DEFAULT_VALUES = dict(paths.flatten(_defaults()))


def changes_from_default(scenario: Scenario) -> dict[str, Any]:
    """The fewest changes that turn the default scenario into this one."""
    wanted = dict(paths.flatten(scenario.to_dict()))
    data = _defaults()
    changes: dict[str, Any] = {}
    # Much quicker than `value_at`, and right until a change decides which paths there are.
    usual = _DEFAULT_VALUES
    for path, value in wanted.items():
        if path.endswith(".name"):
            continue
        if (usual[path] if path in usual else paths.value_at(data, path)) != value:
            changes[path] = value
            paths.apply(data, {path: value})
            usual = {} if paths.is_structural(path) else usual
    # Names come last, since the automatic ones depend on the starts and on each other.
    names = {path: value for path, value in wanted.items() if path.endswith(".name")}
    unset = {path: name for path, name in names.items() if paths.locate(data, path)[0].get("name") != name}
    if unset and [each.name for each in Scenario.from_dict(data).candidates] != list(names.values()):
        changes |= unset
    return {path: changes[path] for path in wanted if path in changes}


def _explained(error: ValidationError, dimensions: int) -> ScenarioError:
    problems = error.errors(include_url=False)
    # A misspelt field also shows up as a missing one; the misspelling is the cause.
    problem = next((each for each in problems if each["type"] == "extra_forbidden"), problems[0])
    path = ".".join(map(str, problem["loc"]))
    cause = problem.get("ctx", {}).get("error")
    if isinstance(cause, ScenarioError):
        return cause
    if cause is not None:
        return ScenarioError(path, f"{path} {cause}.")
    if problem["type"] == "missing":
        return ScenarioError(path, f"{path} is missing; it must be {field_at(path, dimensions).spec.allowed}.")
    if problem["type"] in ("extra_forbidden", "invalid_key"):
        return unknown(path)
    return ScenarioError(path, f"{path} is {show(problem['input'])}, but must be an object of fields.")
