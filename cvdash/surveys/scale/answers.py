"""Gives each distinct answer its point on the scale, or the reason why it has none."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys.errors import SurveyError, listed
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.statements import Scale, Statement, statement_in
from cvdash.surveys.language.words import Answer, is_neither, is_non_answer, lean, parse, side_of
from cvdash.surveys.layout.sheet import Column
from cvdash.surveys.numerals import number, written
from cvdash.surveys.scale import direction, evidence, worded
from cvdash.surveys.scale.ends import is_usual_code
from cvdash.surveys.scale.labels import are_in_order

_MOST_DISTINCT = 200_000

Identity = float | str
"""A code, or an answer's plain text."""
Tally = Sequence[tuple[str, int]]
"""Each distinct cell, and how many gave it."""


class Corrections(NamedTuple):
    scale: Scale | None
    reverse: bool | None
    missing: Sequence[str] | None
    order: Sequence[str] | None
    as_listed: bool = False
    """Whether the answers were typed one after another, and so presumably in the order of their scale."""


@dataclass(frozen=True)
class Reading:
    points: list[float | str]
    """For each distinct cell, its point or the reason for dropping it."""
    scale: Scale
    labels: dict[float, str]
    reverse: bool
    basis: dict[str, str]
    """Where the scale and the direction came from."""


class _Placed(NamedTuple):
    points: dict[Answer, float | None]
    labels: dict[float, str]
    scale: Scale
    basis: str


def _identity(text: str) -> Identity:
    return plain(text) if (code := number(text)) is None else code


def _shown(answer: Answer) -> str:
    return " ".join(filter(None, ("" if answer.code is None else written(answer.code), answer.text)))


def _names(answer: Answer) -> list[Identity]:
    """The ways in which a user may refer to it."""
    worded_names = [plain(answer.text), plain(_shown(answer))] if answer.text else []
    return [*([] if answer.code is None else [answer.code]), *worded_names]


def _dropped(answer: Answer, missing: set[Identity], order: Mapping[Identity, float] | None) -> str | None:
    if (shown := _shown(answer)) in ("", "."):
        return "empty"
    if missing.intersection(names := _names(answer)):
        return f"non-answer: {shown}"
    if order is not None and order.keys() & names:
        return None
    if answer.text and is_non_answer(answer.text):
        return f"non-answer: {shown}"
    return None if order is None else f"not in the order: {shown}"


def _in_order(order: Sequence[str], scale: Scale | None, low: float) -> tuple[dict[Identity, float], Scale]:
    low = scale[0] if scale else low
    places = {_identity(text): low + place for place, text in enumerate(order)}
    if not 2 <= len(places) == len(order) <= MOST_BINS:
        raise SurveyError("order", f"order is {listed(order)}, but must be 2 to {MOST_BINS} different answers.")
    if scale and scale[1] != low + len(order) - 1:
        raise SurveyError("order", f"order has {len(order)} answers, which does not fit --scale.")
    return places, (low, low + len(order) - 1)


def _labels_are_the_answers(meant: Mapping[float, Answer], *, corrected: bool) -> bool:
    """When text is turned into codes, as by Stata's encode, the label "10" may get the code 3."""
    shifts = [code - label.code for code, label in meant.items() if label.code is not None and not label.text]
    named_poles = sum(bool(side_of(label.text)) for label in meant.values()) > 1
    return len(shifts) > 2 and (len(set(shifts)) > 1 or (shifts[0] != 0 and not named_poles and not corrected))


def _parsed(
    cells: Sequence[str], meanings: Mapping[str, str], *, corrected: bool
) -> tuple[list[Answer], dict[float, str]]:
    """Each cell with its value label, and all the labels by code."""
    meant = {code: parse(label) for cell, label in meanings.items() if (code := number(cell)) is not None}
    answers = [parse(meanings.get(cell, cell) if number(cell) is None and cell != "." else cell) for cell in cells]
    if _labels_are_the_answers(meant, corrected=corrected):
        return [each if each.code is None else meant.get(each.code, each) for each in answers], {}
    # A label without words, such as "..", says nothing about its code.
    labels = {code: label.text for code, label in meant.items() if plain(label.text)}
    return [Answer(code, text or ("" if code is None else labels.get(code, ""))) for code, text in answers], labels


def _without_codes(name: str, live: Mapping[Answer, float], notes: list[str]) -> dict[Answer, Answer]:
    """For answers whose codes are not in the order of their words."""
    kept = [each for each in live if each.text or not is_usual_code(each.code or 0)]
    if any(lean(each.text) is None or is_neither(each.text) for each in kept):
        choices = [each.text or written(each.code or 0) for each in kept]
        raise worded.ask_order(name, choices, "The labels do not run from one side to the other.")
    notes.append("The codes are not in the order of their labels, so the labels' words were followed.")
    return {each: Answer(None, each.text) for each in kept}


def _place(
    name: str,
    live: Mapping[Answer, float],
    labels: dict[float, str],
    stated: Statement,
    given: Corrections,
    notes: list[str],
) -> _Placed:
    """By the answers' codes and words, where the user has given no order."""
    labels = labels | {each.code: each.text for each in reversed(list(live)) if each.code is not None and each.text}
    labels = {code: text for code, text in labels.items() if not is_non_answer(text)}
    on_scale = {
        code: text for code, text in labels.items() if not given.scale or given.scale[0] <= code <= given.scale[1]
    }
    read_as = {each: each for each in live}
    if not are_in_order(on_scale):
        read_as, labels = read_as | _without_codes(name, live, notes), {}
    tally: Counter[Answer] = Counter()
    for each, count in live.items():
        tally[read_as[each]] += int(count)
    by_word, settled = worded.place(name, tally, given.scale, stated.scale, notes, as_listed=given.as_listed)
    if settled and direction.is_stated_reversed(stated, settled):
        by_word = {word: sum(settled) - point for word, point in by_word.items()}
    points = {each: by_word.get(plain(text)) if code is None else code for each, (code, text) in read_as.items()}
    labels |= {point: each.text for each, point in reversed(points.items()) if point is not None and each.text}
    if scale := given.scale or settled:
        return _Placed(points, labels, scale, "given" if given.scale else "answers")
    counts: dict[float, float] = {}
    for each, point in points.items():
        if point is not None:
            counts[point] = counts.get(point, 0) + live[each]
    return _Placed(points, labels, *evidence.scale_of(name, counts, labels, stated, notes, codes=given.missing is None))


def _outcome(answer: Answer, point: float | None, scale: Scale) -> float | str:
    if point is None:
        return "not a number"
    if scale[0] <= point <= scale[1]:
        return point
    if answer.text and not lean(answer.text):
        return f"non-answer: {_shown(answer)}"
    return f"{'non-answer' if is_usual_code(point) else 'outside the scale'}: {written(point)}"


def _read(
    column: Column, tally: Tally, meanings: Mapping[str, str], given: Corrections, notes: list[str], start: float = 1
) -> Reading:
    """`start` is the point of the first answer in a given order."""
    name, stated = column.name, statement_in(column.wording)
    if len(tally) > _MOST_DISTINCT:
        raise SurveyError("column", f"{show(name)} has over {_MOST_DISTINCT:,} different answers. Round them first.")
    corrected = bool(given.scale or given.missing or given.order)
    parsed, meant = _parsed([cell for cell, _ in tally], meanings, corrected=corrected)
    refused = set(map(_identity, given.missing or ()))
    places, scale = _in_order(given.order, given.scale, start) if given.order else (None, None)
    reasons = [_dropped(answer, refused, places) for answer in parsed]
    live: Counter[Answer] = Counter()
    for answer, reason, (_, count) in zip(parsed, reasons, tally, strict=True):
        if reason is None:
            live[answer] += count
    if not live:
        raise SurveyError("column", f"{show(name)} has no usable answers.")

    if places and scale:
        points: dict[Answer, float | None] = {
            each: next(places[one] for one in _names(each) if one in places) for each in live
        }
        placed = _Placed(points, {places[_identity(text)]: text for text in given.order or ()}, scale, "given")
    else:
        meant = {code: text for code, text in meant.items() if refused.isdisjoint(_names(Answer(code, text)))}
        placed = _place(name, live, meant, stated, given, notes)
    low, high = scale = placed.scale
    codes = sorted({point for point in placed.points.values() if point is not None and is_usual_code(point)})
    if given.missing is None and (kept := [written(code) for code in codes if low <= code <= high]):
        notes.append(f"{', '.join(kept)} counted as scores. If they mean no answer, list them with --missing.")
    labels = {point: text for point, text in placed.labels.items() if low <= point <= high}
    if given.reverse is not None or places:
        reverse, basis = bool(given.reverse), "given"
    else:
        reverse, basis = direction.find(name, labels, stated, scale, notes)
    outcomes = [why or _outcome(each, placed.points[each], scale) for each, why in zip(parsed, reasons, strict=True)]
    uses = Counter(map(plain, labels.values()))
    labels = {point: _shown(Answer(point, text)) if uses[plain(text)] > 1 else text for point, text in labels.items()}
    return Reading(outcomes, scale, labels, reverse, {"scale": placed.basis, "direction": basis})


def interpret(
    column: Column, tally: Tally, meanings: Mapping[str, str], given: Corrections, notes: list[str]
) -> Reading:
    """`meanings` are the column's value labels. An order that only confirms the file's own keeps its numbers."""
    if not given.order or not 2 <= len(given.order) <= MOST_BINS:
        return _read(column, tally, meanings, given, notes)
    order = list(map(_identity, given.order))
    codes = sorted(each for each in order if isinstance(each, float))
    span = (codes[0], codes[-1]) if len(codes) == len(order) and codes[-1] - codes[0] == len(codes) - 1 else None
    try:
        own = _read(column, tally, meanings, given._replace(order=None, reverse=False, scale=given.scale or span), [])
    except SurveyError:
        return _read(column, tally, meanings, given, notes)
    low, high = own.scale
    points = [low + step for step in range(min(int(high - low), MOST_BINS) + 1)]
    for names in ([_identity(own.labels.get(point) or written(point)) for point in points], points):
        if order in (names, names[::-1]):
            reverse = order != names if given.reverse is None else given.reverse
            return replace(own, reverse=reverse, basis=dict.fromkeys(own.basis, "given"))
    return _read(column, tally, meanings, given, notes, start=low if len(order) == len(points) else 1)
