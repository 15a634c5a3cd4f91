"""The scale of numbered answers: where it ends, and which numbers are codes for no answer."""

import math
from collections.abc import Mapping

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyQuestion
from cvdash.surveys.numerals import written

Scale = tuple[float, float]

KNOWN_SCALES: dict[str, Scale] = {
    **dict.fromkeys(("polviews", "selflr", "vcf0803", "v161126", "v201200", "ideo7"), (1, 7)),
    "lrscale": (0, 10),
    "ideo5": (1, 5),
}
"""By the column's name in the GSS, ANES, ESS and CES."""

# Each usual scale, and how many answers it takes to believe that no wider one merely went unused.
_MANY = 100
_USUAL: dict[Scale, int] = {
    (1, 7): 0,
    (0, 10): 0,
    (1, 5): 50,
    (1, 10): _MANY,
    (1, 3): _MANY,
    (1, 11): _MANY,
    (0, 100): 0,
    (-1, 1): 0,
    (-2, 2): 50,
    (-3, 3): 0,
    (-5, 5): 0,
    (-10, 10): 0,
}
_FAR_CODES = frozenset(
    sign * code for sign in (1, -1) for code in (55, 66, 77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9998, 9999)
)
_NEGATIVE_CODES = frozenset({-7, -8, -9})
_NEAR_CODES = frozenset({*range(-9, 1), 8, 9})
_SHORT_SCALE = 11


def is_usual_code(value: float) -> bool:
    return value in _FAR_CODES or value in _NEGATIVE_CODES


def _is_filled(scale: Scale, values: set[float]) -> bool:
    return values >= set(range(int(scale[0]), int(scale[1]) + 1))


def _known(name: str, values: set[float], answers: float) -> Scale | None:
    """A name's scale holds unless the answers show that the column was recoded."""
    if (scale := KNOWN_SCALES.get(name)) is None:
        return None
    outside = {value for value in values if not scale[0] <= value <= scale[1]}
    if values >= set(scale):
        return scale if outside <= _NEAR_CODES else None
    return scale if outside <= _NEGATIVE_CODES and answers < _MANY else None


def _usual(values: set[float], answers: float) -> Scale | None:
    scale = min(values), max(values)
    if answers < _USUAL.get(scale, math.inf):
        return None
    # In a large sample, a gap means that what lies beyond it is a code.
    short = scale[0] >= 0 and scale[1] <= _SHORT_SCALE
    gap = short and answers >= _MANY and scale[1] - 1 not in values and _is_filled((scale[0], scale[1] - 2), values)
    return None if gap else scale


def _question(name: str, values: set[float]) -> SurveyQuestion:
    low, high = min(values), max(values)
    real = {value for value in values if not is_usual_code(value)} or values
    fitting = [scale for scale in _USUAL if scale[0] <= min(real) and max(real) <= scale[1]]
    shorter = sorted((scale for scale in _USUAL if _is_filled(scale, values)), key=lambda ends: ends[0] - ends[1])[:1]
    whole = [scale for scale in fitting if scale[0] <= low and high <= scale[1]][:1]
    scales = [*shorter, *fitting[:1], *whole, *fitting[1:4], *([(low, high)] if low < high else [])]
    choices = list(dict.fromkeys(f"{written(a)}:{written(b)}" for a, b in scales))
    doubtful = " and ".join(map(written, sorted(values & _NEGATIVE_CODES)))
    doubt = f", and {doubtful} may be scores or non-answers" if doubtful else ""
    example = f", such as {' or '.join(choices[:3])}" if choices else ""
    return SurveyQuestion(
        "scale",
        f"What is the scale of {show(name)}? Its answers run from {written(low)} to {written(high)}{doubt}.",
        f"Set --scale=LOW:HIGH{example}; answers outside it are dropped.",
        choices,
    )


def infer(name: str, key: str, tally: Mapping[float, float], labelled: set[float], *, codes: bool) -> Scale:
    """`labelled` are points that the file names as positions; `codes` lets the usual codes pass as non-answers."""
    values, answers = set(tally) | labelled, sum(tally.values())
    rest = values - _FAR_CODES
    if codes and rest and max(map(abs, rest)) <= _SHORT_SCALE:
        values = rest
    if labelled and (min(labelled), max(labelled)) == (min(values), max(values)) and len(values) > 1:
        return min(values), max(values)
    if scale := (codes and _known(key, values, answers)) or _usual(values, answers):
        return scale
    # −8 is a code only where a whole scale is in use and nothing lies between the two.
    rest = values - _NEGATIVE_CODES
    if codes and rest and min(rest) >= 0 and (scale := _usual(rest, answers)) and _is_filled(scale, rest):
        return scale
    raise _question(name, values)
