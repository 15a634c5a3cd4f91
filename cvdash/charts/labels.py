"""A scenario's fields and their values, as a page names them."""

import re
from typing import Any

from cvdash.analysis import story
from cvdash.charts import wording
from cvdash.scenario import Scenario, links, paths, scheduling
from cvdash.scenario.catalogue import FIELDS, field_at, pattern
from cvdash.scenario.specs import Choice, Number, Pair, Switch, Value

EVERY_STRATEGY = "candidates.*.strategy"

_OWNED = "’s "
_AXES = {"axes.0": "Issue across (x)", "axes.1": "Issue upward (y)"}
# Words joined by dots or underscores, and not within quotes, which hold what the user wrote.
_WORD_OR_QUOTE = re.compile(r"(?<!\w)'[^']*'|\b[a-z]+(?:[._][a-z0-9]+)*\b")
_ADVISED_FIELD = re.compile(r"(?:(?<=Set )|(?<=leave ))[a-z]+ (?:to|at) ")


def name_of(scenario: Scenario, path: str) -> tuple[str, str]:
    """A path's label, such as "Right’s opportunism", and its symbol if it has one."""
    spec = field_at(path.replace("*", "0")).spec
    if path in _AXES:
        return _AXES[path] if scenario.dimensions == 2 else "The issue", ""
    if path.count(".") < 2:
        return spec.label, spec.symbol
    name, symbol = story.name_of(scenario, path)
    # A switch's label is a verb: "Right holds ground".
    return (" ".join(name.rsplit(_OWNED, 1)) if isinstance(spec, Switch) else name), symbol


def change_in_words(scenario: Scenario, index: int) -> str:
    """Such as "Loyalty → 1.3"."""
    change = scenario.timeline[index]
    value = in_words(scheduling.target(scenario, f"timeline.{index}.value"), change.value)
    return f"{name_of(scenario, change.path)[0]} → {value}"


def _is_pair(path: str) -> bool:
    return isinstance(field_at(path, 2).spec, Pair)


def all_names(scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Every path's label and symbol; and under a path such as `media.0`, the name of that entry."""
    names = {path: name_of(scenario, path) for path, _ in paths.flatten(scenario.to_dict())}
    owners = {path.rpartition(".")[0]: name.rpartition(_OWNED)[0] for path, (name, _) in names.items()}
    owners |= {f"candidates.{index}": candidate.name for index, candidate in enumerate(scenario.candidates)}
    owners |= {f"timeline.{index}": f"Change {index + 1}" for index in range(len(scenario.timeline))}
    pairs = [path for path in names if _is_pair(path)] if scenario.dimensions == 2 else []
    entries = [*(f"{path}.{axis}" for path in pairs for axis in (0, 1)), *list(_AXES)[: scenario.dimensions]]
    names |= {path: name_of(scenario, path) for path in entries}
    names[EVERY_STRATEGY] = name_of(scenario, EVERY_STRATEGY)
    return names | {entry: (owner, "") for entry, owner in owners.items() if owner}


def in_words(path: str, value: Any) -> str:
    spec = field_at(path).spec
    if value is None:
        return spec.unset if isinstance(spec, Number) else "none"
    if isinstance(value, list | tuple) and (_is_pair(path) or isinstance(spec, Value)):
        return f"({', '.join(in_words(path, coordinate) for coordinate in value)})"
    if isinstance(value, list):
        return f"{len(value)} values"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(spec, Choice):
        return dict(spec.options)[value]
    return value if isinstance(value, str) else links.spell(value).replace("-", wording.MINUS)


def in_page_words(message: str, field: str | None, scenario: Scenario | None = None) -> str:
    """An error about `field`, with the labels that a page shows in place of the fields' and options' names.

    A plain word such as "particles" is taken for a field's name only where it is the first word of the message,
    or in advice such as "Set choice to soft".
    """
    if field is None or pattern(field) not in FIELDS:
        return message
    specs = (each.spec for each in FIELDS.values())
    options = {repr(value): label for spec in specs if isinstance(spec, Choice) for value, label in spec.options}

    message = re.sub(r"(?<=Set choice to )\w+", r"'\g<0>'", message)
    advised = [found.start() for found in _ADVISED_FIELD.finditer(message)]

    def label(found: re.Match[str]) -> str:
        text = found[0]
        if text in options:
            return f"“{options[text]}”"
        if pattern(text) not in FIELDS or (text.isalpha() and found.start() not in (0, *advised)):
            return text
        try:
            name = name_of(scenario, text)[0] if scenario else field_at(text).spec.label
        except IndexError:
            name = field_at(text).spec.label
        return name if found.start() == 0 else f"“{name}”"

    return _WORD_OR_QUOTE.sub(label, message)
