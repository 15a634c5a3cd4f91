"""Compares words whatever their case, accents and punctuation."""

import re
import unicodedata

LONGEST_TEXT = 1000
# Letters that are not a plain letter with an accent, and marks that may stand within a word.
_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ı": "i", "ð": "d", "−": "-"} | dict.fromkeys("'’`´\u200b\xad")
)
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)|(?<=\d)(?=[^\W\d])")


def folded(text: str) -> str:
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return letters if letters.isascii() else "".join(each for each in letters if not unicodedata.combining(each))


def plain(text: str) -> str:
    """Without punctuation too, so that spellings of one answer compare equal."""
    return " ".join(re.findall(r"[^\W_]+|%", folded(text[:LONGEST_TEXT])))


def key(name: str) -> str:
    """Without spaces too, for a column's name."""
    return plain(name).replace(" ", "")


def heading_words(heading: str) -> str:
    """As `plain`, with names such as selfLR and wave2 taken apart, and "l'axe" too."""
    parted = re.sub(r"\b([dlDL]|dell|all)['’]", r"\1 ", heading[:LONGEST_TEXT])
    return plain(_WORD_BREAK.sub(" ", parted))


def any_of(entries: str) -> re.Pattern[str]:
    """Matches any of these whole words in plain text. In an entry, * stands for any letters and _ for a space."""
    patterns = (folded(entry).replace("*", r"\w*").replace("_", " ") for entry in entries.split())
    return re.compile(rf"\b(?:{'|'.join(sorted(patterns, key=len, reverse=True))})\b")
