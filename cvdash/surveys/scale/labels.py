"""What the labels of numbered answers say about the scale.

A list of phrases for "no answer" is never complete. So the scale is taken to run from one pole's label to the other's,
and a labelled code beyond them is a non-answer, whatever it says. In a language that is not known, the poles are found
by the labels' symmetry.
"""

import re
from collections.abc import Mapping
from itertools import combinations

from cvdash.scenario.errors import show
from cvdash.surveys.language.answer_vocabulary import PLAINLY
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.statements import Scale, is_scale
from cvdash.surveys.language.words import is_neither, lean, side_of, sides_in
from cvdash.surveys.numerals import written
from cvdash.surveys.scale import ends

Labels = Mapping[float, str]
"""By code, without those that are known to mean no answer."""

_MOST_LABELS = 40


def _strength(text: str) -> int | None:
    """−3 to 3. Languages differ on finer degrees, such as "slightly" and "somewhat"."""
    degree = lean(text)
    return degree and (1 if degree > 0 else -1) * (2 + (abs(degree) > PLAINLY) - (abs(degree) < PLAINLY))


def _sided(labels: Labels) -> dict[float, int]:
    """A side's name among unknown words counts if another label mirrors it: "Furthest left", but not "Left blank"."""
    sides = {code: side for code in sorted(labels) if (side := side_of(labels[code])) is not None}

    def other_words(code: float) -> set[str]:
        words = plain(labels[code])
        return _stems(words) - {match[0][:4] for match, _ in sides_in(words)}

    loose = {code: other_words(code) for code in sides if lean(labels[code]) is None}
    if len(loose) > _MOST_LABELS:
        return sides
    lone = {
        code for code in loose if not any(sides[each] != sides[code] and loose[each] == loose[code] for each in loose)
    }
    firm_sides = {side for code, side in sides.items() if code not in lone}
    return {code: side for code, side in sides.items() if code not in lone or side not in firm_sides}


def _sides(labels: Labels) -> dict[float, int]:
    """In order of code. Beyond the poles of a scale that has a middle, "Neither" is a refusal."""
    sides = _sided(labels)
    if poles := [code for code, side in sides.items() if side]:
        inner = {code: side for code, side in sides.items() if poles[0] <= code <= poles[-1]}
        if 0 in inner.values() or len(inner) <= poles[-1] - poles[0]:
            return {code: side for code, side in sides.items() if code in inner or not is_neither(labels[code])}
    return sides


def are_in_order(labels: Labels) -> bool:
    """Not so where codes were given out alphabetically, or with "Moderate" last."""
    sides = _sides(labels)
    strengths = [each for code in sides if (each := _strength(labels[code])) is not None]
    if len(sides) > 2:
        # An unknown label among known ones, and not in the middle, may be a non-answer that splits the scale.
        low, high = min(sides), max(sides)
        if any(low < code < high and code not in sides and low + high - code in sides for code in labels):
            return False
    return all(each in (sorted(each), sorted(each, reverse=True)) for each in (list(sides.values()), strengths))


def between_poles(name: str, labels: Labels, used: set[float]) -> Scale | None:
    """From the labels that name the left and the right."""
    sides = _sides(labels)
    if not {-1, 1} <= set(sides.values()):
        return None
    low, high = poles = min(sides), max(sides)
    first, last = (_strength(labels[code]) for code in poles)
    even = not first or not last or first == -last
    all_labelled = all(code in labels for code in used if low <= code <= high)
    if middles := [code for code, side in sides.items() if not side]:
        middle = sum(middles) / len(middles)
        if poles != (1, 10) and (not even or not is_scale(low, high) or abs(low + high - 2 * middle) > 1):
            # Nobody chose one of the ends, or its label is not known.
            reach = max(middle - low, high - middle)
            low, high = middle - reach, middle + reach
    elif not even and all_labelled:
        return None
    unknown = [code for code in sorted(labels) if code not in sides]
    doubtful = [code for code in unknown if low <= code <= high and not poles[0] <= code <= poles[1]]
    if all_labelled and abs(first or 0) < 3 and low - 1 in unknown and high + 1 in unknown:
        doubtful, low, high = [low - 1, high + 1], low - 1, high + 1
    if doubtful:
        doubt = f"{written(doubtful[-1])}, {show(labels[doubtful[-1]])}, may be an end or a non-answer"
        raise ends.ask(name, used, [(low, high), poles], doubt)
    return None if 1 < low < 5 else (low, high)


def _stems(text: str) -> set[str]:
    """The starts of its words; or its characters, in a script that has no spaces."""
    return {word[:4] for word in re.findall(r"[\u2e80-\u9fff]|\w+", plain(text))}


def by_symmetry(labels: Labels, used: set[float]) -> Scale | None:
    """From labels in words that are not known."""
    if len(labels) > _MOST_LABELS:
        return None
    found = []
    for low, high in combinations(sorted(labels), 2):
        if not is_scale(low, high) or high - low < 4:
            continue
        points = [low + step for step in range(int(high - low) + 1)]
        bare = [point for point in points if point not in labels]
        # Words at the ends and perhaps the middle, and bare numbers between.
        middle = {point for point in points if abs(2 * point - low - high) <= 1}
        mirrored = all(low + high - point in bare or low + high - point in middle for point in bare)
        if {low + 1, high - 1} <= set(bare) and mirrored and 2 * len(used.intersection(bare)) >= len(bare):
            found.append((low, high))
        elif not bare:
            # "Very A", "A", …, "B", "Very B": each end shares a word with its neighbour, and one with the other end.
            first, second, before_last, last = (_stems(labels[point]) for point in (*points[:2], *points[-2:]))
            shared = first & last
            if shared and (first & second) - shared and (last & before_last) - shared:
                found.append((low, high))
    # A labelled middle ends a half that looks like a scale too.
    return max(found, key=lambda scale: scale[1] - scale[0], default=None)
