"""A scenario's fields and their values, as a page names them."""

from typing import Any

from cvdash.analysis import story
from cvdash.charts import wording
from cvdash.scenario import Scenario, links, paths
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.specs import Choice, Number, Switch

_OWNED = "’s "


def name_of(scenario: Scenario, path: str) -> tuple[str, str]:
    """A path's label, such as "Right’s opportunism", and its symbol if it has one."""
    spec = field_at(path).spec
    if path.count(".") < 2:
        return spec.label, spec.symbol
    name, symbol = story.name_of(scenario, path)
    # A switch's label is a verb: "Right holds ground".
    return (" ".join(name.rsplit(_OWNED, 1)) if isinstance(spec, Switch) else name), symbol


def all_names(scenario: Scenario) -> dict[str, tuple[str, str]]:
    """Every path's label and symbol; and under a path such as `media.0`, the name of that entry."""
    names = {path: name_of(scenario, path) for path, _ in paths.flatten(scenario.to_dict())}
    owners = {path.rpartition(".")[0]: name.rpartition(_OWNED)[0] for path, (name, _) in names.items()}
    owners |= {f"candidates.{index}": candidate.name for index, candidate in enumerate(scenario.candidates)}
    return names | {entry: (owner, "") for entry, owner in owners.items() if owner}


def in_words(path: str, value: Any) -> str:
    spec = field_at(path).spec
    if value is None:
        return spec.unset if isinstance(spec, Number) else "none"
    if isinstance(value, list):
        return f"{len(value)} values"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(spec, Choice):
        return dict(spec.options)[value]
    return value if isinstance(value, str) else links.spell(value).replace("-", wording.MINUS)
