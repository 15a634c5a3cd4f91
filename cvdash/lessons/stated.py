"""The first number in a claim's words, as English writes it or as a language with a decimal comma does."""

import re
from typing import NamedTuple

# A word processor turns a minus sign into a dash.
_MINUS = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}", "-"))
_SPACE = "[ \N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}]"
_START = re.compile(r"(?P<minus>-)?(?=\d|(?<![\w.])\.\d)")
_END = r"(?:[eE](?P<exponent>[-+]?\d{1,2}))?(?P<percent>\s?%)?"
_STYLES = [
    re.compile(rf"(?P<whole>[1-9]\d{{0,2}}(?:{thousands}\d{{3}})+(?!\d)|\d*)(?:{point}(?P<decimals>\d+))?{_END}")
    for thousands, point in ((f"(?:,|{_SPACE})", r"\."), (_SPACE, ","))
]
_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_WORD = re.compile(rf"\b({'|'.join(_WORDS)})\b", re.IGNORECASE)


class Stated(NamedTuple):
    value: float
    last_digit: float
    """The size of its last digit, such as 0.01."""


def _number(found: re.Match[str], sign: int) -> Stated:
    decimals = found["decimals"] or ""
    last_digit = 10.0 ** (int(found["exponent"] or 0) - len(decimals) - (2 if found["percent"] else 0))
    return Stated(sign * float(re.sub(r"\D", "", found["whole"]) + decimals) * last_digit, last_digit)


def readings(words: str) -> set[Stated]:
    """Empty if the words hold no number. "1,102" has two readings, which are a factor of 1,000 apart."""
    text = words.translate(_MINUS)
    if start := _START.search(text):
        matches = [found for style in _STYLES if (found := style.match(text, start.end()))]
        end = max(found.end() for found in matches)
        return {_number(found, -1 if start["minus"] else 1) for found in matches if found.end() == end}
    word = _WORD.search(words)
    return {Stated(_WORDS.index(word[0].lower()), 1)} if word else set()
