"""How a file was read: each decision, where it came from, and a control that changes it."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from dash import html

from cvdash.dashboard.data import fields
from cvdash.dashboard.data.edits import Reading
from cvdash.dashboard.data.phrases import LABELS, with_minus
from cvdash.dashboard.widgets import Select, aria, dataset
from cvdash.surveys.options import NONE
from cvdash.surveys.survey import BASES

_LONGEST_LABEL = 70
_AUTOMATIC = {"": "Work it out"}
_WITHOUT = {"weight": "None: all equal", "wave": "None: all together", "count": "None: one per row"}
_SEPARATORS = {",": "Comma", ";": "Semicolon", "tab": "Tab", "|": "Bar", "space": "Spaces", NONE: "None: one column"}
_ENCODINGS = {
    "utf-8-sig": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "mac_roman": "Western European, old Mac",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_OF_ANSWERS = ("scale", "reverse", "missing")
_OF_TEXT = ("separator", "encoding")
_ORIGINS = BASES | {"given": "your choice"}


def placeable(found: Mapping[str, Any]) -> dict[str, bool]:
    """The scale's points, and then the answers that were dropped but could be given a place. Empty for a wide scale."""
    if "labels" not in found or len(found["labels"]) != found["scale"][1] - found["scale"][0] + 1:
        return {}
    others = (reason.partition(": ")[2] for reason in found["dropped"])
    points = dict.fromkeys(found["labels"], True)
    return points | {answer: False for answer in others if answer and answer not in points}


def _described(name: str, label: str) -> str:
    return name if label in ("", name) else f"{name}: {label[:_LONGEST_LABEL]}"


def controls(found: Mapping[str, Any], reading: Reading) -> set[str]:
    """The fields that can be corrected, with this much known of the file."""
    columns = len(found.get("columns", ()))
    possible = {
        ("sheet",): len(found.get("sheets", ())) > 1,
        ("column",): columns > 0,
        # One of these that was refused must stay, to be typed again.
        _OF_ANSWERS: "column" in found or any(field in reading.corrections for field in _OF_ANSWERS),
        tuple(_WITHOUT): columns > 1,
        ("order",): bool(placeable(found)),
        _OF_TEXT: True,
    }
    return {field for group, is_possible in possible.items() if is_possible for field in group}


def _folded(name: str, title: str, *content: Any, needed: bool) -> html.Details:
    """The script opens a fold that is `needed`, because a message names a control in it."""
    marks = dataset(fold=name) | (dataset(needed="") if needed else {})
    return html.Details([html.Summary(title), html.Div(list(content), className="stack")], **marks)


def _decisions(found: Mapping[str, Any], reading: Reading, named: Collection[str]) -> Iterator[Any]:
    offered = controls(found, reading)
    # The reader's findings stand over the corrections that led to them.
    settled = {**reading.corrections, **found}

    def line(field: str, control: Any) -> html.Div:
        evidence = found.get("basis", {}).get("direction" if field == "reverse" else field)
        basis = "given" if field in reading.corrections else evidence
        origin = basis and html.Span(_ORIGINS[basis], className="origin assumed" if basis == "assumed" else "origin")
        label = html.Span(LABELS[field], id=reading.id(f"{field}-label"))
        return html.Div([label, control, origin], className="decision", **dataset(field=field))

    def menu(field: str, options: dict[str, str], value: str | None) -> html.Div:
        listed = options if value is not None else {"": "Not known yet"} | options
        attributes = {"name": field, **aria(labelledby=reading.id(f"{field}-label"))}
        return line(field, Select(reading.id(field), list(listed.items()), value, attributes=attributes))

    if "sheet" in offered:
        yield menu("sheet", {name: name for name in found["sheets"]}, found.get("sheet"))
    columns = {each["name"]: _described(each["name"], each["label"]) for each in found.get("columns", ())}
    if "column" in offered:
        yield menu("column", columns, settled.get("column"))
    if "scale" in offered:
        typed = reading.corrections["scale"].split(":") if "scale" in reading.corrections else ()
        yield line("scale", fields.scale_form(found.get("scale", typed), reading))
        low, high = map(with_minus, found.get("scale", ("The lowest", "The highest")))
        sides = {"false": f"{low} is the left", "true": f"{high} is the left"}
        side = str(settled.get("reverse", "")).lower()
        yield menu("reverse", sides if side else _AUTOMATIC | sides, side)
    if "weight" in offered:
        for role, without in _WITHOUT.items():
            yield menu(role, {NONE: without} | columns, settled[role] or NONE if role in settled else None)
    if "missing" in offered:
        yield line("missing", fields.missing_form(reading))
    if "order" in offered:
        form = fields.order_form(placeable(found), reading, has_order=True)
        yield html.Div(_folded("order", LABELS["order"], form, needed="order" in named), **dataset(field="order"))
    yield _folded(
        "text",
        "Separator and encoding",
        menu("separator", _AUTOMATIC | _SEPARATORS, settled.get("separator", "")),
        menu("encoding", _AUTOMATIC | _ENCODINGS, settled.get("encoding", "")),
        needed=any(field in named for field in _OF_TEXT),
    )


def layout(found: Mapping[str, Any], reading: Reading, named: Collection[str]) -> html.Div:
    """`found` is a survey, or what was known when the reader stopped. Its messages speak of the `named` fields."""
    parts = [html.H4("How it was read"), *_decisions(found, reading, named)]
    return html.Div(parts, className="decisions stack", role="group", **aria(label="How it was read"))
