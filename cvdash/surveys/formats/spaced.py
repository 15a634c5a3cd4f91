"""Text whose cells are set apart by spaces: aligned in columns, as R and pandas print it, or not."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from cvdash.surveys.errors import SurveyError
from cvdash.surveys.formats.delimited import Rows, Text
from cvdash.surveys.numerals import number

RULE = re.compile(r"[\s|+:]*[-=_─━]{3}[-=_─━\s|+:┼]*")
"""A line drawn across a table."""
_TITLE_WITHIN = 8
_INK = bytes(0 if chr(code).isspace() else 1 for code in range(256))


@dataclass(frozen=True)
class _AlignedRows:
    text: Text
    starts: list[int]

    def __iter__(self) -> Iterator[list[str]]:
        cells = [slice(start, stop) for start, stop in pairwise([0, *self.starts[1:], None])]
        return ([line[cell].strip() for cell in cells] for line in self.text.lines())


@dataclass(frozen=True)
class _WidelySpacedRows:
    """One space joins the words of a cell, and two or more part the cells."""

    text: Text

    def __iter__(self) -> Iterator[list[str]]:
        return (re.split(r"\s{2,}", cells) for line in self.text.lines() if (cells := line.strip()))


def is_spaced(lines: list[str]) -> bool:
    """Whether most lines have several cells. In a column of phrases there are spaces too, but only between words."""

    def has_cells(line: str) -> bool:
        words = line.split()
        figures = sum(number(word) is not None for word in words)
        return len(words) > 1 and (figures >= len(words) / 6 or "  " in line or '" "' in line)

    body = [line for line in lines[1:] if not RULE.fullmatch(line)] or lines
    return sum(map(has_cells, body)) > len(body) / 2


def _without_title(text: Text) -> Text:
    """A title ends with an empty line, or has far fewer words than the rows."""
    top = [line.split() for line in islice(text.lines(), _TITLE_WITHIN + 2)]
    skipped = 0
    for place, words in enumerate(top[:-2]):
        if sum(number(word) is not None for word in words) > len(words) / 3 and len(words) >= len(top[-1]):
            break
        follows = top[place + 1]
        is_header = follows and not any(number(word) is not None for word in follows) and len(follows) > 1
        if is_header and not RULE.fullmatch("".join(follows)) and (not words or any(map(number, top[-1]))):
            skipped = place + 1
    return replace(text, skipped_lines=text.skipped_lines + skipped)


def _ink(line: str) -> int:
    """Byte i is 1 where character i is no space."""
    return int.from_bytes(line.encode("latin-1", "replace").translate(_INK), "little")


def _column_starts(text: Text) -> list[int]:
    """A column starts after a place that is blank in every line, unless only a heading's words are parted there."""
    lines = (line for line in text.lines() if line.strip() and not RULE.fullmatch(line))
    header, body = _ink(next(lines, "")), 0
    for line in lines:
        body |= _ink(line)
    size = (header | body).bit_length() // 8 + 1
    anywhere, below = (header | body).to_bytes(size, "little"), body.to_bytes(size, "little")
    starts = []
    for close_together in re.finditer(rb"\x01+(?:\x00\x01+)*", anywhere):
        pieces = re.compile(rb"\x01+").finditer(anywhere, *close_together.span())
        filled = [piece.end() for piece in pieces if 1 in below[piece.start() : piece.end()]]
        starts += [close_together.start(), *(end + 1 for end in filled[:-1])]
    return starts


def _widths(rows: Iterable[list[str]]) -> tuple[int, Counter[int]]:
    """The number of cells in the first row, and how often each number comes in the others."""
    widths = (len(row) for row in rows if row and not (len(row[0]) > 2 and RULE.fullmatch(row[0])))
    return next(widths, 0), Counter(widths)


def rows_of(text: Text, notes: list[str], *, told: bool) -> Iterable[list[str]]:
    """`told` says that the user has named the space as the separator."""
    text = _without_title(text)
    by_runs = Rows(text, " ")
    header, widths = _widths(by_runs)
    if widths.keys() <= {header}:
        return by_runs
    padded = any("  " in line for line in text.start.splitlines()[text.skipped_lines :][:_TITLE_WITHIN])
    if padded and '"' not in text.start:
        aligned = _AlignedRows(text, _column_starts(text))
        # Two numbers in one cell show that the columns are not aligned after all.
        joined = any(re.fullmatch(r"[-\d.,]+ +[-\d., ]+", cell) for row in islice(aligned, 1, 200) for cell in row)
        first, rest = _widths(wide := _WidelySpacedRows(text))
        if first > 1 and rest.keys() == {first} and (joined or len(aligned.starts) != first):
            return wide
        if len(aligned.starts) > 1 and not joined:
            return aligned
    if widths.keys() == {header + 1}:
        return by_runs
    first, rest = _widths(by_single_spaces := Rows(text, " ", runs=False))
    if len(rest) == 1 and rest.keys() <= {first, first + 1}:
        return by_single_spaces
    # Where a cell is missing or holds a space, nothing tells which column the others belong to.
    usual = max(header, header + 1, key=widths.__getitem__)
    if told or widths[usual] > 0.9 * widths.total():
        if short := sum(lines for width, lines in widths.items() if width < usual):
            notes.append(f"In {short:,} of the lines, cells are missing. They were assumed to be the last ones.")
        return by_runs
    raise SurveyError(
        "separator",
        "The cells are set apart by spaces, but the lines have different numbers of them and are not aligned. "
        "Put a comma between the cells of each line, or put quotation marks round any cell that holds a space.",
    )
