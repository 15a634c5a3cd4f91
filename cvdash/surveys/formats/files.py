"""From a path or bytes to grids. The format is told by a file's contents, never by its name."""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, TypeAlias

from cvdash.scenario.errors import show
from cvdash.surveys.errors import OverLimitError, SurveyError, which_sheet
from cvdash.surveys.formats import archives, binary, decoding, delimited, spaced
from cvdash.surveys.formats.archives import Member
from cvdash.surveys.formats.budget import Budget, megabytes
from cvdash.surveys.formats.delimited import Rows, Text
from cvdash.surveys.formats.grid import Grid, is_called, refuse
from cvdash.surveys.options import Limits

Source: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_OTHER_FILES = {
    "a PDF": (b"%PDF",),
    "an image": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"),
    "a 7z, RAR or Zstandard archive that must be unpacked first": (b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"),
    "a word processor's document": (b"{\\rtf",),
}
_DEEPEST_PACKING = 4
_NO_TABLE = re.compile(
    r"(^|/)(\.[^./]|__MACOSX/|~\$|Thumbs\.db)"
    r"|\.(docx?|odt|pptx?|md|rst|html?|xml|json|ya?ml|do|dct|sps|sas|sas7bcat|r|rmd|py|ipynb|log|bib|ris|ini|cff)$",
    re.IGNORECASE,
)
_DOCUMENTATION = re.compile(
    r"(read.?me|l[eé]+.?me|lisez.?moi|lies.?mich|leggimi|leia.?me|lees.?mij|licen[cs]|citation|manifest|changelog"
    r"|code.?(book|buch|boek)|dictionary|questionnaire|cuestionario|fragebogen)[^/]*$",
    re.IGNORECASE,
)


def too_large(most: int) -> str:
    return f"The file is over the limit of {megabytes(most)}. Save only the columns you need."


def _contents(source: Source, most: int) -> bytes:
    data: bytes | str
    if isinstance(source, bytes | bytearray | memoryview):
        data = bytes(source)
    elif isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                data = file.read(most + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", "it is no file's name")
            raise SurveyError("file", f"Cannot read {show(str(source))}: {cause}.") from None
    else:
        data = source.read(most + 1)
    data = data.encode(errors="replace") if isinstance(data, str) else data
    if len(data) > most:
        raise OverLimitError(too_large(most))
    return data


def _other_file(data: bytes) -> str | None:
    return next((what for what, marks in _OTHER_FILES.items() if data.startswith(marks)), None)


def _may_be_a_table(member: Member, budget: Budget) -> bool:
    """By its first bytes. Prose has neither a separator nor many figures, and its lines do not repeat."""
    budget.seconds()
    head = member.head()
    if binary.kind_of(head) or archives.stream_in(head) or head.startswith(b"PK\x03\x04"):
        return True
    text = Text(head, decoding.guessed(head, []))
    if _other_file(head) or text.what_else() or len(text.head) < 2:
        return False
    if member.name.lower().endswith((".csv", ".tsv", ".tab")):
        return True
    sentences = sum(bool(re.search(r"([^\W\d]+,? ){4}[^\W\d]|[^\W\d]{2}[.:]$", line[:200])) for line in text.head[1:])
    in_columns = delimited.find_separator(text.head) in ("\t", ";", "|")
    return in_columns or sentences < (len(text.head) - 1) / 3 or len(set(text.head)) < len(text.head) / 2


@dataclass
class Opener:
    """Opens one file, by the user's corrections."""

    limits: Limits
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    typed_list: Callable[[Text], Grid | None] = lambda text: None
    """Reads text that is a list and no table, such as answers that someone typed; None for any other."""
    notes: list[str] = field(default_factory=list)
    """Receives whatever had to be assumed."""
    _unopened: list[str] = field(default_factory=list)

    def grids(self, source: Source) -> list[Grid]:
        return self._open(_contents(source, self.limits.file_bytes), Budget(self.limits), depth=0)

    def choices(self, opened: list[str]) -> list[str]:
        """All that `sheet` may name. Of an archive's tables, only one is opened."""
        return sorted([*opened, *self._unopened]) if self._unopened else opened

    def _open(self, data: bytes, budget: Budget, depth: int) -> list[Grid]:
        if what := _other_file(data):
            refuse(what)
        if depth > _DEEPEST_PACKING:
            refuse(f"packed more than {_DEEPEST_PACKING} times over")
        if stream := archives.stream_in(data):
            return self._open(stream.contents(budget), budget, depth + 1)
        kind = binary.kind_of(data)
        if not kind and (members := archives.members_of(data)) is not None:
            if not archives.is_workbook(members):
                member = self._choose(members, budget)
                inner = self._open(member.contents(budget), budget, depth + 1)
                return [grid._replace(name=f"{member.name}/{grid.name}".rstrip("/")) for grid in inner]
            archives.check_size(members, budget)
            kind = binary.WORKBOOK
        if kind:
            return binary.grids(data, kind, budget, self.encoding, self.notes)
        budget.check_lines(data)
        if depth and max(map(data.count, delimited.SEPARATORS.encode())) > self.limits.cells:
            budget.refuse("cells")
        return [self._text(data)]

    def _choose(self, members: list[Member], budget: Budget) -> Member:
        tables = [each for each in members if not _NO_TABLE.search(each.name) and _may_be_a_table(each, budget)]
        if not tables:
            refuse("an archive with no table in it")
        likely = [each for each in tables if not _DOCUMENTATION.search(each.name)] or tables
        names = [each.name for each in likely]
        if wanted := self.sheet:
            named = [each for each in tables if each.name == wanted]
            named = named or [each for each in tables if is_called(each.name, wanted) or is_called(wanted, each.name)]
            likely = named or likely
        if len(likely) > 1:
            raise which_sheet([each.name for each in likely], self.sheet, "table in the archive")
        self._unopened += [name for name in names if name != likely[0].name]
        return likely[0]

    def _text(self, data: bytes) -> Grid:
        text = Text(
            data, decoding.checked(self.encoding, data) if self.encoding else decoding.guessed(data, self.notes)
        )
        if what := text.what_else():
            refuse(what)
        separator = self.separator
        if declared := re.match(r'"?sep=(.)"?[\r\n]', text.start, re.IGNORECASE):
            text, separator = replace(text, skipped_lines=1), separator or declared[1]
        if separator:
            separator = delimited.checked_separator(separator)
        elif typed := self.typed_list(text):
            return typed
        else:
            separator = delimited.find_separator(text.head) or (" " if spaced.is_spaced(text.head) else None)
        rows: Iterable[list[str]] = Rows(text, separator or delimited.NO_SEPARATOR)
        if separator == " ":
            rows = spaced.rows_of(text, self.notes, told=bool(self.separator))
        return Grid(rows, quoted_first_cells=delimited.has_quoted_first_cells(text.head))
