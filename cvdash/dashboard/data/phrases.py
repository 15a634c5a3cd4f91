"""The reader's and the fitter's terms, as this page words them."""

import re
from typing import Any

from dash import html

from cvdash.charts import wording

LABELS = {
    "sheet": "Sheet or table",
    "column": "Column",
    "scale": "Scale",
    "reverse": "Direction",
    "weight": "Weight",
    "wave": "Waves",
    "count": "Counts",
    "missing": "Non-answers",
    "order": "Order of answers",
    "separator": "Separator",
    "encoding": "Encoding",
    "until": "Fit to",
}
"""The label of the control for each keyword of `read_survey` and `fit`."""

_FIELDS = "|".join(LABELS)
# A flag with the syntax of its value, or a keyword that opens a message. What is quoted is the user's own, and stays.
_TERM = re.compile(
    rf"(?<!\S)--(?P<flag>{_FIELDS})\b(?: or --no-reverse|=LOW:HIGH| 'A;B;C')?"
    rf"|^(?P<keyword>{_FIELDS})(?= )"
    r"""|(?<!\S)(?:'[^']*'|"[^"]*")"""
)


def in_page_words(message: str) -> str:
    """A message names keywords and the command's flags, and here each of those is a control."""

    def label(term: re.Match[str]) -> str:
        field = term["flag"] or term["keyword"]
        return f"“{LABELS[field]}”" if field else term[0]

    return _TERM.sub(label, message)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_minus(number: object) -> str:
    return str(number).replace("-", wording.MINUS)


def help_text(text: Any = None, kind: str = "", **more: Any) -> html.P:
    return html.P(text, className=f"help {kind}".strip(), **more)
