"""A run on show."""

from collections.abc import Sequence
from typing import Any

from cvdash.components.base import ComponentId, ScriptedComponent
from cvdash.components.dash_internals import declare_slots
from cvdash.scenario import InputError
from cvdash.scenario.errors import show, suggest

PARTS = ("sentence", "electorate", "votes", "transport", "paths", "shares")


class Stage(ScriptedComponent):
    """The outcome in a sentence, the charts and the playback of a simulation's run.

    - `simulation`: the `id` of the `Simulation` to show.
    - `parts`: which to show, in this order. Choose from "sentence", "electorate", "votes", "transport" (the playback
      buttons), "paths" and "shares". Raises `InputError` for any other. In the plane, "electorate" is a map, and
      "paths" has a chart for each coordinate.
    - `draggable`: whether the candidates' starts and the media outlets can be dragged on the electorate's chart; in
      the plane, the camps too.
    - `clock`: the `id` of another `Simulation` whose playhead this stage follows, so that two runs play as one.
    - `notes` and `tools`: components of your own, to stand under the sentence and beside the playback buttons.

    The CSS variable `--plot-height` sets the height of the charts, and `--map-height` that of the plane's map.
    """

    def __init__(
        self,
        simulation: ComponentId,
        parts: Sequence[str] = PARTS,
        *,
        draggable: bool = True,
        clock: ComponentId | None = None,
        notes: Any = None,
        tools: Any = None,
        id: ComponentId | None = None,
    ) -> None:
        if isinstance(parts, str):
            raise InputError("parts", f"parts is {show(parts)}, but must be a list of names.")
        for part in parts:
            if part not in PARTS:
                raise InputError("parts", f"{show(part)} is not a part of a stage. {suggest(str(part), PARTS)}")
        super().__init__(
            simulation=simulation, parts=list(parts), draggable=draggable, clock=clock, notes=notes, tools=tools, id=id
        )


declare_slots(Stage, "notes", "tools")
