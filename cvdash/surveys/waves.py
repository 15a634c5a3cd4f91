"""Names the waves, and puts them in order of time."""

import re
from collections.abc import Mapping, Sequence

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError
from cvdash.surveys.numerals import number, written, year_in
from cvdash.surveys.options import MOST_WAVES, NONE
from cvdash.surveys.words import is_non_answer, plain

_LONGEST_LABEL = 60


def _label(cell: str) -> str | None:
    if (value := number(cell)) is not None:
        return written(value)
    return None if is_non_answer(cell) else " ".join(cell.split()).removesuffix(" 00:00:00")[:_LONGEST_LABEL]


def _only_number(label: str) -> float | None:
    found = re.findall(r"\d+", label)
    return float(found[0]) if len(found) == 1 else None


def _times(name: str, labels: list[str], meanings: Mapping[str, str]) -> Sequence[float | None]:
    """Years where the labels tell them. A rule counts only if it tells every wave apart."""
    for rule in (lambda label: year_in(meanings.get(label, "")), number, year_in, _only_number):
        times = [time for label in labels if (time := rule(label)) is not None]
        if len(set(times)) == len(labels):
            # The European Social Survey has had a round about every second year since 2002.
            return [2000 + 2 * time for time in times] if plain(name) == "essround" and rule is number else times
    return [None] * len(labels)


def arrange(
    name: str, cells: Sequence[str], meanings: Mapping[str, str]
) -> tuple[list[tuple[str, float | None]], list[int]]:
    """Each wave's label and time, and for each distinct cell its wave, or −1."""
    labels: dict[str, str] = {}
    of_cell: list[str | None] = []
    for cell in cells:
        label = _label(cell)
        of_cell.append(label and labels.setdefault(label.casefold(), label))
        if len(labels) > MOST_WAVES:
            raise SurveyError(
                "wave", f"{show(name)} has over {MOST_WAVES} waves. Set --wave to another column, or to {NONE}."
            )
    names = list(labels.values())
    waves = sorted(zip(names, _times(name, names, meanings), strict=True), key=lambda wave: wave[1] or 0)
    places: dict[str | None, int] = {label: place for place, (label, _) in enumerate(waves)}
    return waves, [places.get(label, -1) for label in of_cell]
