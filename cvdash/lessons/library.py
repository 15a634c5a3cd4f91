"""The built-in lessons, and a teacher's. A file is read again when it changes, so an edit needs no restart."""

import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from cvdash.lessons import lesson, prose
from cvdash.lessons.lesson import Lesson
from cvdash.scenario import InputError, files

BUILT_IN = Path(__file__).parent / "builtin"
LARGEST_FILE = 200_000

# Editors and macOS leave these beside a file.
_LITTER = (".", "~", "#")
_ORDER = re.compile(r"^\d+[-_. ]+")


@dataclass(frozen=True)
class Broken:
    name: str
    message: str
    """It names the file but not its folder, since students see it too."""


Entry = Lesson | Broken


@lru_cache(maxsize=256)
def _parsed(name: str, raw: bytes) -> Lesson | str:
    """The lesson, or what is wrong with it. That is returned and not raised, so that it is cached too."""
    if len(raw) > LARGEST_FILE:
        return f"The file is too large; the limit is {LARGEST_FILE:,} bytes."
    try:
        return lesson.read(name, files.decode(raw))
    except RecursionError:
        return "Something in it is nested too deeply."
    except InputError as error:
        return error.message


def _entry(path: Path) -> Entry:
    name = prose.slug(_ORDER.sub("", path.stem)) or prose.slug(path.stem) or "lesson"
    try:
        with path.open("rb") as file:
            found = _parsed(name, file.read(LARGEST_FILE + 1))
    except OSError as error:
        found = f"It cannot be read: {error.strerror}."
    return found if isinstance(found, Lesson) else Broken(name, f"{_printable(path)}: {found}")


def _printable(path: Path) -> str:
    return path.name.encode(errors="replace").decode()


def _in_order(path: Path) -> list[str]:
    """As a file manager sorts: 2 comes before 10."""
    return [part.zfill(12) if part.isdecimal() else part for part in re.split(r"(\d+)", path.name.lower())]


def in_folder(folder: Path) -> list[Entry]:
    try:
        found = [path for path in folder.iterdir() if path.suffix.lower() == ".md"]
    except OSError as error:
        return [Broken("", f"The folder of lessons (CVDASH_LESSONS_DIR) cannot be read: {error.strerror}.")]
    entries: list[Entry] = []
    owners: dict[str, Path] = {}
    for path in sorted((path for path in found if not path.name.startswith(_LITTER)), key=_in_order):
        entry = _entry(path)
        owner = owners.setdefault(entry.name, path)
        clash = f"{_printable(path)}: Its link would be that of {_printable(owner)}. Rename one of them."
        entries.append(entry if owner is path else Broken("", clash))
    return entries or [Broken("", "The folder of lessons (CVDASH_LESSONS_DIR) has no file that ends in .md.")]


@dataclass(frozen=True)
class Library:
    lessons: dict[str, Lesson]
    broken: list[Broken]


def load(folder: Path | None = None) -> Library:
    """A teacher's lessons follow the built-in ones; one of the same name takes a built-in one's place."""
    entries = in_folder(BUILT_IN) + (in_folder(folder) if folder else [])
    return Library(
        {entry.name: entry for entry in entries if isinstance(entry, Lesson)},
        [entry for entry in entries if isinstance(entry, Broken)],
    )
