"""Points for answers that are words without a number."""

from collections.abc import Mapping, Sequence

from cvdash.scenario.errors import show
from cvdash.scenario.fields import MOST_BINS
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.language.answer_vocabulary import EXTREMELY, PLAINLY, SLIGHTLY
from cvdash.surveys.language.spelling import plain
from cvdash.surveys.language.statements import Scale
from cvdash.surveys.language.words import Answer, is_neither, lean, wording_of
from cvdash.surveys.numerals import written
from cvdash.surveys.scale.ends import is_usual_code

_STRAY_SHARE = 0.05
_ANCHORED_SCALES = ((0, 10), (1, 10), (1, 7), (1, 5))


def ask_order(name: str, texts: Sequence[str], problem: str) -> SurveyQuestion:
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
    degrees = {abs(each) for each in leans.values()} - {0} or {PLAINLY}
    seven = {SLIGHTLY, PLAINLY, EXTREMELY}
    if degrees <= seven and degrees != {PLAINLY}:
        degrees = seven
    elif len(degrees) == 1 and degrees != {PLAINLY}:
        degrees.add(PLAINLY)
    steps = sorted({0, *degrees, *(-degree for degree in degrees)})
    if len(set(leans.values())) < len(steps):
        notes.append(
            f"The words were taken for a scale of {len(steps)} points, though not all were chosen. "
            "If it had other points, list them with --order."
        )
    return {word: steps.index(each) + 1.0 for word, each in leans.items()}, (1, len(steps))


def _of_equal_degree(texts: Sequence[str]) -> tuple[str, str] | None:
    """Two different answers that would fall on one point, as "Far left" and "Very left" would."""
    seen: dict[int | None, str] = {}
    for text in texts:
        other = seen.setdefault(lean(text), text)
        differ = wording_of(text) != wording_of(other) if lean(text) else is_neither(text) != is_neither(other)
        if differ:
            return other, text
    return None


def _anchored(
    texts: Mapping[str, str], codes: set[float], given: Scale | None
) -> tuple[dict[str, float], Scale] | None:
    """Points for scales with words at the ends and perhaps the middle, and digits between."""
    sides = {word: (each > 0) - (each < 0) for word in texts if (each := lean(word)) is not None}
    if len(set(sides.values())) < len(texts):
        return None
    inner = {code for code in codes if not is_usual_code(code)}
    for low, high in [given] if given else _ANCHORED_SCALES:
        points = {word: (low + high) / 2 + side * (high - low) / 2 for word, side in sides.items()}
        if inner.isdisjoint(points.values()) and (given or (inner and (min(inner), max(inner)) == (low + 1, high - 1))):
            return points, (low, high)
    return None


def place(
    name: str,
    live: Mapping[Answer, float],
    given: Scale | None,
    stated: Scale | None,
    notes: list[str],
    *,
    as_listed: bool,
) -> tuple[dict[str, float], Scale | None]:
    """Points from the left for answers that have no number, by their plain text; and any scale that they settle."""
    texts = {plain(answer.text): answer.text for answer in reversed(list(live)) if answer.code is None}
    codes = {answer.code for answer in live if answer.code is not None}
    unknown = [text for word, text in texts.items() if lean(word) is None]
    stray = sum(count for answer, count in live.items() if answer.code is None and lean(answer.text) is None)
    # Where the numbers fill the stated scale, no point is left for a word.
    scale = given or stated
    full = scale is not None and codes >= set(scale) and len(codes) > scale[1] - scale[0]
    if unknown and codes and (full or stray <= max(_STRAY_SHARE * sum(live.values()), 1)):
        notes.append(f"Text among the numbers was dropped: {listed(unknown)}.")
        texts, unknown = {word: text for word, text in texts.items() if lean(word) is not None}, []
    if not texts:
        return {}, None
    everything = [*reversed(texts.values()), *map(written, sorted(codes))]
    leans = [each for text in everything if (each := lean(text)) is not None]
    unsure = unknown or _of_equal_degree(everything)
    if (
        as_listed
        and unsure
        and len(texts) > 1
        and not codes
        and not given
        and leans in (sorted(leans), sorted(leans)[::-1])
    ):
        notes.append(f"The answers were assumed to be listed in the order of their scale: {listed(everything)}.")
        return {plain(text): place + 1.0 for place, text in enumerate(everything)}, (1, len(everything))
    if unknown:
        raise ask_order(name, everything, f"The place of {listed(unknown)} is not known.")
    if not all(map(is_usual_code, codes)):
        if anchored := _anchored(texts, codes, scale):
            return anchored
        raise ask_order(name, everything, "The answers mix words and numbers.")
    if pair := _of_equal_degree(list(texts.values())):
        raise ask_order(name, everything, f"It is not known how {show(pair[0])} and {show(pair[1])} differ.")
    points, found = _by_degree(texts, notes)
    if scale and scale[1] - scale[0] == found[1] - found[0]:
        return {word: point + scale[0] - 1 for word, point in points.items()}, scale
    if given:
        raise ask_order(name, everything, f"The words make {found[1]} points, which does not fit --scale.")
    return points, found
