"""What a user has done to one reading of a survey, and the corrections that come of it.

The page keeps a list of edits, one for each named button pressed, menu changed or form submitted, and sends the whole
list each time. So none is lost when Dash drops an answer that a later one has overtaken.
"""

import json
from dataclasses import dataclass
from typing import Any

PASTED, UPLOADED = "pasted", "uploaded"
UNDO, SHOWN_WAVE = "undo", "shown wave"
"""The two edits that are no corrections."""
REORDER = "reorder"
"""An order for answers that have one already. Its last value is the earlier order, as JSON.

Every other edit is named after a keyword of `read_survey`.
"""

# What was said of one column or sheet need not hold for another.
_OF_ANSWERS = ("scale", "reverse", "missing", "order")
_OF_TABLE = ("column", "weight", "wave", "count", *_OF_ANSWERS)
_RESETS = {"column": _OF_ANSWERS, "order": ("scale", "reverse"), "sheet": _OF_TABLE, "separator": _OF_TABLE}


@dataclass(frozen=True)
class Reading:
    """What a layout needs to know, beside the reader's answer."""

    source: str
    """`PASTED` or `UPLOADED`."""
    title: str
    serial: int
    """Rises with each edit and each file."""
    corrections: dict[str, Any]
    wave: str
    """The label of the wave on show, or nothing for all together."""

    def id(self, part: str) -> str:
        return f"{self.source}-{part}"


def _correction(field: str, values: list[str]) -> Any:
    """None gives the field back to the reader to work out."""
    if field == "order":
        return values
    if field == "reverse":
        return {"true": True, "false": False}.get(values[0])
    text = ":".join(values)
    return (text.strip() if field == "missing" else text) or None


def replay(edits: list[tuple[str, list[str]]]) -> dict[str, Any]:
    """The `corrections` and the shown `wave` after these edits, and whether any correction is `undoable`."""
    history: list[dict[str, Any]] = [{}]
    wave = ""
    for name, values in edits:
        if name == REORDER:
            name, (*values, before) = "order", values
            # Given as a correction, even the same order would drop the answers that lie between its points.
            if values == json.loads(before):
                continue
        if name == SHOWN_WAVE:
            (wave,) = values
        elif name == UNDO:
            del history[max(len(history) - 1, 1) :]
        else:
            dropped = (name, *_RESETS.get(name, ()))
            kept = {field: value for field, value in history[-1].items() if field not in dropped}
            value = _correction(name, values)
            history.append(kept if value is None else kept | {name: value})
    return {"corrections": history[-1], "wave": wave, "undoable": len(history) > 1}
