"""Which column holds the survey's weights, and not what someone weighs."""

import statistics
from collections.abc import Sequence

from cvdash.scenario.errors import show
from cvdash.surveys.errors import listed
from cvdash.surveys.items import OTHER_WEIGHTS, USUAL_WEIGHTS
from cvdash.surveys.language import heading_vocabulary as known
from cvdash.surveys.language.spelling import heading_words, key
from cvdash.surveys.language.words import is_non_answer
from cvdash.surveys.layout.sheet import Column
from cvdash.surveys.numerals import number
from cvdash.surveys.roles.columns import ask, numbers, other_words

_HEAVIEST_WEIGHT = 1e9
_BODY_WEIGHTS = (35, 300)
_NEAR_ONE, _ROUGHLY_ONE = 1.3, 1.8
"""As factors by which a mean may differ from 1."""
_FEWEST_TO_JUDGE = 20
_PREFIXED = ("weight", "gewicht")


def _is_well_known(column: Column) -> bool:
    return key(column.name) in (*USUAL_WEIGHTS, *OTHER_WEIGHTS)


def is_named(column: Column) -> bool:
    words = heading_words(column.name)
    return _is_well_known(column) or bool(known.WEIGHT.search(words)) or key(column.name).startswith(_PREFIXED)


def corruption(column: Column) -> str | None:
    """A spreadsheet that takes a decimal point for a thousands mark turns 0.686… into 6.86E+15."""
    most = max(numbers(column), default=0)
    fault = f"The weights in {show(column.name)} look corrupt: the largest has {len(f'{most:.0f}')} digits."
    return fault if most > _HEAVIEST_WEIGHT else None


def _averages_one(column: Column, within: float = _NEAR_ONE) -> bool:
    """As weights that were scaled to the sample's size do. Counts, scores and prices are not such fractions."""
    counts = [(value, count) for cell, count in column.sample.items() if (value := number(cell)) is not None]
    if sum(count for _, count in counts) < _FEWEST_TO_JUDGE or min(counts)[0] < 0:
        return False
    counts = [(value, count) for value, count in counts if value > 0]
    if not any(value * 2 % 1 for value, _ in counts) or not min(counts)[0] < 1 < max(counts)[0]:
        return False
    mean = statistics.fmean(*zip(*counts, strict=True))
    return 1 / within < mean < within


def _is_of_a_body(column: Column) -> bool:
    words = heading_words("\n".join([column.wording, *column.meanings.values()]))
    bodily = known.BODY.search(words) and not known.SURVEY_WEIGHT.search(words) and not _is_well_known(column)
    return bool(bodily and not (known.WEIGHT.search(words) and _averages_one(column)))


def _looks_like_one(column: Column) -> bool:
    if known.WEIGHT_ABBREVIATION.fullmatch(key(column.name)):
        values = numbers(column)
        if len(values) >= _FEWEST_TO_JUDGE and min(values) >= 0 and any(value % 1 for value in values):
            return True
    return _averages_one(column, _ROUGHLY_ONE)


def _is_certain(column: Column, beside: Sequence[Column]) -> bool:
    words = heading_words(column.wording)
    if _is_well_known(column) or _averages_one(column):
        return True
    # Labels may name the groups that the weights are for, or show that the numbers are only codes.
    if sum(not is_non_answer(text) and number(text) is None for text in column.meanings.values()) > 1:
        return False
    if known.SURVEY_WEIGHT.search(words):
        return True
    # "Weight" alone will do, but not "carweight" or "Weight of the parcel".
    compound = any(len(match[0]) > len("gewicht") + 1 for match in known.WEIGHT.finditer(words))
    if compound or other_words(words, known.WEIGHT, known.WEIGHT_FILLERS):
        return False
    if any(known.HEIGHT.search(heading_words(each.name)) for each in beside):
        return False
    values = numbers(column)
    newborn = len(values) >= _FEWEST_TO_JUDGE and any(
        2.5 < statistics.median(values) / unit < 4 and max(values) / unit < 6.5 for unit in (1, 1000)
    )
    return not newborn and not _BODY_WEIGHTS[0] < statistics.median(values) < _BODY_WEIGHTS[1]


def choose(
    free: Sequence[Column], declared: str | None, notes: list[str], *, whole_sample: bool
) -> tuple[Column | None, str]:
    """The column, if any, and the basis of the choice. `declared` is the one that the file itself names."""
    if column := next((column for column in free if column.name == declared), None):
        return column, "file"
    possible = [column for column in free if not _is_of_a_body(column)]
    found = [column for column in possible if is_named(column) and numbers(column)]
    # A weight may be absent from the first waves, and so from the sample.
    unseen = [column for column in possible if is_named(column) and all(map(is_non_answer, column.sample))]
    if not found and unseen and not whole_sample:
        raise ask("weight", f"{show(unseen[0].name)} is empty in the first rows. Does it hold the weights?", unseen)
    labelled = [each for each in possible if known.WEIGHT.search(heading_words(each.label)) and numbers(each)]
    found = found or [column for column in labelled if column.meanings or _is_certain(column, free)]
    notes += [f"{fault} They were not used." for column in found if (fault := corruption(column))]
    found = [column for column in found if not corruption(column)]
    if usual := next((column for name in USUAL_WEIGHTS for column in found if key(column.name) == name), None):
        return usual, "name"
    certain = [column for column in found if _is_certain(column, free)]
    if len(certain or found) > 1:
        raise ask("weight", "Which column holds the weights?", found)
    if certain:
        return certain[0], "name" if _is_well_known(certain[0]) else "heading"
    if found:
        raise ask("weight", f"Is {show(found[0].name)} a survey weight, or body weight or the like?", found)
    # A list of names is never complete, so the numbers are asked too.
    alike = [column for column in possible if _looks_like_one(column)]
    if unexplained := [column for column in alike if not column.label and len(column.name.split()) <= 2]:
        names = listed([column.name for column in unexplained])
        raise ask("weight", f"The numbers in {names} look like survey weights. Are they?", unexplained)
    if hinted := [column.name for column in dict.fromkeys(labelled + alike)]:
        notes.append(f"No weight is in use, but by their labels or numbers these may be weights: {listed(hinted)}.")
    return None, ""
