"""One live scenario."""

from collections.abc import Mapping
from typing import Any

from cvdash.components.base import ComponentId, ScriptedComponent
from cvdash.scenario import Scenario


class Simulation(ScriptedComponent):
    """Holds a scenario and keeps its run up to date. It draws nothing: `Control` and `Stage` name it by its `id`.

    Properties that a callback can read and write:

    - `scenario`: the fields, as a dictionary. Writing it replaces the scenario whole, as `Scenario.from_dict` does,
      and wins over a drag in flight; `dash.Patch` changes one field. It reads back as `Scenario.to_dict()`, once a
      change has settled.
    - `link`: the same scenario as the query of a link, such as "loyalty=1.2". Give this or `scenario`, not both.
    - `time`: the playhead, in the model's time. It starts at the end of the run, and is reported on a pause, on a
      seek and at the end, but not at every frame.
    - `playing`: whether the run is playing.

    Properties that a callback can only read:

    - `final`: the last good run's ending, as `Run.final.to_dict()` gives it; None before the first run.
    - `error`: None, or the `field` and `message` of a value that was refused. The last good scenario then stays.
    - `structure`: text that changes just when the scenario needs other controls, as when a candidate is added.
    """

    _reported = ("final", "error", "structure")

    def __init__(
        self,
        id: ComponentId,
        scenario: Mapping[str, Any] | Scenario | None = None,
        *,
        link: str | None = None,
        time: float | None = None,
        playing: bool = False,
    ) -> None:
        if scenario is not None and link is not None:
            raise TypeError("A Simulation takes a scenario or a link, not both.")
        fields = scenario.to_dict() if isinstance(scenario, Scenario) else scenario
        super().__init__(id=id, scenario=fields, link=link, time=time, playing=playing)
