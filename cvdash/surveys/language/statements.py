"""What a heading or a variable's label states about its scale, as in "Your views (0 = right, 10 = left)"."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from cvdash.surveys.language import heading_vocabulary as known
from cvdash.surveys.language.spelling import LONGEST_TEXT, folded, heading_words
from cvdash.surveys.language.words import is_non_answer, sides_in

Scale = tuple[float, float]

_QUESTION_NUMBER = re.compile(r"^\W*[a-z]{0,2}\d+(\.\d+)*[a-z]?[.):]\s", re.MULTILINE)
# A dash after a digit or a letter joins, and is no minus sign. The 5 of Q5 and of Q2.5 is no number.
_NUMBER = re.compile(r"(?:(?<![\w)])(?<!\d )[-+]|(?<!\w)(?<!\d[.,]))\d{1,3}(?!\w|[.,]\d(?!\d* ?=))")
_RANGE_JOINT = re.compile(r" ?(-+|\.\.+|<?-*>|~) ?| (and|und|y|e|et|en|och|og|i|tot en met|t/m) ")
_IN_A_NAME = re.compile(r"(?<=[a-z])_?(0_?(?:to)?_?100?|1_?(?:to|_)_?(?:7|10))(?![\d_])")
_CLAUSE_END = re.compile(r"[,;\n?]|\)|\.\.|\. ")
_FARTHEST_ANCHOR = 60
_LONGEST_SHORT_SCALE = 11
_SHORT_FORMS = {
    "right": re.compile(r"(?<==) ?(r|cons?)\b(?! \w{2})|(?<![a-z])cons?(?=[-_ /]+(to[-_ ])?lib)"),
    "left": re.compile(r"(?<==) ?(l|lib)\b(?! \w{2})|(?<=[-_ /])lib(?![a-z])"),
}


class Statement(NamedTuple):
    scale: Scale | None = None
    points: int | None = None
    """As in "a 7-point scale", which leaves open where the numbers start."""
    anchors: tuple[tuple[float, int], ...] = ()
    """Numbers, each with its side: −1 for the left. "Low" and "high" are −∞ and ∞."""
    may_be_reversed: bool = False
    """Whether the wording hints, without saying so, that high answers are on the left."""


class _Mention(NamedTuple):
    start: int
    end: int
    value: float


def is_scale(low: float, high: float) -> bool:
    """Whether a questionnaire might offer these ends."""
    if low == -high:
        return high in (1, 2, 3, 4, 5, 10, 50, 100)
    return low in (0, 1) and (3 <= high <= _LONGEST_SHORT_SCALE or high in (20, 100))


def _ranges(text: str, numbers: list[_Mention]) -> Iterator[tuple[_Mention, _Mention]]:
    for first, second in pairwise(numbers):
        joint = text[first.end : second.start]
        if _RANGE_JOINT.fullmatch(joint) or known.TO.fullmatch(joint.strip()):
            yield first, second


def _stated_range(text: str, numbers: list[_Mention]) -> Scale | None:
    found = {
        (min(first.value, second.value), max(first.value, second.value))
        for first, second in _ranges(text, numbers)
        if not known.NUMBERED_THINGS.fullmatch("".join(re.findall(r"\w+", text[: first.start])[-1:]))
    }
    if in_name := _IN_A_NAME.search(text):
        found.add((float(in_name[1][0]), float(re.sub(r"\D", "", in_name[1][1:]))))
    # In any language, "0 = …, 10 = …" gives the ends. More such numbers may be non-answers, unless one is the middle.
    meanings = {each.value: re.match(r" ?=([^\d,;)]*)", text[each.end :]) for each in numbers}
    defined = [value for value, meaning in meanings.items() if meaning and not is_non_answer(meaning[1])]
    if len(defined) == 2 or (len(defined) == 3 and abs(sum(defined) - 3 * defined[1]) <= 1):
        found = found or {(min(defined), max(defined))}
    scales = [scale for scale in found if is_scale(*scale)]
    return scales[0] if len(scales) == 1 else None


def _distance(text: str, number: _Mention, side: _Mention, axis: set[_Mention]) -> float:
    """How unlikely it is that this side's name explains this number."""
    between = text[min(number.end, side.end) : max(number.start, side.start)]
    if len(between) > _FARTHEST_ANCHOR:
        return math.inf
    breaks = len(_CLAUSE_END.findall(between.lstrip("),") if number.start < side.start else between))
    # "Left (0) right (10)": a bracket, or a comma, ties a number to what stands before it.
    closed = number.start < side.start and between.startswith((")", ","))
    return len(between) / 10 + 10 * breaks + 3 * closed + 8 * (side in axis) - 5 * ("=" in between)


def _anchors(text: str, numbers: list[_Mention], sides: list[_Mention], axis: set[_Mention]) -> dict[float, int]:
    """Sides may follow their numbers, precede them, or both. The reading that pairs them most closely wins."""
    events = sorted([*numbers, *sides])
    neighbours = [(one, other) for one, other in pairwise(events) if (one in numbers) != (other in numbers)]
    following = [(one, other) for one, other in neighbours if one in numbers]
    preceding = [(other, one) for one, other in neighbours if other in numbers]
    readings = [following, preceding]
    for first, second, third, fourth in zip(events, events[1:], events[2:], events[3:], strict=False):
        if (first, second) in following and (fourth, third) in preceding:
            readings.append([(first, second), (fourth, third)])
    # "Left 0 … 10 right", perhaps with every number between.
    for one, other in pairwise(sides):
        if len(between := [each for each in numbers if one < each < other]) > 1:
            readings.append([(between[0], one), (between[-1], other)])
    best: dict[float, int] = {}
    least = 9.0
    for reading in readings:
        costs = {pair: cost for pair in reading if (cost := _distance(text, *pair, axis)) < 9}
        anchors = {number.value: int(side.value) for number, side in costs}
        if len(set(anchors.values())) == 2 and (cost := sum(costs.values()) / len(costs) - len(anchors)) < least:
            best, least = anchors, cost
    return best


def _lone_anchors(text: str, numbers: list[_Mention], sides: list[_Mention]) -> dict[float, int]:
    """As in "10 = left" and "higher = more liberal"."""
    vague = [
        _Mention(*match.span(), end)
        for end, pattern in ((-math.inf, known.LOW), (math.inf, known.HIGH))
        for match in pattern.finditer(text)
    ]
    anchors = {}
    for one, other in pairwise(sorted([*numbers, *vague, *sides])):
        between = text[one.end : other.start]
        if one in sides or other not in sides or len(between) > _FARTHEST_ANCHOR or _CLAUSE_END.search(between):
            continue
        if one in vague or re.match(r" ?(=|:|is |means |being )", between):
            anchors[one.value] = int(other.value)
    return anchors


def _points(words: str) -> int | None:
    spelt = re.sub(
        r"\b(five|seven|nine|eleven)\b", lambda word: {"f": "5", "s": "7", "n": "9"}.get(word[0][0], "11"), words
    )
    found = re.search(rf"\b(5|7|9|11) {known.POINTS.pattern}", spelt)
    return int(found[1]) if found else None


def statement_in(heading: str) -> Statement:
    words = heading_words(heading)
    text = re.sub("[–—‐‑]", "-", folded(heading[:LONGEST_TEXT]))
    text = _QUESTION_NUMBER.sub("", re.sub(r"[^\S\n]+", " ", text))
    text = re.sub(r"_(\d+)_?(?=[a-z]{4})", r" \1 ", text)
    for side, short_form in _SHORT_FORMS.items():
        text = short_form.sub(side, text)
    numbers = [_Mention(*match.span(), float(match[0])) for match in _NUMBER.finditer(text)]
    sides = [_Mention(*match.span(), sign) for match, sign in sides_in(text.replace("_", " "))]
    opposed = [(one, other, text[one.end : other.start]) for one, other in pairwise(sides) if one.value != other.value]
    # The axis's own name, as in "left-right", explains no number.
    named = [(one, other) for one, other, joint in opposed if re.fullmatch(r"[-/_ ]{1,3}", joint)]
    axis = {side for pair in named for side in pair}
    scale = _stated_range(text, numbers)

    anchors = _anchors(text, numbers, sides, axis)
    if anchors and is_scale(min(anchors), max(anchors)):
        scale = min(anchors), max(anchors)
    anchors = anchors or _lone_anchors(text, numbers, [side for side in sides if side not in axis])
    for one, other, joint in opposed:
        # "From very conservative to very liberal" runs from the low end to the high one.
        between = re.findall(r"\w+", joint.replace("_", " "))
        if not anchors and 0 < len(between) <= 3 and known.TO.fullmatch(between[0]):
            anchors = {-math.inf: int(one.value), math.inf: int(other.value)}
    signs = [sign for _, sign in sides_in(words)]
    right_first = any(one.value > 0 for one, _ in named) or (
        signs[:2] == [1, -1] and (len(words.split()) <= 3 or bool(numbers))
    )
    # "How liberal are you?" suggests that more is further left.
    hinted = right_first or set(signs) == {-1} or bool(known.REVERSED.search(words))
    return Statement(scale, _points(words), tuple(sorted(anchors.items())), hinted)
