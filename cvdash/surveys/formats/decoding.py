"""Which encoding a file's text is in."""

import codecs
import re
from typing import NamedTuple

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_NOT_FOR_FILES = ("punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_LATIN_CODE_PAGES = ("cp1252", "cp1250", "mac_roman", "cp850")
_UTF8_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_PIECE = 200_000
_STRAY_BYTES = "cvdash.stray_bytes"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)


class Encoding(NamedTuple):
    name: str
    errors: str = "replace"

    def decode(self, data: bytes) -> str:
        return data.decode(self.name, self.errors)


def _first_fault(data: bytes) -> int | None:
    """About where the bytes stop being UTF-8. Decoding them whole could take four times their size."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    for start in range(0, len(data), _PIECE):
        try:
            decoder.decode(data[start : start + _PIECE], final=start + _PIECE >= len(data))
        except UnicodeDecodeError as error:
            return start + error.start
    return None


def _code_page(sample: bytes) -> str:
    words = re.findall(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z]*", re.sub(rb"[A-Za-z]{40,}", b" ", sample))
    letters = b"".join(words)
    if 2 * len(re.findall(rb"[\x80-\xff]", letters)) > len(letters) and re.search(rb"[\x80-\xff]{4}", letters):
        from charset_normalizer import from_bytes

        if b"\0" not in sample and (best := from_bytes(b" ".join(words)).best()):
            return best.encoding

    # Accents among plain letters are too few for statistics. But a wrong code page puts signs and capitals in words.
    def misfits(name: str) -> int:
        spelt = (word.decode(name, "replace") for word in set(words))
        inner = (match[1] for word in spelt for match in re.finditer(r"(?<=[a-z])([^\x00-\x7f])", word))
        return sum(not (each.islower() or each in "’´–—…”»°\xa0") for each in inner)

    return min(_LATIN_CODE_PAGES, key=misfits)


def guessed(data: bytes, notes: list[str]) -> Encoding:
    for marks, name in _MARKS:
        if data.startswith(marks):
            return Encoding(name)
    head = data[:_PIECE]
    for name, high_bytes, low_bytes in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high_bytes.count(0) > len(head) / 4 > 10 * low_bytes.count(0):
            return Encoding(name)
    if (fault := _first_fault(data)) is None:
        return Encoding("utf-8-sig")
    sample = data[max(fault - _PIECE // 2, 0) : fault + _PIECE // 2]
    rest, sound = _UTF8_CHARACTER.subn(b"", head + sample)
    if data.startswith(codecs.BOM_UTF8) or 2 * sound >= len(re.findall(rb"[\x80-\xff]", rest)):
        notes.append("The file is UTF-8 with stray bytes, which were read as cp1252.")
        return Encoding("utf-8-sig", _STRAY_BYTES)
    name = _code_page(sample)
    notes.append(f"The file is not UTF-8 and was read as {name}. If names look wrong, set --encoding.")
    return Encoding(name)


def checked(encoding: str, data: bytes) -> Encoding:
    try:
        name = codecs.lookup(encoding).name
        usable = name not in _NOT_FOR_FILES and b"text".decode(name, "replace")
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise SurveyError("encoding", f"encoding is {show(encoding)}, but must be one such as cp1250.")
    # Python reads these line by line only after a byte-order mark. Without one, Windows wrote the file.
    unmarked = any(name == marked and not data.startswith(marks) for marks, marked in _MARKS)
    return Encoding(f"{name}-le" if unmarked else name)
