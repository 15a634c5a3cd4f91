"""Where a scale of numbers ends, and which numbers are codes for no answer."""

import math
import re
from collections.abc import Mapping, Sequence

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyQuestion
from cvdash.surveys.language.statements import Scale
from cvdash.surveys.numerals import written

Counts = Mapping[float, float]
"""How many people gave each number."""

# Each usual scale, and how many answers it takes to believe that no wider one merely went unused.
_MANY = 100
_USUAL: dict[Scale, int] = {
    (1, 7): 0,
    (0, 10): 0,
    (1, 5): 50,
    (1, 10): _MANY,
    (1, 3): _MANY,
    (0, 100): 0,
    (-1, 1): 0,
    (-2, 2): 50,
    (-3, 3): 0,
    (-5, 5): 0,
    (-10, 10): 0,
}
_FAR_CODE = re.compile(r"([5-9])\1+|9+[4-8]|9{2,}\d|98{2,}|[78]{2,}[789]")
_NEGATIVE_CODES = frozenset({-7, -8, -9})
_NEAR_CODES = frozenset({*range(-9, 1), 8, 9})
_SHORT_SCALE, _LONG_SCALE = 11, 100
_ENOUGH_FOR_A_GAP = 30
_MOST_OUTSIDE = 0.4


def _is_far_code(value: float) -> bool:
    """Such as 77, 98, −99 and 888888."""
    return abs(value) >= 55 and value % 1 == 0 and bool(_FAR_CODE.fullmatch(f"{abs(value):.0f}"))


def is_usual_code(value: float) -> bool:
    return value in _NEGATIVE_CODES or _is_far_code(value)


def _points(scale: Scale) -> set[float]:
    return set(range(int(scale[0]), int(scale[1]) + 1))


def _filled_within(values: set[float]) -> list[Scale]:
    """The usual scales whose every point is among these, longest first."""
    return sorted((scale for scale in _USUAL if values >= _points(scale)), key=lambda ends: ends[0] - ends[1])


def without_far_codes(values: set[float]) -> set[float]:
    """On a scale to 100, 77 and 99 may be scores."""
    rest = {value for value in values if not _is_far_code(value)}
    if rest and max(map(abs, rest)) <= _SHORT_SCALE:
        return rest
    return {value for value in values if value in rest or abs(value) <= _LONG_SCALE} or values


def ask(name: str, values: set[float], first: Sequence[Scale] = (), doubt: str = "") -> SurveyQuestion:
    """`first` are the choices that some evidence speaks for, and `doubt` says why it does not settle the matter."""
    low, high = min(values), max(values)
    real = {value for value in values if not is_usual_code(value)} or values
    fitting = [scale for scale in _USUAL if scale[0] <= min(real) and max(real) <= scale[1]]
    whole = [scale for scale in fitting if scale[0] <= low and high <= scale[1]][:1]
    span = (min(near := without_far_codes(values)), max(near))
    scales = [*first, *_filled_within(values)[:1], *fitting[:1], *whole, *fitting[1:4], span]
    choices = list(dict.fromkeys(f"{written(a)}:{written(b)}" for a, b in scales if a < b))
    if not doubt and (doubtful := values & _NEGATIVE_CODES):
        doubt = f"{' and '.join(map(written, sorted(doubtful)))} may be scores or non-answers"
    example = f", such as {' or '.join(choices[:3])}" if choices else ""
    return SurveyQuestion(
        "scale",
        f"What is the scale of {show(name)}? Its answers run from {written(low)} to {written(high)}"
        + (f", and {doubt}." if doubt else "."),
        f"Set --scale=LOW:HIGH{example}; answers outside it are dropped.",
        choices,
    )


def contradict(scale: Scale, counts: Counts) -> bool:
    """Whether these numbers show that a column was recoded after its scale was written down."""
    low, high = scale
    real = {value: count for value, count in counts.items() if not is_usual_code(value)}
    answers = sum(real.values())
    outside = sum(count for value, count in real.items() if value > high or 0 <= value < low)
    shifted = (low - 1 in real and high not in real) or (high + 1 in real and low not in real)
    return (
        (answers > 0 and not any(low <= value <= high for value in real))
        or outside > max(_MOST_OUTSIDE * answers, 2)
        or (answers >= _ENOUGH_FOR_A_GAP and shifted)
        or real.keys() >= {high + 1, high + 2, high + 3}
    )


def use_only_a_part(scale: Scale, counts: Counts) -> bool:
    """Whether so many answers keep to one half that they were probably grouped or rescaled."""
    inside = {value: count for value, count in counts.items() if scale[0] <= value <= scale[1]}
    return sum(inside.values()) >= _MANY and len(inside) > 2 and max(inside) <= sum(scale) / 2


def fit_a_known_item(scale: Scale, counts: Counts) -> bool:
    """A name's scale holds unless the answers show that the column was recoded."""
    values = without_far_codes(set(counts))
    outside = {value for value in values if not scale[0] <= value <= scale[1]}
    if values >= set(scale):
        return outside <= _NEAR_CODES | {scale[1] + 1}
    inside = values - outside
    if not inside or not all(value < 0 or value in (8, 9) for value in outside) or contradict(scale, counts):
        return False
    if sum(counts.values()) < _MANY:
        return outside <= _NEGATIVE_CODES
    return max(inside) - min(inside) >= 0.7 * (scale[1] - scale[0]) or len(inside) < 3


def with_points(points: int, counts: Counts) -> Scale | None:
    """A scale of this many points may start at 0 or at 1, or lie about 0."""
    values = without_far_codes(set(counts)) - _NEGATIVE_CODES
    starts = (0, 1, -(points // 2)) if points == _SHORT_SCALE else (1, 0, -(points // 2))
    reached = [(low, low + points - 1) for low in starts if values >= {low, low + points - 1}]
    holding = [(low, low + points - 1) for low in starts if values <= _points((low, low + points - 1))]
    scales = holding or reached
    return scales[0] if scales and not contradict(scales[0], counts) else None


def _usual(values: set[float], answers: float) -> Scale | None:
    """The usual scale whose ends the values reach, unless a gap suggests a shorter one with codes beside it."""
    scale = min(values), max(values)
    if answers < _USUAL.get(scale, math.inf):
        return None
    shorter = [each for each in _filled_within(values) if each != scale and each[0] >= 0]
    shorter = [each for each in shorter if each != (1, 3) or scale[0] < 0]
    if not shorter or any(value % 1 for value in values) or answers < _ENOUGH_FOR_A_GAP:
        return scale
    unused = _points(scale) - values
    if scale[1] == _LONG_SCALE:
        return (
            scale if any(_SHORT_SCALE < value < _LONG_SCALE and not _is_far_code(value) for value in values) else None
        )
    if scale[0] < 0:
        # Scores pass through 0 and thin out towards the end. Codes are scattered.
        negatives = {value for value in values if value < 0}
        return scale if 0 in values and len(negatives) >= 0.7 * -scale[0] else None
    beyond = {value for value in unused if value > shorter[0][1]}
    return None if beyond and (answers >= _MANY or len(unused) > 1 or scale == (1, 7)) else scale


def filled_by(counts: Counts) -> Scale | None:
    """The usual scale of which these are all the points."""
    values = without_far_codes(set(counts))
    scale = _usual(values, sum(counts.values())) if values else None
    return scale if scale and values == _points(scale) else None


def from_answers(name: str, counts: Counts, *, codes: bool) -> Scale:
    """`codes` lets the usual codes pass as non-answers."""
    values, answers = set(counts), sum(counts.values())
    values = without_far_codes(values) if codes else values
    if scale := _usual(values, answers):
        return scale
    # Negative numbers are codes only beside a whole scale in use, and where they cannot be its other half.
    rest = {value for value in values if value >= 0}
    if codes and rest and (scale := _usual(rest, answers)) and scale[1] > 3:
        negatives, mirrored = values - rest, {-value for value in rest}
        whole = rest >= _points(scale) or (scale[1] == _LONG_SCALE and len(rest) > _SHORT_SCALE)
        other_half = -scale[1] in negatives or len((negatives - _NEGATIVE_CODES) & mirrored) > scale[1] * 0.4
        if whole and not other_half and min(negatives, default=0) >= -9 and not any(each % 1 for each in negatives):
            return scale
    doubt = "11 may be a point or a non-answer" if max(values) == _SHORT_SCALE and min(values) >= 0 else ""
    raise ask(name, values, doubt=doubt)
