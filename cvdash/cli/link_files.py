"""Finding the links in a file that a teacher has collected: a plain list, or a table saved from a form."""

import csv
import io
import re
from typing import NamedTuple

from cvdash.scenario import InputError
from cvdash.scenario.presets import PRESETS

_DELIMITERS = "\t,;"
# A whole address; an address without its host; or a query alone.
_LINK = re.compile(r"""https?://[^\s"<>]+|(?<![^\s,;:"])(?:/\w*\?|/(?=\s*$)|\??[\w.*]+=)[^\s"<>]*""")


class Entry(NamedTuple):
    line: int
    label: str
    """Whatever else the line says, such as a student's name."""
    link: str
    """Or a preset's name. It is empty if the line has neither."""


def _entry(line: int, cells: list[str]) -> Entry:
    found = [(k, match) for k, cell in enumerate(cells) for match in _LINK.finditer(cell)]
    if found:
        # A remark such as "I set loyalty=2" must not be taken for the link beside it.
        k, match = max(found, key=lambda each: (each[1][0].startswith("http"), len(each[1][0])))
        link = match[0].rstrip(".,;)")
        cells = [*cells[:k], cells[k][: match.start()], cells[k][match.end() :], *cells[k + 1 :]]
    else:
        link = next((cell.strip() for cell in cells if cell.strip() in PRESETS), "")
        cells = [cell for cell in cells if cell.strip() != link]
    words = (cell.strip(' \t,;:"<>(') for cell in cells)
    return Entry(line, ", ".join(filter(None, words)), link)


def entries(text: str) -> list[Entry]:
    """One for each line but blank ones and comments. A first line with several cells and no link heads a table."""
    lines = io.StringIO(text, newline=None).readlines()
    kept = [(number, line.strip()) for number, line in enumerate(lines, 1) if line.strip()[:1] not in ("", "#")]
    if not kept or _entry(0, [kept[0][1]]).link:
        return [_entry(number, [line]) for number, line in kept]
    first, heading = kept[0]
    delimiter = max(_DELIMITERS, key=heading.count)
    if delimiter not in heading:
        is_heading = re.search(r"\b(link|url|scenario)s?\b", heading, re.IGNORECASE)
        return [_entry(number, [line]) for number, line in (kept[1:] if is_heading else kept)]
    reader = csv.reader(lines[first - 1 :], delimiter=delimiter)
    try:
        rows = [_entry(first - 1 + reader.line_num, cells) for cells in reader if "".join(cells).strip()]
    except csv.Error as error:
        raise InputError("file", f"Line {first - 1 + reader.line_num} cannot be read as a table: {error}.") from None
    return rows if rows and rows[0].link else rows[1:]
