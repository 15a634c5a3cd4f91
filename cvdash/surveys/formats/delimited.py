"""Text files: their encoding, their separator and their rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NoReturn

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.numerals import number
from cvdash.surveys.options import NONE
from cvdash.surveys.words import is_answer, is_non_answer, lean, parse

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_NOT_FOR_FILES = ("punycode", "unicode-escape", "raw-unicode-escape", "utf-7")
_SEPARATORS = "\t;|,"
_NO_SEPARATOR = "\x1f"
_NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", NONE: _NO_SEPARATOR}
_ANSWER_AND_NUMBER = re.compile(r"(.{1,60}?)(?: ?[:=] ?| [-–] | )(\d+)")
_END = "\x1e"
_PEEK_BYTES, _PEEK_ROWS = 200_000, 200
_LONGEST_LINE = 1_000_000


def refuse(what: str) -> NoReturn:
    raise SurveyError("file", f"The file is {what}, not a survey. Give a CSV, TSV, Excel, Stata or SPSS file.")


@dataclass(frozen=True)
class Rows:
    """Parsed afresh on each pass, so that a large file is never held as cells."""

    data: bytes
    encoding: str
    separator: str
    skipped_lines: int = 0

    def lines(self) -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace", newline="")
        for line in islice(text, self.skipped_lines, None):
            if len(line) > _LONGEST_LINE:
                refuse(f"text with a line of over {_LONGEST_LINE:,} characters")
            yield line.strip() if self.separator == " " else line
        # An open quotation mark swallows the rest of the file in silence, and this line with it.
        yield _END

    def __iter__(self) -> Iterator[list[str]]:
        reader, line, end = csv.reader(self.lines(), delimiter=self.separator, skipinitialspace=True), 0, [_END]
        try:
            for row in reader:
                if row == end:
                    return
                if row and row[-1].endswith(_END):
                    break
                line = reader.line_num
                yield row
        except csv.Error:
            pass
        raise SurveyError("file", f"Line {line + 1:,} has a quotation mark that is never closed, or an overlong cell.")


def _encoding(data: bytes, notes: list[str]) -> str:
    for marks, name in _MARKS:
        if data.startswith(marks):
            return name
    head = data[:_PEEK_BYTES]
    for name, high_bytes, low_bytes in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if high_bytes.count(0) > len(head) / 4 > 10 * low_bytes.count(0):
            return name
    try:
        data.decode()
    except UnicodeDecodeError as error:
        head = data[max(error.start - 1000, 0) :][:_PEEK_BYTES]
    else:
        return "utf-8-sig"
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    # Western accents stand alone among plain letters, and are too few for statistics to tell code pages apart.
    name = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", head) and b"\0" not in head:
        from charset_normalizer import from_bytes

        name = best.encoding if (best := from_bytes(head).best()) else name
    notes.append(f"The file is not UTF-8 and was read as {name}. If names look wrong, set --encoding.")
    return name


def _checked(encoding: str, data: bytes) -> str:
    try:
        name = codecs.lookup(encoding).name
        usable = name not in _NOT_FOR_FILES and b"text".decode(name, "replace")
    except (LookupError, ValueError):
        usable = False
    if not usable:
        raise SurveyError("encoding", f"encoding is {show(encoding)}, but must be one such as cp1250.")
    # Python reads these line by line only after a byte-order mark. Without one, Windows wrote the file.
    unmarked = any(name == marked and not data.startswith(marks) for marks, marked in _MARKS)
    return f"{name}-le" if unmarked else name


def _is_one_position(line: str) -> bool:
    """ "Left,9" is two cells, though "Left 9" may be a position and its code."""
    return lean(parse(line).text) is not None and not re.search(rf"[{_SEPARATORS}] *-?\d+$", line)


def _refuse_bad_count(lines: list[str]) -> None:
    """With one slip, a show of hands would pass for a few respondents with coded answers."""
    parts = [[part.strip() for part in line.split(":", 1)] for line in lines if ":" in line]
    counts = {answer: count for answer, count in parts if lean(answer) is not None}
    bad = [answer for answer, count in counts.items() if not count.isdigit()]
    if len(counts) == len(parts) > 1 and 0 < len(bad) < len(counts):
        raise SurveyError(
            "count", f"The count for {show(bad[0])} is {show(counts[bad[0]])}, but must be 0 or more, in digits."
        )


def _show_of_hands(lines: list[str]) -> list[list[str]] | None:
    """Lines such as "Left: 9", one for each answer and perhaps under a heading, as two columns."""
    pairs = [_ANSWER_AND_NUMBER.fullmatch(line.strip()) for line in lines if line.strip()]
    _refuse_bad_count(lines)
    rows = [list(pair.groups()) for pair in pairs if pair]
    answers = {answer for answer, _ in rows if is_answer(answer) or is_non_answer(answer)}
    return rows if all(pairs[1:]) and len(answers) == len(rows) > 1 else None


def _separator(lines: list[str]) -> str:
    filled = [line.strip() for line in lines if line.strip()]
    body = filled[1:] or filled
    # A pasted column can have commas of its own: "Moderate, middle of the road", or 0,5 under a single heading.
    if all(_is_one_position(line) or is_non_answer(line) for line in body if set(line) & set(_SEPARATORS)) and any(
        _is_one_position(line) and "," in line for line in body
    ):
        return _NO_SEPARATOR
    if "," not in filled[0] and all(number(line) is not None for line in body) and len(filled) > 1:
        return _NO_SEPARATOR
    best, best_score = _NO_SEPARATOR, 0.0
    for separator in _SEPARATORS:
        try:
            widths = [len(row) for row in csv.reader(filled, delimiter=separator, skipinitialspace=True)]
        except csv.Error:
            continue
        split = Counter(width for width in widths if width > 1)
        if split.total() > len(widths) / 2 and (score := max(split.values()) / len(widths)) > best_score:
            best, best_score = separator, score
    spaced = all(len(cells := line.split()) > 1 and all(number(cell) is not None for cell in cells) for line in body)
    return " " if best == _NO_SEPARATOR and spaced else best


def rows_of(data: bytes, encoding: str | None, separator: str | None, notes: list[str]) -> Iterable[list[str]]:
    encoding = _checked(encoding, data) if encoding else _encoding(data, notes)
    head = data[:_PEEK_BYTES].decode(encoding, "replace").lstrip("\ufeff")
    if not head.strip():
        refuse("empty")
    if len(re.findall("[\0-\x08\x0e-\x19]", head)) > len(head) / 100:
        refuse("binary data")
    if re.match(r'\s*(<[!?a-zA-Z][^\n]*>|\{\s*"|\[\s*\{)', head):
        refuse("a web page, XML or JSON")
    if declared := re.match(r'"?sep=(.)"?[\r\n]', head, re.IGNORECASE):
        separator = separator or declared[1]
    if not separator:
        lines = head.strip().splitlines()
        separator = _separator(lines[:_PEEK_ROWS])
        whole = len(lines) <= _PEEK_ROWS and len(data) <= _PEEK_BYTES
        if separator == _NO_SEPARATOR and whole and (hands := _show_of_hands(lines)):
            return hands
    separator = _NAMED_SEPARATORS.get(separator, separator)
    if len(separator) != 1 or separator in '"\r\n':
        raise SurveyError("separator", f"separator is {show(separator)}, but must be one character, tab or none.")
    rows = Rows(data, encoding, separator, 1 if declared else 0)
    first = list(islice(rows, 2))
    if len(first) == 1 and len(first[0]) > 2 and all(is_answer(cell) or is_non_answer(cell) for cell in first[0]):
        # Answers typed along one line.
        return [[cell] for cell in first[0]]
    return rows
