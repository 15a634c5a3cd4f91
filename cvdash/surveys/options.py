"""What a caller can set: limits on a file, and corrections to how it is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.numerals import number

NONE = "none"
"""Given as `weight`, `wave`, `count` or `separator`, it means that there is none."""

FILE_OPTIONS = ("sheet", "encoding", "separator")
"""The corrections that say how to open a file, whatever its table is about."""

MEGABYTE = 1_000_000
MOST_WAVES = 200
_MOST_LISTED_ANSWERS = 1000
_WIDEST_SCALE = 1e9


@dataclass(frozen=True)
class Limits:
    """Bounds on reading a file. One that passes any of them is refused with a `SurveyError`."""

    file_bytes: int = 50 * MEGABYTE
    unpacked_bytes: int = 250 * MEGABYTE
    """What an archive, a compressed file or a binary one may unpack to."""
    cells: int = 40_000_000
    """Rows times columns, in those files."""
    lines: int = 3_000_000
    """Of a text file or a sheet, empty ones included."""
    seconds: float = 60
    """For unpacking those files."""
    memory_bytes: int = 1500 * MEGABYTE
    """For the process that opens a binary file."""

    @classmethod
    def for_files_of(cls, file_bytes: int) -> Self:
        """Limits for files of another size.

        Args:
            file_bytes: The largest file to read.

        Returns:
            The default limits, of which the others grow in proportion if `file_bytes` is above its default.

        >>> cvdash.Limits.for_files_of(100_000_000).seconds
        120
        """
        factor = max(file_bytes / cls.file_bytes, 1)
        return cls(**{name: round(value * factor) for name, value in vars(cls()).items()} | {"file_bytes": file_bytes})


DEFAULT_LIMITS = Limits()


def checked_scale(scale: object) -> tuple[float, float] | None:
    if scale is None:
        return None
    parts = re.split(r":|\.\.|(?<=\d)\s*[-–]", scale, maxsplit=1) if isinstance(scale, str) else scale
    if isinstance(parts, Sequence) and len(parts) == 2:
        low, high = (number(str(part)) for part in parts)
        if low is not None and high is not None and 1 / _WIDEST_SCALE < high - low < _WIDEST_SCALE:
            return low, high
    raise SurveyError(
        "scale",
        f"scale is {show(scale)}, but must be LOW:HIGH with LOW below HIGH, such as 1:7. "
        "If high answers are on the left, set --reverse.",
    )


def checked_answers(field: str, answers: object) -> list[str] | None:
    """A list of answers, or one text that joins them with semicolons or, failing those, commas."""
    if answers is None:
        return None
    if isinstance(answers, str):
        answers = answers.split(";" if ";" in answers else ",")
    if isinstance(answers, int | float):
        answers = [answers]
    if not isinstance(answers, list | tuple | set | range) or len(answers) > _MOST_LISTED_ANSWERS:
        raise SurveyError(
            field, f"{field} is {show(answers)}, but must be a list of up to {_MOST_LISTED_ANSWERS:,} answers."
        )
    return [text for answer in answers if (text := str(answer).strip())]


def check_types(reverse: object, **names: object) -> None:
    """Corrections may come straight from a request, so their types are not taken on trust."""
    if reverse is not None and not isinstance(reverse, bool):
        raise SurveyError("reverse", f"reverse is {show(reverse)}, but must be true or false.")
    for field, name in names.items():
        if name is not None and not isinstance(name, str):
            raise SurveyError(field, f"{field} is {show(name)}, but must be text.")
