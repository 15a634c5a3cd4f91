"""One `Scenario` describes a run everywhere: in Python, a file, a link, a request and a cache key."""

import json
from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import ValidationError

from cvdash.scenario import combinations, files, links, paths, presets
from cvdash.scenario.catalogue import FIELDS, dimensions_of, field_at, unknown
from cvdash.scenario.errors import ScenarioError, show
from cvdash.scenario.fields import MOST_CANDIDATES, PLANE_DEFAULTS, Part, ScenarioFields
from cvdash.scenario.specs import Number

# Changing one of these changes no other field.
_LONE_NUMBERS = {path for path in FIELDS if "." not in path and isinstance(FIELDS[path].spec, Number)} - {"dimensions"}
_LONE_NUMBERS |= {f"candidates.{index}.{name}" for index in range(MOST_CANDIDATES) for name in ("start", "opportunism")}

_LONGEST_REPR = 150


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

    Args:
        fields: Any of those in docs/reference/scenario.md. Give candidates, outlets and the electorate as dictionaries.

    Raises:
        ScenarioError: For anything that is not allowed. Its `field` says where.

    >>> cvdash.Scenario(loyalty=1.12).with_changes({"candidates.1.opportunism": 0.2})
    <Scenario /?loyalty=1.12&candidates.1.opportunism=0.2>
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
        combinations.validate(self)

    def __repr__(self) -> str:
        link = self.to_link()
        return f"<Scenario {link if len(link) <= _LONGEST_REPR else link[:_LONGEST_REPR] + '…'}>"

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        """Make a scenario from plain data, such as `to_dict` gives.

        Args:
            data: The fields that differ from their defaults, or all of them.

        Returns:
            The scenario.

        Raises:
            ScenarioError: For anything that is not allowed. Its `field` says where.

        >>> cvdash.Scenario.from_dict({"candidates": [{"start": 0.5}]}).candidates[0].opportunism
        1.0
        """
        if not isinstance(data, Mapping):
            raise ScenarioError("scenario", f"A scenario must be an object of fields, but this is {show(data)}.")
        for name in data:
            if name not in cls.model_fields:
                raise unknown(str(name))
        return cls(**data)

    @classmethod
    def from_link(cls, link: str) -> Self:
        """Read a shared link. A pinned run and the settings of the view are passed over.

        Args:
            link: A whole address, or its query alone.

        Returns:
            The scenario.

        Raises:
            ScenarioError: For anything that is not allowed. Its `field` says where.

        >>> cvdash.Scenario.from_link("http://127.0.0.1:8050/?loyalty=2&theme=dark").loyalty
        2.0
        """
        data = _defaults()
        paths.apply(data, links.changes_in(link))
        return cls.from_dict(data)

    @classmethod
    def from_file(cls, path: str | PathLike[str]) -> Self:
        """Read a JSON or TOML file, or an exported run.

        Args:
            path: Where the file is.

        Returns:
            The scenario.

        Raises:
            ScenarioError: If the file cannot be read, or holds anything that is not allowed.

        >>> from pathlib import Path
        >>> _ = Path("loyal.toml").write_text("loyalty = 2")
        >>> cvdash.Scenario.from_file("loyal.toml")
        <Scenario /?loyalty=2>
        """
        try:
            with Path(path).open("rb") as file:
                return cls.from_dict(files.parse(file.read(files.LARGEST_FILE + 1)))
        except OSError as error:
            raise ScenarioError("file", f"Cannot read {show(str(path))}: {error.strerror}.") from None

    @classmethod
    def from_preset(cls, name: str) -> Self:
        """Take one of the presets, which include each panel of the paper's figures.

        Args:
            name: One of those that `cvdash run --help` lists.

        Returns:
            The scenario.

        Raises:
            ScenarioError: If there is no such preset.

        >>> cvdash.Scenario.from_preset("fig2a")
        <Scenario /?loyalty=1.12>
        """
        return cls.from_link(presets.find(name).link)

    def with_changes(self, changes: Mapping[str, Any]) -> Self:
        """Change some fields, as `--set` and links do.

        Args:
            changes: The new value for each path. A number for a list, such as `candidates`, is its new length.
                A star, as in `candidates.*.strategy`, stands for every entry of a list.

        Returns:
            A changed copy.

        Raises:
            ScenarioError: For anything that is not allowed. Its `field` says where.

        >>> cvdash.Scenario().with_changes({"candidates.0.start": -0.5}).candidates[0].start
        -0.5
        """
        if changes.keys() <= _LONE_NUMBERS:
            # A sweep does this for every cell, and checking all the other fields again takes ten times as long.
            with suppress(ValueError, IndexError):
                return self._with_numbers(changes)
        data = self.to_dict()
        paths.apply(data, changes)
        return self.from_dict(data)

    def _with_numbers(self, changes: Mapping[str, Any]) -> Self:
        updates, candidates = {}, list(self.candidates)
        for path, given in changes.items():
            value = field_at(path, self.dimensions).spec.parse(given)
            match path.split("."):
                case ["candidates", index, name]:
                    candidates[int(index)] = candidates[int(index)].model_copy(update={name: value})
                case _:
                    updates[path] = value
        changed = self.model_copy(update={**updates, "candidates": tuple(candidates)})
        combinations.validate(changed)
        return changed

    def to_dict(self) -> dict[str, Any]:
        """The scenario as a file or a request holds it.

        Returns:
            Plain data, with every default filled in.

        >>> cvdash.Scenario().to_dict()["electorate"]
        {'shape': 'paper'}
        """
        return self.model_dump(mode="json")

    def to_link(self, base: str = "/") -> str:
        """A link that opens the scenario in the dashboard.

        Args:
            base: The address of the page.

        Returns:
            `base`, with a query that lists what differs from the defaults.

        >>> cvdash.Scenario(loyalty=2).to_link("http://127.0.0.1:8050/map")
        'http://127.0.0.1:8050/map?loyalty=2'
        """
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


def known(scenario: Scenario | None) -> Scenario:
    """A result's own. One that was made by hand, or pickled by an older release, may have none."""
    if scenario is None:
        raise ScenarioError("scenario", "This result has no scenario. Give it one with dataclasses.replace.")
    return scenario


_DEFAULTS = Scenario().model_dump_json()


def _defaults() -> dict[str, Any]:
    """A fresh copy. Every slider change needs one, and validating it again would be slower."""
    data: dict[str, Any] = json.loads(_DEFAULTS)
    return data


_DEFAULT_VALUES = dict(paths.flatten(_defaults()))


def changes_from_default(scenario: Scenario) -> dict[str, Any]:
    """The fewest changes that turn the default scenario into this one."""
    return changes_to_reach(dict(paths.flatten(scenario.to_dict())))


def changes_to_reach(wanted: dict[str, Any]) -> dict[str, Any]:
    """The same, given the value at every path."""
    data = _defaults()
    changes: dict[str, Any] = {}
    # Much quicker than `value_at`, and right until a change decides which paths there are.
    usual = _DEFAULT_VALUES
    for path, value in wanted.items():
        if path.endswith(".name"):
            continue
        if (usual[path] if path in usual else paths.value_at(data, path)) != value:
            changes[path] = value
            if paths.is_structural(path):
                paths.apply(data, {path: value})
                usual = {}
    # Names come last, since the automatic ones depend on the starts and on each other.
    names = {path: value for path, value in wanted.items() if path.endswith(".name")}
    unset = {path: name for path, name in names.items() if paths.locate(data, path)[0].get("name") != name}
    if unset:
        paths.apply(data, changes)
        if [each.name for each in Scenario.from_dict(data).candidates] != list(names.values()):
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
