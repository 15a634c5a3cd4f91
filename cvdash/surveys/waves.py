"""Names the waves, and puts them in order of time."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import partial

from cvdash.scenario.errors import show
from cvdash.surveys import dates
from cvdash.surveys.errors import SurveyError, listed
from cvdash.surveys.language import heading_vocabulary as known
from cvdash.surveys.language.spelling import any_of, heading_words, key, plain
from cvdash.surveys.language.words import is_non_answer
from cvdash.surveys.layout.sheet import Column
from cvdash.surveys.numerals import number, written
from cvdash.surveys.options import MOST_WAVES, NONE
from cvdash.surveys.scale.ends import is_usual_code

Rule = Callable[[str], float | None]

_LONGEST_LABEL = 60
_EARLIEST_YEAR, _LATEST_YEAR = 1800, 2200
_SPREADSHEET_DAYS = range(25_569, 55_000)
"""From 1970 to 2050, counted from the end of 1899."""
_MONTH = r"(0[1-9]|1[0-2])"
_YEAR_DOT_MONTH = re.compile(rf"\d{{4}}\.{_MONTH}")
_YEAR_IN_THOUSANDS = re.compile(r"^(1(?=.9)|2(?=.0))[.,](\d{3})$")
# Dates packed into one number, how to spell them out, and what they then are.
_PACKED_DATES = (
    (re.compile(r"(19[3-9]\d|20[0-3]\d)([1-4])"), r"\1 q\2", "a year and a quarter"),
    (re.compile(r"([1-9]|1[0-2])(19[3-9]\d|20[0-3]\d)"), r"\1/\2", "a month and a year"),
    (re.compile(rf"([0-2]\d){_MONTH}"), r"\2/\1", "a year and a month"),
)
_BEFORE = any_of("before pre baseline antes avant vorher prima voor före")
_AFTER = any_of("after post follow_?up después depois après nachher dopo efter")


def _labels(cells: Sequence[str]) -> list[str | None]:
    """As numbers, 2019.10 and 2019.1 would be one wave."""
    cells = [_YEAR_IN_THOUSANDS.sub(r"\1\2", cell) for cell in cells]
    filled = [cell for cell in cells if not is_non_answer(cell)]
    if any(re.fullmatch(r"\d{4}\.0[1-9]", cell) for cell in filled):
        # Stored as a number, October has lost its 0.
        cells, filled = ([re.sub(r"^(\d{4})\.1$", r"\1.10", cell) for cell in each] for each in (cells, filled))
    months = all(re.fullmatch(r"(\d{4}\.(0[1-9]|1[0-2])|(0[1-9]|1[0-2])\.\d{4})", cell) for cell in filled)

    def label(cell: str) -> str | None:
        if not months and not re.fullmatch(r"0\d|'\d\d", cell) and (value := number(cell)) is not None:
            return written(value)
        return None if is_non_answer(cell) else " ".join(cell.split()).removesuffix(" 00:00:00")[:_LONGEST_LABEL]

    padded = {number(cell): cell for cell in filled if re.fullmatch(r"0\d", cell)}
    return [padded.get(number(cell)) or label(cell) for cell in cells]


def _has_short_years(column: Column, labels: Sequence[str]) -> bool:
    values = [value for label in labels if (value := number(label)) is not None and value in range(100)]
    if not values or len(values) < len(labels):
        return False
    early, late = sorted(each for each in values if each < 40), [each for each in values if each >= 40]
    counted = early[:2] == [1, 2] or (early == [1] and not late)
    if known.YEAR.search(heading_words(column.wording)):
        return not counted or bool(late)
    return all(label.startswith("'") for label in labels) or bool(early and late and not counted)


def _codes(column: Column, labels: Sequence[str]) -> set[str]:
    """Such as 9999 among years, or 99 among waves 1, 2 and 3."""
    values = {label: value for label in labels if (value := number(label)) is not None}
    codes = {label for label, value in values.items() if is_non_answer(column.meanings.get(label, "x"))}
    if _has_short_years(column, labels):
        return codes
    rest = [value for value in values.values() if value > 0 and not is_usual_code(value)]
    if rest and min(rest) > _EARLIEST_YEAR:
        return codes | {label for label, value in values.items() if value not in rest}
    if rest and max(rest) < 40:
        return codes | {label for label, value in values.items() if is_usual_code(value)}
    return codes


def _plain_number(label: str) -> float | None:
    """A year or a wave's number. Larger numbers count days, seconds or studies."""
    value = number(label)
    return value if value is not None and abs(value) < _LATEST_YEAR else None


def _only_number(label: str) -> float | None:
    found = re.findall(r"\d+", label)
    return _plain_number(found[0]) if len(found) == 1 else None


def _date_rules(texts: Sequence[str]) -> Iterator[tuple[Rule, str | None]]:
    """For dates, which can only be read by looking at all of them."""
    for form, spelling, what in _PACKED_DATES:
        if all(form.fullmatch(text) for text in texts) and not all(map(_is_calendar_year, texts)):
            yield partial(_respelt, form, spelling), f"Waves such as {texts[0]} were taken for {what}."
    spans = [re.fullmatch(r"\d\d(\d\d)[-/](\d\d)", text) for text in texts]
    if all(span and (int(span[2]) - int(span[1])) % 100 == 1 for span in spans):
        yield dates.year_in, None
    if any(re.fullmatch(r"\d{4}\.\d+", text) and not _YEAR_DOT_MONTH.fullmatch(text) for text in texts):
        yield _plain_number, None
    day_first = dates.is_day_first(texts)
    doubt = f"Dates such as {show(texts[0])} were read with the day first. To be sure, write them as 2020-03-15."
    yield partial(dates.time_in, day_first=day_first is not False), doubt if day_first is None else None
    yield dates.season_in, None


def _rules(column: Column, labels: Sequence[str]) -> Iterator[tuple[Rule, str | None]]:
    """Ways to find a label's time, best first, each with what it assumes."""
    meant = {label: column.meanings.get(label, "") for label in labels}
    for rule, assumption in _date_rules(list(meant.values())):
        yield {label: rule(text) for label, text in meant.items()}.get, assumption
    yield from _date_rules(labels)
    if key(column.name) == "essround":
        # The European Social Survey has had a round about every second year since 2002.
        yield (lambda label: (value := _plain_number(label)) and 2000 + 2 * value), None
    if _has_short_years(column, labels):
        years = {label: float(dates.full_year(int(number(label) or 0))) for label in labels}
        yield years.get, f"The waves {listed(labels)} were taken for years, from {min(years.values()):g}."
    yield _plain_number, None
    yield _only_number, None
    if all(number(label) in _SPREADSHEET_DAYS for label in labels):
        yield _spreadsheet_day, f"Waves such as {labels[0]} were taken for a spreadsheet's dates."


def _is_calendar_year(text: str) -> bool:
    return text.isdecimal() and dates.FIRST_POLLS <= int(text) <= date.today().year + 1


def _respelt(form: re.Pattern[str], spelling: str, text: str) -> float | None:
    return dates.time_in(form.sub(spelling, text))


def _spreadsheet_day(label: str) -> float | None:
    return dates.time_in(str(date(1899, 12, 30) + timedelta(int(label)))) if label.isdecimal() else None


def _rough_order(label: str) -> tuple[float, ...]:
    """For labels that give no time: by year, then by month or by the numbers in them."""
    words = plain(label)
    stage = bool(_AFTER.search(words)) - bool(_BEFORE.search(words))
    figures = map(float, re.findall(r"\d+", label))
    return dates.time_in(label) or 0, stage, dates.month_in(label) or 0, *figures


def _in_order(column: Column, labels: list[str], notes: list[str]) -> list[tuple[str, float | None]]:
    """A rule counts only if it tells every wave apart."""
    for rule, assumption in _rules(column, labels) if labels else ():
        times = [time for label in labels if (time := rule(label)) is not None]
        if len(set(times)) == len(labels):
            notes += [assumption] if assumption else []
            return sorted(zip(labels, times, strict=True), key=lambda wave: wave[1] or 0)
    ordered = sorted(labels, key=_rough_order)
    if len(ordered) > 1:
        notes.append(f"The waves' names give no times, so their order was assumed: {listed(ordered)}.")
    return [(label, None) for label in ordered]


def arrange(column: Column, cells: Sequence[str], notes: list[str]) -> tuple[list[tuple[str, float | None]], list[int]]:
    """Each wave's label and time, and for each distinct cell its wave, or −1."""
    spellings: dict[str, str] = {}
    too_many = len(cells) > 10 * MOST_WAVES
    of_cell = [] if too_many else [label and spellings.setdefault(label.casefold(), label) for label in _labels(cells)]
    if too_many or len(spellings) > MOST_WAVES:
        raise SurveyError(
            "wave", f"{show(column.name)} has over {MOST_WAVES} waves. Set --wave to another column, or to {NONE}."
        )
    codes = _codes(column, list(spellings.values()))
    waves = _in_order(column, [label for label in spellings.values() if label not in codes], notes)
    places: dict[str | None, int] = {label: place for place, (label, _) in enumerate(waves)}
    return waves, [places.get(label, -1) for label in of_cell]
