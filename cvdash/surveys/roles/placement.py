"""Which column says where the respondents place themselves, and not a party or a politician."""

import re
from collections.abc import Sequence
from enum import IntEnum

from cvdash.scenario.errors import show
from cvdash.surveys.errors import SurveyError, SurveyQuestion, listed
from cvdash.surveys.items import SELF_PLACEMENTS
from cvdash.surveys.language import heading_vocabulary as known
from cvdash.surveys.language.answer_vocabulary import DEGREES, LEFT, NON_ANSWER_WITHIN, PLAINLY, RIGHT
from cvdash.surveys.language.spelling import heading_words, key
from cvdash.surveys.language.words import is_non_answer, lean, parse, sides_in
from cvdash.surveys.layout.sheet import Column
from cvdash.surveys.roles.columns import numbers, other_words
from cvdash.surveys.scale.ends import is_usual_code

POSITION = re.compile(r"position|answers?|response|category|score|scale|point|value|opinion|label")
_USUAL_NAME = re.compile(r"(self|political)?(ideo|ideolog(y|ia|ie|i)|libcon|lr|leftright|politicalviews?)(self)?\d?")
_OPAQUE_NAME = re.compile(r"([a-z]{1,3}|var|column|question|item)\d+[a-z]?\d*")
_MOST_DISTINCT = 30
_FILLERS = (
    *(known.IDEOLOGY, known.ONESELF, known.RESPONDENT, known.OWN, known.REVERSED, known.HIGH, known.LOW),
    *(LEFT, RIGHT, NON_ANSWER_WITHIN, *DEGREES.values(), known.PLACEMENT_FILLERS),
)
_SHORT_NAME = re.compile(r"\b(?!LR\b|DK\b|NA\b|NS\b|NC\b)[A-Z]{2}\b|_(?!lr|to|[nr]$)[a-z]{1,2}$")
"""Of a party, as in "Left-right: PS" and lr_pp."""


class Evidence(IntEnum):
    """That a column holds the respondent's own place on the axis."""

    NONE = 0
    SOMEONE_ELSE = 1
    """It is about left and right, but of a party or another person."""
    UNCLEAR = 2
    """It is about left and right, with further words that may name someone else."""
    TOPIC = 3
    """It is about left and right, and nothing else."""
    POSSESSIVE = 4
    """As in "your position", which "your party" shows to be weaker than "yourself"."""
    ONESELF = 5


def _leans(column: Column) -> set[int]:
    """Of its answers or value labels, if they are mostly words such as "Slightly liberal"."""
    cells = list(column.meanings.values() or column.sample)
    if len(cells) > 2 * _MOST_DISTINCT:
        return set()
    leans = [lean(text) for cell in cells if (text := parse(cell).text) and not is_non_answer(text)]
    found = {each for each in leans if each is not None}
    # Beside two labelled ends, the other labels may be non-answers in words that are not known.
    ends_only = bool(column.meanings) and len(leans) <= 5 and len(found) > 1 and min(found) == -max(found)
    return found if len(found) > 1 and (ends_only or leans.count(None) <= len(leans) / 3) else set()


def has_positions(column: Column) -> bool:
    return bool(_leans(column))


def is_about_ideology(column: Column) -> bool:
    """By its name or label."""
    words, item = heading_words(column.wording), SELF_PLACEMENTS.get(key(column.name))
    both_sides = len({sign for _, sign in sides_in(words)}) == 2
    return bool((item and item.telling) or _USUAL_NAME.fullmatch(key(column.name)) or known.IDEOLOGY.search(words)) or (
        both_sides
    )


def may_be_an_answer(column: Column) -> bool:
    """Over a pasted column of words, a short and unfamiliar heading may be the first answer."""
    familiar = is_about_ideology(column) or POSITION.fullmatch(key(column.name)) or column.is_unnamed
    return not familiar and len(column.name.split()) <= 3


def _may_name_another(heading: str) -> bool:
    words = heading_words(heading)
    # In "Left-right: Die Linke", the side that is left over is a party.
    signs = [sign for _, sign in sides_in(words)]
    spare_side = len(set(signs)) == 2 and sum(signs) != 0 and not any(map(str.isdigit, words))
    return bool(other_words(words, *_FILLERS) or spare_side or (_SHORT_NAME.search(heading) and not heading.isupper()))


def evidence(column: Column) -> Evidence:
    topic, leans = is_about_ideology(column), _leans(column)
    # A question may be absent from the first waves, and so from the sample.
    if not (leans or (topic and (not column.sample or _could_answer(column)))):
        return Evidence.NONE
    name, words = key(column.name), heading_words(column.wording)
    oneself = known.ONESELF.search(words)
    if known.SOMEONE_ELSE.search(words):
        return Evidence.UNCLEAR if oneself and topic else Evidence.SOMEONE_ELSE
    if name in SELF_PLACEMENTS and topic:
        return Evidence.ONESELF
    if oneself and (topic or len(leans) > 2):
        return Evidence.ONESELF
    named = _OPAQUE_NAME.fullmatch(name) or POSITION.fullmatch(name) or column.label
    if _may_name_another(column.label if named else column.wording):
        return Evidence.UNCLEAR
    if _USUAL_NAME.fullmatch(name) or known.RESPONDENT.search(words):
        return Evidence.ONESELF
    if topic:
        return Evidence.POSSESSIVE if known.OWN.search(words) else Evidence.TOPIC
    # "Liberal" and "Conservative" are parties too.
    parties = set(map(abs, leans)) == {PLAINLY} and not column.meanings and not column.is_unnamed
    return Evidence.UNCLEAR if parties else Evidence.TOPIC


def _could_answer(column: Column) -> bool:
    short = all(len(cell.split()) <= 8 for cell in column.sample)
    return (short and 0 < len(column.sample) <= _MOST_DISTINCT) or bool(numbers(column))


def _span(column: Column) -> float | None:
    values = [value for value in numbers(column) if value >= 0 and not is_usual_code(value)]
    return max(values) - min(values) if values else None


def _rivals(chosen: Column, others: Sequence[Column]) -> list[Column]:
    """Columns that say nothing of their topic, and might be the same scale asked about the respondent."""
    span = _span(chosen)

    def is_rival(column: Column) -> bool:
        words, own_span = heading_words(column.wording), _span(column)
        silent = _OPAQUE_NAME.fullmatch(key(column.name)) and not column.label and not column.meanings
        personal = known.ONESELF.search(words) or known.OWN.search(words) or not other_words(words, *_FILLERS)
        alike = own_span is not None and (4 <= own_span <= 10 if span is None else abs(own_span - span) <= 2)
        return alike and bool(silent or personal)

    return [column for column in others if column is not chosen and is_rival(column)]


def _ask(columns: Sequence[Column], doubt: str = "") -> SurveyQuestion:
    names = [column.name for column in dict.fromkeys(columns)]
    question = f"{doubt} Which column holds the left–right answers?".lstrip()
    return SurveyQuestion("column", question, f"Set --column to one of {listed(names)}.", names)


def _doubt(column: Column) -> str:
    return f"{show(column.label or column.name)} may not be where people place themselves."


def choose(columns: Sequence[Column], plausible: Sequence[Column], notes: list[str]) -> tuple[Column, str]:
    """The column and the basis of the choice. `plausible` are those that have no other evident role."""
    found = {column: grade for column in columns if (grade := evidence(column))}
    ranked = sorted(found, key=lambda column: -found[column])
    likely = [column for column in plausible if _could_answer(column)]
    if not ranked:
        if not likely:
            raise SurveyError("file", "The file does not look like a survey: no column holds numbers or a few answers.")
        if len(plausible) > 1:
            raise _ask(likely)
        only = likely[0]
        if len(columns) == 1 or only.is_unnamed or POSITION.fullmatch(key(only.name)):
            return only, "answers"
        notes.append(f"{show(only.name)} was assumed to hold the left–right answers, as no other column can.")
        return only, "assumed"

    best, grade = ranked[0], found[ranked[0]]
    runner_up = found[ranked[1]] if len(ranked) > 1 else Evidence.NONE
    if runner_up == grade and grade > Evidence.SOMEONE_ELSE:
        raise _ask([column for column in ranked if found[column] == grade] + ranked)
    # A phrase that names nobody, beside one that names a party, is about the respondent. A terse name says less.
    spelt_out = grade >= Evidence.TOPIC and len(heading_words(best.wording).split()) > 2
    settled = grade == Evidence.ONESELF or (spelt_out and runner_up <= Evidence.SOMEONE_ELSE)
    if not settled and any(map(is_about_ideology, ranked[1:])):
        raise _ask(ranked + _rivals(best, likely))
    if grade == Evidence.SOMEONE_ELSE and len(columns) > 1:
        raise _ask([*_rivals(best, likely), *(each for each in likely if each not in found), *ranked], _doubt(best))
    if grade <= Evidence.UNCLEAR:
        if rivals := _rivals(best, [each for each in likely if each not in found]):
            raise _ask([*ranked, *rivals], _doubt(best))
        if len(columns) > 1 or grade == Evidence.SOMEONE_ELSE:
            notes.append(f"{show(best.label or best.name)} was assumed to be where people place themselves.")
            return best, "assumed"
    if key(best.name) in SELF_PLACEMENTS:
        return best, "name"
    return best, "heading" if is_about_ideology(best) else "labels"
