"""Text files: their lines, their separator and their rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.formats.decoding import Encoding
from cvdash.surveys.formats.grid import refuse
from cvdash.surveys.options import NONE

SEPARATORS = "\t;|,"
NO_SEPARATOR = "\x1f"
_NAMED_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", NONE: NO_SEPARATOR}
_END = "\x1e"
_PEEK_BYTES, _PEEK_LINES = 200_000, 200
_LONGEST_LINE = 1_000_000
_QUOTED_CELL = re.compile(rf'(?<![^\n {SEPARATORS}])"(?:[^"]|"")*+"(?= *(?:[\n{SEPARATORS}]|$))')
_DECIMAL_COMMA = re.compile(r"(?<![\d,.])\d+,\d+(?![\d,.])")


@dataclass(frozen=True)
class Text:
    """Decoded afresh on each pass, so that a large file is only ever held as bytes."""

    data: bytes
    encoding: Encoding
    skipped_lines: int = 0

    def lines(self) -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(self.data), *self.encoding, newline="")
        for line in islice(iter(partial(text.readline, _LONGEST_LINE + 1), ""), self.skipped_lines, None):
            if len(line) > _LONGEST_LINE:
                refuse(f"text with a line of over {_LONGEST_LINE:,} characters")
            yield line

    @cached_property
    def start(self) -> str:
        return self.encoding.decode(self.data[:_PEEK_BYTES]).lstrip("\ufeff")

    @cached_property
    def head(self) -> list[str]:
        """The first lines that hold anything, trimmed."""
        return list(islice(filter(None, map(str.strip, self.start.splitlines())), _PEEK_LINES))

    @property
    def is_short(self) -> bool:
        """Whether `head` is all of it."""
        return len(self.data) <= _PEEK_BYTES and len(self.head) < _PEEK_LINES

    def what_else(self) -> str | None:
        """What it is, if it is plainly no table."""
        if not self.head:
            return "empty"
        if len(re.findall("[\0-\x08\x0e-\x19]", self.start)) > len(self.start) / 100:
            return "binary data"
        if re.match(r'\s*(<[!?a-zA-Z][^\n]*>|\{\s*"|\[\s*\{)', self.start):
            return "a web page, XML or JSON"
        return None


@dataclass(frozen=True)
class Rows:
    text: Text
    separator: str
    runs: bool = True
    """Whether several spaces in a row are one separator."""

    def _lines(self) -> Iterator[str]:
        lines = self.text.lines()
        yield from map(str.strip, lines) if self.separator == " " and self.runs else lines
        # An open quotation mark swallows the rest of the file in silence, and this line with it.
        yield _END

    def __iter__(self) -> Iterator[list[str]]:
        reader, line, end = csv.reader(self._lines(), delimiter=self.separator, skipinitialspace=self.runs), 0, [_END]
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


def checked_separator(separator: str) -> str:
    separator = _NAMED_SEPARATORS.get(separator, separator)
    if len(separator) != 1 or separator in '"\r\n':
        raise SurveyError("separator", f"separator is {show(separator)}, but must be one character, tab or none.")
    return separator


def _commas_are_decimal(lines: list[str]) -> bool:
    """As in "1001 4 0,75" under a heading that has no comma, or in "0,5 0,75"."""
    first_row = next((place for place, line in enumerate(lines) if _DECIMAL_COMMA.search(line)), 0)
    lines = lines[max(first_row - 1, 0) :]
    spaced = all(len(line.split()) > 1 for line in lines[1:])
    headed = "," not in lines[0] or all(len(_DECIMAL_COMMA.findall(line)) > 1 for line in lines)
    return spaced and headed and not any("," in _DECIMAL_COMMA.sub("", line) for line in lines)


def find_separator(lines: list[str]) -> str | None:
    """The one that cuts most lines into the same number of cells. What stands in quotation marks has no say."""
    lines = _QUOTED_CELL.sub("text", "\n".join(lines)).split("\n")
    best, best_score = None, 0.0
    for separator in SEPARATORS:
        if separator == "," and _commas_are_decimal(lines):
            continue
        try:
            widths = [len(row) for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
        except csv.Error:
            continue
        split = Counter(width for width in widths if width > 1)
        # Decimal commas can be more regular than a true separator, so commas must also be the commoner in the header.
        yields = separator == "," and best and len(re.findall(r",\S", lines[0])) <= lines[0].count(best)
        score = max(split.values(), default=0) / len(widths) + (widths[0] > 1 and not yields) / 2
        wins = score > best_score or (score == best_score and separator == "," and not yields)
        if split.total() > len(widths) / 2 and wins:
            best, best_score = separator, score
    return best


def has_quoted_first_cells(lines: list[str]) -> bool:
    body = lines[1:]
    return bool(body) and all(re.match(r'"[^"]+"[\s,;|]', line) and re.search(r'[\s,;|][^"]', line) for line in body)
