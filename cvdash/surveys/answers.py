"""Gives each distinct answer its point on the scale, or the reason why it has none."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys import scales, words
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.numerals import number, written
from cvdash.surveys.roles import key
from cvdash.surveys.scales import Scale
from cvdash.surveys.words import Answer, is_non_answer, lean, plain

# Pew's `ideo` runs from very conservative to very liberal.
_BACKWARD_NAME = re.compile(r"ideo|conservative(to)?liberal|right(to)?left")
_STRAY_SHARE = 0.05
_MOST_DISTINCT = 200_000
_ANCHORED_SCALES = ((0, 10), (1, 10), (1, 7), (1, 5))


@dataclass(frozen=True)
class Reading:
    points: list[float | str]
    """For each distinct cell, its point or the reason for dropping it."""
    scale: Scale
    labels: dict[float, str]
    reverse: bool
    basis: dict[str, str]
    """Where the scale and the direction came from."""


def _ask_order(name: str, texts: Sequence[str], problem: str) -> SurveyQuestion:
    if len(texts) > MOST_BINS:
        raise SurveyError("column", f"{show(name)} has {len(texts):,} different answers, so it is no scale.")
    return SurveyQuestion(
        "order",
        problem,
        f"List the answers of {show(name)} from left to right with --order 'A;B;C'; any left out are dropped.",
        sorted(texts, key=lambda text: (lean(text) is None, lean(text) or 0)),
    )


def _by_degree(texts: Mapping[str, str], notes: list[str]) -> tuple[dict[str, float], Scale]:
    """Points for known words. The scale is symmetric, even where one side has no takers."""
    leans = {word: lean(word) or 0 for word in texts}
    degrees = {abs(each) for each in leans.values()} - {0} or {words.PLAINLY}
    seven = {words.SLIGHTLY, words.PLAINLY, words.EXTREMELY}
    if degrees <= seven and degrees != {words.PLAINLY}:
        degrees = seven
    elif len(degrees) == 1 and degrees != {words.PLAINLY}:
        degrees.add(words.PLAINLY)
    steps = sorted({0, *degrees, *(-degree for degree in degrees)})
    if len(set(leans.values())) < len(steps):
        notes.append(
            f"The words were taken for a scale of {len(steps)} points, though not all were chosen. "
            "If it had other points, list them with --order."
        )
    return {word: steps.index(each) + 1.0 for word, each in leans.items()}, (1, len(steps))


def _anchored(
    texts: Mapping[str, str], codes: set[float], given: Scale | None
) -> tuple[dict[str, float], Scale] | None:
    """Points for scales with words at the ends and perhaps the middle, and digits between."""
    sides = {word: (each > 0) - (each < 0) for word in texts if (each := lean(word)) is not None}
    if len(set(sides.values())) < len(texts):
        return None
    inner = {code for code in codes if not scales.is_usual_code(code)}
    for low, high in [given] if given else _ANCHORED_SCALES:
        points = {word: (low + high) / 2 + side * (high - low) / 2 for word, side in sides.items()}
        if inner.isdisjoint(points.values()) and (given or (inner and (min(inner), max(inner)) == (low + 1, high - 1))):
            return points, (low, high)
    return None


def _worded(
    name: str, live: Mapping[Answer, float], given: Scale | None, notes: list[str]
) -> tuple[dict[str, float], Scale | None]:
    """Points for the answers that have no number, and the scale if they settle it."""
    texts = {plain(answer.text): answer.text for answer in reversed(list(live)) if answer.code is None}
    codes = {answer.code for answer in live if answer.code is not None}
    unknown = [text for word, text in texts.items() if lean(word) is None]
    stray = sum(count for answer, count in live.items() if answer.code is None and lean(answer.text) is None)
    if unknown and codes and stray <= max(_STRAY_SHARE * sum(live.values()), 1):
        notes.append(f"Text among the numbers was dropped: {listed(unknown)}.")
        texts, unknown = {word: text for word, text in texts.items() if lean(word) is not None}, []
    if not texts:
        return {}, None
    everything = [*texts.values(), *map(written, sorted(codes))]
    if unknown:
        raise _ask_order(name, everything, f"The place of {listed(unknown)} is not known.")
    if not all(map(scales.is_usual_code, codes)):
        if anchored := _anchored(texts, codes, given):
            return anchored
        raise _ask_order(name, everything, "The answers mix words and numbers.")
    points, scale = _by_degree(texts, notes)
    if given and given[1] - given[0] != scale[1] - scale[0]:
        raise _ask_order(name, everything, f"The words make {scale[1]} points, which does not fit --scale.")
    return {word: point + (given or scale)[0] - 1 for word, point in points.items()}, given or scale


def _identity(text: str) -> float | str:
    return plain(text) if (code := number(text)) is None else code


def _dropped(answer: Answer, missing: set[float | str], order: Mapping[float | str, float] | None) -> str | None:
    shown = " ".join(filter(None, ("" if answer.code is None else written(answer.code), answer.text)))
    if shown in ("", "."):
        return "empty"
    names = {answer.code, plain(answer.text) or None, plain(shown) if answer.text else None}
    if names & missing:
        return f"non-answer: {shown}"
    if order is not None and names & order.keys():
        return None
    if answer.text and is_non_answer(answer.text):
        return f"non-answer: {shown}"
    return None if order is None else f"not in the order: {shown}"


def _in_order(order: Sequence[str], scale: Scale | None) -> tuple[dict[float | str, float], Scale]:
    low = scale[0] if scale else 1.0
    places = {_identity(text): low + place for place, text in enumerate(order)}
    if not 2 <= len(places) == len(order) <= MOST_BINS:
        raise SurveyError("order", f"order is {listed(order)}, but must be 2 to {MOST_BINS} different answers.")
    if scale and scale[1] != low + len(order) - 1:
        raise SurveyError("order", f"order has {len(order)} answers, which does not fit --scale.")
    return places, (low, low + len(order) - 1)


def _direction(name: str, labels: Mapping[float, str]) -> tuple[bool, str]:
    leans = [each for _, text in sorted(labels.items()) if (each := lean(text)) is not None]
    if leans and leans[0] != leans[-1]:
        return leans[0] > leans[-1], "labels"
    if _BACKWARD_NAME.fullmatch(key(name)):
        question = f"A column named {show(name)} often starts on the right. Does this?"
        raise SurveyQuestion("reverse", question, "Set --reverse or --no-reverse.", ["true", "false"])
    return False, "assumed"


def interpret(
    name: str,
    tally: Sequence[tuple[str, float]],
    meanings: Mapping[str, str],
    notes: list[str],
    *,
    scale: Scale | None,
    reverse: bool | None,
    missing: Sequence[str] | None,
    order: Sequence[str] | None,
) -> Reading:
    """`tally` pairs each distinct cell with how many gave it; `meanings` are the column's value labels."""
    if len(tally) > _MOST_DISTINCT:
        raise SurveyError("column", f"{show(name)} has over {_MOST_DISTINCT:,} different answers. Round them first.")
    meant = {number(code): words.parse(label).text for code, label in meanings.items() if number(code) is not None}
    parsed = [words.parse(cell) for cell, _ in tally]
    parsed = [Answer(code, text or meant.get(code, "")) for code, text in parsed]
    refused = set(map(_identity, missing or ()))
    basis = {"scale": "given" if scale or order else "answers"}
    places, scale = _in_order(order, scale) if order else (None, scale)
    reasons = [_dropped(answer, refused, places) for answer in parsed]
    live: dict[Answer, float] = {}
    for answer, reason, (_, count) in zip(parsed, reasons, tally, strict=True):
        if reason is None:
            live[answer] = live.get(answer, 0) + count
    if not live:
        raise SurveyError("column", f"{show(name)} has no usable answers.")

    found: dict[Answer, float | None]
    if places:
        names = {each: (each.code, plain(each.text), plain(f"{written(each.code or 0)} {each.text}")) for each in live}
        found = {each: next(places[one] for one in names[each] if one in places) for each in live}
        labels = {places[_identity(text)]: text for text in order or ()}
    else:
        by_word, settled = _worded(name, live, scale, notes)
        found = {each: by_word.get(plain(each.text)) if each.code is None else each.code for each in live}
        labels = {code: text for code, text in meant.items() if code is not None and code not in refused}
        labels |= {point: each.text for each, point in reversed(found.items()) if point is not None}
        labels = {point: text for point, text in labels.items() if not is_non_answer(text)}
        scale = scale or settled
    if scale is None:
        counts: dict[float, float] = {}
        for answer, point in found.items():
            if point is not None:
                counts[point] = counts.get(point, 0) + live[answer]
        named = {point for point, text in labels.items() if lean(text) is not None}
        both_sides = len({(lean(labels[point]) or 0) > 0 for point in named if lean(labels[point])}) == 2
        even = both_sides and lean(labels[min(named)]) == -(lean(labels[max(named)]) or 0)
        scale = scales.infer(name, key(name), counts, named if even else set(), codes=missing is None)
    low, high = scale
    labels = {point: text for point, text in labels.items() if low <= point <= high}
    if reverse is not None or places:
        reverse, basis["direction"] = bool(reverse), "given"
    else:
        reverse, basis["direction"] = _direction(name, labels)

    def placed(point: float | None) -> float | str:
        if point is None:
            return "not a number"
        if low <= point <= high:
            return point
        return f"{'non-answer' if scales.is_usual_code(point) else 'outside the scale'}: {written(point)}"

    codes = sorted({point for point in found.values() if point is not None and scales.is_usual_code(point)})
    if missing is None and (kept := [written(code) for code in codes if low <= code <= high]):
        notes.append(f"{', '.join(kept)} counted as scores. If they mean no answer, list them with --missing.")
    points = [reason or placed(found[answer]) for answer, reason in zip(parsed, reasons, strict=True)]
    return Reading(points, scale, labels, reverse, basis)
