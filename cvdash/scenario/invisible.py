"""Characters that an editor does not show, and that come along when text is copied from a page, a PDF or a chat."""

import unicodedata

# Fillers, the blank Braille pattern and variation selectors: blank, though Unicode counts them as printable.
_BLANK = frozenset("\u034f\u115f\u1160\u2800\u3164\uffa0" + "".join(map(chr, range(0xFE00, 0xFE10))))


def is_invisible(character: str) -> bool:
    if character in " \t\r\n":
        return False
    return character in _BLANK or unicodedata.category(character) in ("Cc", "Cf", "Zs", "Zl", "Zp")


def without_invisible(text: str) -> str:
    """Unusual spaces become plain ones, and the other invisible characters go."""
    if text.isascii() and text.isprintable():
        return text
    return "".join((" " if each.isspace() else "") if is_invisible(each) else each for each in text)


def first_invisible(text: str) -> str | None:
    """Its code and name, as in "U+00A0 NO-BREAK SPACE"."""
    character = next(filter(is_invisible, text), None)
    return character and f"U+{ord(character):04X} {unicodedata.name(character, '')}".rstrip()
