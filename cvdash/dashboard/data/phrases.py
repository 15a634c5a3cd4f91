"""The reader's and the fitter's terms, as this page words them."""

import re
from collections.abc import Collection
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


# A sentence ends outside quotation marks.
_SENTENCE = re.compile(r"""(?:(?<!\S)(?:'[^']*'|"[^"]*")|.)+?(?:[.?](?= [A-Z])|$)""", re.DOTALL)


def named_in(message: str) -> set[str]:
    """The fields whose controls a message tells the user to set."""
    return {field for term in _TERM.finditer(message) if (field := term["flag"] or term["keyword"])}


def in_page_words(message: str, controls: Collection[str] = LABELS) -> str:
    """A message names keywords and the command's flags, and here each of those is a control.

    The first sentence gives the cause. Advice after it is left out if it needs a control that is not in `controls`.
    """

    def label(term: re.Match[str]) -> str:
        field = term["flag"] or term["keyword"]
        if not field:
            return term[0]
        if field in controls:
            return f"“{LABELS[field]}”"
        return f"{'the' if term.start() else 'The'} {LABELS[field].lower()}"

    cause, *advice = _SENTENCE.findall(message) or [""]
    return _TERM.sub(label, cause + "".join(each for each in advice if named_in(each) <= set(controls)))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_minus(number: object) -> str:
    return str(number).replace("-", wording.MINUS)


def help_text(text: Any = None, kind: str = "", **more: Any) -> html.P:
    return html.P(text, className=f"help {kind}".strip(), **more)
