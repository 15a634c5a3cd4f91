"""Which end of the scale is the left."""

from collections.abc import Iterable

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyQuestion
from cvdash.surveys.items import SELF_PLACEMENTS
from cvdash.surveys.language.spelling import heading_words, key
from cvdash.surveys.language.statements import Scale, Statement
from cvdash.surveys.language.words import side_of
from cvdash.surveys.numerals import written
from cvdash.surveys.scale.labels import Labels


def _verdicts(anchors: Iterable[tuple[float, int | None]], scale: Scale) -> set[bool]:
    """For each number that lies on a side, whether that makes the high end the left."""
    return {(code > sum(scale) / 2) == (side < 0) for code, side in anchors if side and code != sum(scale) / 2}


def _ask(question: str) -> SurveyQuestion:
    return SurveyQuestion("reverse", question, "Set --reverse or --no-reverse.", ["true", "false"])


def is_stated_reversed(stated: Statement, scale: Scale) -> bool:
    return _verdicts(stated.anchors, scale) == {True}


def find(name: str, labels: Labels, stated: Statement, scale: Scale, notes: list[str]) -> tuple[bool, str]:
    """Whether the high end is the left, and on what basis."""
    sides = [(code, side) for code in sorted(labels) if (side := side_of(labels[code])) is not None]
    ends_differ = sides and sides[0][1] != sides[-1][1]
    by_labels = {sides[0][1] > sides[-1][1]} if ends_differ else _verdicts(sides, scale)
    by_heading = _verdicts(stated.anchors, scale)
    # "From conservative to liberal" is a looser statement than a label on a number.
    numbered = all(abs(code) < float("inf") for code, _ in stated.anchors)
    if len(by_labels) == 1 and numbered and len(by_heading) == 1 and by_heading != by_labels:
        raise _ask(f"The heading of {show(name)} and its labels disagree. Does it start on the right?")
    if len(by_labels) == 1:
        return by_labels.pop(), "labels"
    if len(by_heading) == 1:
        return by_heading.pop(), "heading"
    item = SELF_PLACEMENTS.get(key(name))
    if item and item.reverse and item.scale == scale and not stated.may_be_reversed:
        return True, "name"
    # Pew's `ideo` starts on the right, and other surveys' does not.
    words = heading_words(name).split()
    pews = (words[:1] == ["ideo"] and words[1:2] in ([], ["w"])) or words[:2] == ["f", "ideo"]
    if pews or stated.may_be_reversed or by_labels:
        raise _ask(f"A column such as {show(name)} often starts on the right. Does this?")
    notes.append(f"Nothing says which end is the left, so {written(scale[0])} was assumed to be.")
    return False, "assumed"
