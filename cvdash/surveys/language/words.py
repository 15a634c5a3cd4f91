"""Takes an answer apart: its code, and the position that its words name."""

import html
import re
from typing import NamedTuple

from cvdash.surveys.language import answer_vocabulary as known
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.numerals import number

_STATA_MISSING = re.compile(r"\.[a-z](:.*)?", re.IGNORECASE | re.DOTALL)
_NUMBERED = re.compile(
    r"[(\[]?(?P<first>[-−+]?\d+)(?:[)\].:=]|\s+[-–—=]?|[-–—])\s*(?P<after>[(\[\"'«„“]?[^\W\d].*)"
    r"|(?P<before>[^\W\d]\D*?)\s*(?P<bracket>[(\[])?(?P<last>[-−+]?\d+)[)\]]?",
    re.DOTALL,
)
_DECORATED = re.compile(r"(?:[(\[]|[-–] (?=\d+ [-–]))?([-−+]?\d+)(?:[)\]]|[)\].:]?\s[\W_]*)")
"""A code with marks in place of words, as in "2. ..", "(2)" and "- 2 -"."""
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")
_LONGEST_ANSWER = 200
_LONGEST_POSITION = 7


class Answer(NamedTuple):
    """A cell, taken apart. Either part may be absent."""

    code: float | None
    text: str


def is_non_answer(text: str) -> bool:
    words = plain(text[:_LONGEST_ANSWER])
    if not words or _STATA_MISSING.fullmatch(text.strip()):
        return True
    if known.NON_ANSWER_WHOLE.fullmatch(words):
        return True
    # A heading may list the codes, with "9 = don't know" among them.
    return bool(known.NON_ANSWER_WITHIN.search(words)) and len(re.findall(r"\d+", words)) < 2


def sides_in(words: str) -> list[tuple[re.Match[str], int]]:
    """Each word for the left (−1) or the right (+1) in plain text, in order."""
    found = [(match, sign) for sign, side in ((-1, known.LEFT), (1, known.RIGHT)) for match in side.finditer(words)]
    return sorted(found, key=lambda each: each[0].start())


def is_neither(text: str) -> bool:
    """As "Neutral" or "Neither left nor right", which may be the middle or no position at all."""
    words = plain(text[:_LONGEST_ANSWER]).split()
    if not words or len(words) > _LONGEST_POSITION or not known.NEITHER.fullmatch(words[0]):
        return False
    return len(words) == 1 or len(sides_in(" ".join(words))) == 2 or "nor" in words or "noch" in words


def lean(text: str) -> int | None:
    """Negative on the left and positive on the right, by degree; None for words that name no position."""
    words = plain(text[:_LONGEST_ANSWER])
    if not words or words.count(" ") >= _LONGEST_POSITION:
        return None
    if known.CENTRE.fullmatch(words) or is_neither(words):
        return 0
    sides = sides_in(words)
    if len(sides) != 1:
        return 0 if not sides and known.CENTRE.fullmatch(_without_fillers(words)) else None
    side, sign = sides[0]
    rest = f"{words[: side.start()]} {words[side.end() :]}"
    if not (rest := _without_fillers(rest)):
        within = (degree for degree, pattern in known.PREFIXED_DEGREES.items() if pattern.fullmatch(side[0]))
        return sign * next(within, known.PLAINLY)
    return next((sign * degree for degree, pattern in known.DEGREES.items() if pattern.fullmatch(rest)), None)


def _without_fillers(words: str) -> str:
    return " ".join(known.FILLERS.sub("", words).split())


def side_of(text: str) -> int | None:
    """−1, 0 or +1. Looser than `lean`: "As far left as can be" has a side, though no known degree."""
    if (degree := lean(text)) is not None:
        return (degree > 0) - (degree < 0)
    signs = {sign for _, sign in sides_in(plain(text[:_LONGEST_ANSWER]))}
    return signs.pop() if len(signs) == 1 and not is_non_answer(text) else None


def wording_of(text: str) -> frozenset[str]:
    """Equal for spellings and inflections of one answer, such as "Conservador" and "Conservadora"."""
    return frozenset(word[:4] for word in _without_fillers(plain(text)).split())


def parse(cell: str) -> Answer:
    cell = cell.strip()[:_LONGEST_ANSWER]
    if "<" in cell or "&" in cell:
        # Online questionnaires export their answers' formatting.
        cell = html.unescape(_TAG.sub(" ", cell)).strip() or cell
    if (code := number(cell)) is not None:
        return Answer(code, "")
    if parts := _DECORATED.fullmatch(cell):
        return Answer(number(parts[1]), "")
    if parts := _NUMBERED.fullmatch(cell):
        if parts["first"]:
            return Answer(number(parts["first"]), parts["after"])
        if parts["bracket"] or lean(parts["before"]) is not None or is_non_answer(parts["before"]):
            return Answer(number(parts["last"]), parts["before"])
    return Answer(None, cell)


def is_answer(cell: str) -> bool:
    """Whether a cell is a number or a known position, as a heading seldom is."""
    code, text = parse(cell)
    return lean(text) is not None if text else code is not None


def is_listed(cell: str) -> bool:
    """Whether a cell could stand in a column of answers."""
    return is_answer(cell) or is_non_answer(cell)
