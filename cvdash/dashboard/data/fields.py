"""The forms that both a question and the list of corrections use. Submitting one is an edit, named as the form is.

They are plain HTML, so that the browser checks them, and what is typed counts only once it is set.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from cvdash.dashboard.data.edits import REORDER, Reading
from cvdash.dashboard.data.histograms import Tree
from cvdash.dashboard.data.phrases import LABELS
from cvdash.dashboard.widgets import Markup


def _form(field: str, reading: Reading, attributes: dict[str, Any], *parts: Tree | str) -> Markup:
    # With a new key, React forgets what was typed, ticked or moved, and shows what the reader has used.
    return Markup(["form", {"name": field, "key": reading.serial, **attributes}, *parts])


def _set_button(field: str) -> Tree:
    return ["button", {"name": f"set {field}", "aria-label": f"Set the {LABELS[field].lower()}"}, "Set"]


def scale_form(ends: Sequence[object], reading: Reading) -> Markup:
    def end(name: str, label: str, value: object) -> Tree:
        number = {"type": "number", "step": "any", "required": True}
        return ["input", {**number, "name": name, "defaultValue": value, "aria-label": label}]

    low, high = ends or ("", "")
    rule = f"The second number must be the higher. “{LABELS['reverse']}” says which is the left."
    inputs: list[Tree | str] = [end("low", "Lowest answer", low), "to", end("high", "Highest answer", high)]
    return _form("scale", reading, {"class": "typed", "data-ascending": rule}, *inputs, _set_button("scale"))


def missing_form(reading: Reading) -> Markup:
    codes = {
        "type": "text",
        "name": "codes",
        "defaultValue": reading.corrections.get("missing", ""),
        "placeholder": "such as 8, 9",
        "aria-label": "Codes or words that mean no answer",
    }
    return _form("missing", reading, {"class": "typed"}, ["input", codes], _set_button("missing"))


def order_form(answers: Mapping[str, bool], reading: Reading, *, has_order: bool = False) -> Markup:
    """`answers` says of each whether it has a place on the scale."""

    def item(text: str, used: bool) -> Tree:
        box = ["input", {"type": "checkbox", "name": "answer", "value": text, "defaultChecked": used}]
        look = {"type": "button", "class": "quiet square"}
        up = ["button", {**look, "data-moves": "up", "aria-label": f"Move {text} to the left"}, "↑"]
        down = ["button", {**look, "data-moves": "down", "aria-label": f"Move {text} to the right"}, "↓"]
        return ["li", {}, ["label", {}, box, text], up, down]

    before = json.dumps([text for text, used in answers.items() if used])
    return _form(
        REORDER if has_order else "order",
        reading,
        {"class": "stack", "data-two-ticked": "Tick at least two answers."},
        ["p", {"class": "help"}, "Put the leftmost answer at the top. Untick any that is no position, to drop it."],
        ["ol", {"class": "order"}, *(item(text, used) for text, used in answers.items())],
        ["div", {}, ["button", {"name": "set order", "class": "primary"}, "Use this order"]],
        ["input", {"type": "hidden", "name": "before", "value": before}] if has_order else "",
    )
