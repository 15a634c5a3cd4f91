"""How a file was read: each decision, where it came from, and a control that changes it."""

from collections.abc import Iterator, Mapping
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


def _folded(name: str, title: str, *content: Any) -> html.Details:
    return html.Details([html.Summary(title), html.Div(list(content), className="stack")], **dataset(fold=name))


def _decisions(found: Mapping[str, Any], reading: Reading) -> Iterator[Any]:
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

    if len(found.get("sheets", ())) > 1:
        yield menu("sheet", {name: name for name in found["sheets"]}, found.get("sheet"))
    columns = {each["name"]: _described(each["name"], each["label"]) for each in found.get("columns", ())}
    if columns:
        yield menu("column", columns, settled.get("column"))
    if "column" in found:
        typed = reading.corrections["scale"].split(":") if "scale" in reading.corrections else ()
        yield line("scale", fields.scale_form(found.get("scale", typed), reading))
        low, high = map(with_minus, found.get("scale", ("The lowest", "The highest")))
        sides = {"false": f"{low} is the left", "true": f"{high} is the left"}
        side = str(settled.get("reverse", "")).lower()
        yield menu("reverse", sides if side else _AUTOMATIC | sides, side)
    if len(columns) > 1:
        for role, without in _WITHOUT.items():
            yield menu(role, {NONE: without} | columns, settled[role] or NONE if role in settled else None)
    if "column" in found:
        yield line("missing", fields.missing_form(reading))
    if answers := placeable(found):
        yield html.Div(_folded("order", LABELS["order"], fields.order_form(answers, reading)), **dataset(field="order"))
    yield _folded(
        "text",
        "Separator and encoding",
        menu("separator", _AUTOMATIC | _SEPARATORS, settled.get("separator", "")),
        menu("encoding", _AUTOMATIC | _ENCODINGS, settled.get("encoding", "")),
    )


def layout(found: Mapping[str, Any], reading: Reading) -> html.Div:
    """`found` is a survey, or as much of one as was known when the reader stopped."""
    parts = [html.H4("How it was read"), *_decisions(found, reading)]
    return html.Div(parts, className="decisions stack", role="group", **aria(label="How it was read"))
