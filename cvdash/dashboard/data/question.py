"""Where a file can be read in several ways, the reader asks. Each choice is an edit that answers it."""

import re
from collections.abc import Collection, Mapping
from typing import Any

from dash import dcc, html

from cvdash.dashboard.data import fields
from cvdash.dashboard.data.edits import Reading
from cvdash.dashboard.data.histograms import Tree
from cvdash.dashboard.data.phrases import help_text, in_page_words, with_minus
from cvdash.dashboard.widgets import Markup, aria
from cvdash.surveys.options import NONE

_MOST_SHOWN, _FEW = 60, 8
_WITHOUT = {
    "weight": ("No weight", "Every answer counts the same"),
    "wave": ("No waves", "Take all answers together"),
    "count": ("No counts", "Each row is one person"),
}


def _choice(field: str, value: str, title: str, *details: str) -> Tree:
    face = [["strong", {}, title], *(["span", {"class": "help"}, text] for text in details if text)]
    return ["button", {"type": "button", "name": field, "value": value}, *face]


def _choices(buttons: list[Tree]) -> Markup:
    """As one component, since Dash is slow to draw hundreds."""
    return Markup(["div", {"class": "choices"}, *buttons])


def _natural_order(cell: str) -> str:
    """Puts 2 before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), cell.casefold())


def matching_columns(asked: Mapping[str, Any], words: str) -> tuple[Markup, str]:
    """The likely columns, or those among all that hold these words; and a line on any that are left out."""
    field, words = asked["field"], words.strip().casefold()
    by_name = {column["name"]: column for column in asked["found"]["columns"]}
    if words:
        matches = [each for each in by_name.values() if words in f"{each['name']} {each['label']}".casefold()]
    else:
        matches = [by_name[name] for name in asked["choices"] if name in by_name]
    buttons = [
        _choice(
            field, each["name"], each["name"], each["label"], " · ".join(sorted(each["samples"], key=_natural_order))
        )
        for each in matches[:_MOST_SHOWN]
    ]
    if field in _WITHOUT:
        buttons.append(_choice(field, NONE, *_WITHOUT[field]))
    if len(matches) > _MOST_SHOWN:
        return _choices(buttons), f"{len(matches) - _MOST_SHOWN:,} more; search to find them."
    return _choices(buttons), "" if matches else "No column matches."


def _columns(asked: Mapping[str, Any], reading: Reading) -> list[Any]:
    buttons, unlisted = matching_columns(asked, "")
    count = len(asked["found"]["columns"])
    box = Markup(["input", {"type": "text", "key": reading.serial, "data-store": reading.id("search")}])
    return [
        help_text("Each column is shown with its commonest cells."),
        html.Label([f"Search all {count:,} columns", box], className="search") if count > _FEW else None,
        dcc.Store(id=reading.id("search")),
        html.Div(buttons, id=reading.id("matches")),
        help_text(unlisted, id=reading.id("unlisted"), role="status"),
    ]


def _answers(asked: Mapping[str, Any], reading: Reading) -> list[Any]:
    field, offered = asked["field"], asked["choices"]
    match field:
        case "scale":
            return [
                help_text("Choose the ends that people were offered. Answers outside them are dropped."),
                _choices([_choice(field, ends, with_minus(ends.replace(":", " to "))) for ends in offered]),
                html.Div(["Another scale:", fields.scale_form((), reading)], className="row"),
            ]
        case "order":
            return [fields.order_form(dict.fromkeys(offered, True), reading)]
        case "reverse":
            yes = _choice(field, "true", "Yes, low answers are the right", "The lowest is the most conservative")
            no = _choice(field, "false", "No, low answers are the left", "The lowest is the most liberal")
            return [_choices([yes, no])]
        case "separator":
            return [_choices([_choice(field, NONE, "One number"), _choice(field, ",", "Two numbers")])]
        case "column" | "weight" | "wave" | "count":
            return _columns(asked, reading)
    return [_choices([_choice(field, name, name) for name in offered])]


def layout(asked: Mapping[str, Any], reading: Reading, controls: Collection[str]) -> html.Div:
    parts = [html.H4(in_page_words(asked["question"], controls), tabIndex=-1), *_answers(asked, reading)]
    return html.Div(parts, className="question stack", role="group", **aria(label="Question"))
