"""The control for one field of a scenario."""

from cvdash.components.base import ComponentId, ScriptedComponent
from cvdash.scenario import ScenarioError
from cvdash.scenario.catalogue import field_at
from cvdash.scenario.specs import Choice, Items


class Control(ScriptedComponent):
    """The slider, menu, switch or text box that a field's declaration calls for, with its label and help.

    A value that is refused is explained under the control. Raises `ScenarioError` if `path` names no such field.

    - `simulation`: the `id` of the `Simulation` that it changes.
    - `path`: the field, such as "loyalty" or "candidates.1.opportunism". In the plane, "candidates.0.start" has a
      slider for each coordinate, and "candidates.0.start.1" only that of y. "candidates.*.strategy" sets everyone's.
    - `compact`: one line, without the help or the owner's name, for a row under a heading of your own.
    """

    def __init__(
        self, simulation: ComponentId, path: str, *, compact: bool = False, id: ComponentId | None = None
    ) -> None:
        spec = field_at(path.replace(".*.", ".0.")).spec
        if "*" in path and not isinstance(spec, Choice):
            raise ScenarioError(path, f"{path} has a star, which only a menu takes, such as candidates.*.strategy.")
        if isinstance(spec, Items):
            raise ScenarioError(path, f"{path} is a list, and a Control takes one value, such as candidates.0.start.")
        super().__init__(simulation=simulation, path=path, compact=compact, id=id)
