"""Named scenarios, each with a story."""

import tomllib
from dataclasses import dataclass
from importlib.resources import files

from cvdash.scenario import links
from cvdash.scenario.errors import ScenarioError, show, suggest


@dataclass(frozen=True)
class Preset:
    name: str
    group: str
    title: str
    link: str
    watch: str = ""
    """A line on what to look for."""
    credit: str = ""
    """Whose data it holds."""

    @property
    def dimensions(self) -> int:
        return int(links.changes_in(self.link).get("dimensions", 1))


PRESETS = {
    name: Preset(name, group, **entry)
    for group, entries in tomllib.loads((files("cvdash.scenario") / "presets.toml").read_text("utf-8")).items()
    for name, entry in entries.items()
}


def find(name: str) -> Preset:
    if name not in PRESETS:
        raise ScenarioError("preset", f"{show(name)} is not a preset. {suggest(name, PRESETS)}")
    return PRESETS[name]
