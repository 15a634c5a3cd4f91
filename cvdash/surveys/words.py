"""The words that surveys use for positions, and for having none."""

import html
import re
import unicodedata
from typing import NamedTuple

from cvdash.surveys.numerals import number

_NON_ANSWER = re.compile(
    r"n ?a|nan|null|none|nil|dk( ?(na|ref\w*))?|ns( ?nc)?|nc|iap|ref|k ?a|div 0|value|missing.*|blank|unknown"
    r"|(grand )?total.*|sum|.*\b(dont know|do not know|no answer|not answered|refus(ed|al)|declined?|skipped"
    r"|inapplicable|not (sure|applicable|asked|available|ascertained)|unsure|undecided|no opinion|no response"
    r"|prefer not|rather not|(havent|have not) thought|can ?(no)?t (choose|say)|no sabe|no contesta|weiss nicht"
    r"|keine angabe|ne sai[st] pas|sans reponse)\b.*"
)
_STATA_MISSING = re.compile(r"\.[a-z](:.*)?", re.IGNORECASE | re.DOTALL)
_CENTRE = re.compile(
    r"(moderate|moderado|moderate (or )?middle of (the )?road|middle( of (the )?road)?|cent(re|er|rist|ro)|mitte"
    r"|mixed|neutral|neither( \w+ nor \w+)?)"
)
_SIDES = dict.fromkeys(("liberal", "progressive", "left", "izquierda", "links", "gauche"), -1) | dict.fromkeys(
    ("conservative", "right", "derecha", "rechts", "droite"), 1
)
SLIGHTLY, SOMEWHAT, PLAINLY, VERY, EXTREMELY = range(1, 6)
_DEGREES = {
    "slightly": SLIGHTLY,
    **dict.fromkeys(("somewhat", "moderately", "lean", "leans", "leaning", "centre", "center", "centro"), SOMEWHAT),
    **dict.fromkeys(("", "mostly"), PLAINLY),
    **dict.fromkeys(("very", "strongly", "strong", "consistently", "far", "extreme", "extrema"), VERY),
    "extremely": EXTREMELY,
}
_NUMBERED = re.compile(
    r"[(\[]?(?P<first>[-−]?\d+)(?:[)\].:=]|\s+[-–=]?|[-–])\s*(?P<after>\(?[^\W\d].*)"
    r"|(?P<before>[^\W\d]\D*?)\s*[(\[]?(?P<last>[-−]?\d+)[)\]]?",
    re.DOTALL,
)
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")
_LONGEST_ANSWER = 200


class Answer(NamedTuple):
    """A cell, taken apart. Either part may be absent."""

    code: float | None
    text: str


def plain(text: str) -> str:
    """Without case, accents or punctuation, so that spellings of one answer compare equal."""
    letters = unicodedata.normalize("NFKD", text[:_LONGEST_ANSWER].casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter) and letter not in "'’`\u200b")
    return " ".join(re.findall(r"[^\W_]+|%", bare))


def is_non_answer(text: str) -> bool:
    words = plain(text)
    return not words or bool(_STATA_MISSING.fullmatch(text.strip()) or _NON_ANSWER.fullmatch(words))


def lean(text: str) -> int | None:
    """Negative on the left and positive on the right, by degree; None for words that name no position."""
    words = plain(text).removesuffix(" wing")
    if _CENTRE.fullmatch(words):
        return 0
    degree, _, side = words.rpartition(" ")
    return _SIDES[side] * _DEGREES[degree] if side in _SIDES and degree in _DEGREES else None


def parse(cell: str) -> Answer:
    cell = cell.strip()[:_LONGEST_ANSWER]
    if "<" in cell or "&" in cell:
        # Online questionnaires export their answers' formatting.
        cell = html.unescape(_TAG.sub(" ", cell)).strip()
    if (code := number(cell)) is not None:
        return Answer(code, "")
    if parts := _NUMBERED.fullmatch(cell):
        if parts["first"]:
            return Answer(number(parts["first"]), parts["after"])
        if lean(parts["before"]) is not None or is_non_answer(parts["before"]):
            return Answer(number(parts["last"]), parts["before"])
    return Answer(None, cell)


def is_answer(cell: str) -> bool:
    """Whether a cell is a number or a known position, as a heading seldom is."""
    code, text = parse(cell)
    return lean(text) is not None if text else code is not None
