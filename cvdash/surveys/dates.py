"""Dates as people and programs write them, as years with a fraction."""

import re
from collections.abc import Sequence
from datetime import date

from cvdash.surveys.language.spelling import any_of, folded

_MONTHS = [
    any_of(names)
    for names in (
        "jan janu* janv* janeiro jän* ene enero gen gennaio gener sty stycz* tammi* leden ocak янв*",
        "feb febr* febb* fév févr* fev fevereiro lut luty lutego helmi* únor şubat фев*",
        "mar march mars marzo março märz mär mrz maerz maart mrt marts marzec marca márc* maalis* březen mart мар*",
        "apr april* avr avril abr abril kwi kwie* huhti* duben nisan апр*",
        "may mai mayo maio mag maggio mei maj maja május touko* květen mayıs ма(й|я)",
        "jun june juni* juin junho giu giugno cze czerw* kesäkuu* červen haziran июн*",
        "jul july juli* juil* julho lug luglio lip lipiec lipca heinä* červenec temmuz июл*",
        "aug august* augusz* août ago agosto sie sierp* elokuu* srpen ağustos авг*",
        "sep sept* set setembro settembre szept* wrz wrze* syys* září eylül сен*",
        "oct octo* octu* okt okto* out outubro ott ottobre paź paździer* loka* říjen ekim окт*",
        "nov novem* noviem* lis listopad* marras* kasım ноя*",
        "dec decem* dez dezem* dic dicem* diciem* des desem* gru grud* joulu* prosinec aralık дек*",
    )
]
_SEASONS = {
    1: any_of("winter invierno inverno hiver vinter talvi zima"),
    4: any_of("spring primavera printemps frühling frühjahr lente voorjaar vår våren forår kevät wiosna"),
    7: any_of("summer verano verão été estate sommer zomer sommar kesä lato"),
    10: any_of("autumn fall otoño outono automne autunno herbst herfst najaar höst hösten efterår syksy jesień"),
}
_PERIODS_A_YEAR = {
    4: any_of("q t k kv kw qtr quarter quartal trim* kwart* kvartal"),
    2: any_of("h s hj half sem semest* halbjahr"),
    12: any_of("m"),
    52: any_of("w wk week"),
}
_YEAR = r"(?:1[89]|2[01])\d\d"
_ANY_YEAR = re.compile(rf"(?<!\d){_YEAR}(?!\d)")
_YEAR_FIRST = re.compile(rf"({_YEAR})(?:[-/._ 年] ?(\d\d?)(?:[-/._月] ?(\d\d?))?(?!\d)|(\d\d)(\d\d)?$)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(?:(\d\d?)\2 ?)?(\d{4}|\d\d)(?![\d/.-])")
_DAYS_A_YEAR = 366
FIRST_POLLS = 1935
"""No survey is from an earlier year."""


def full_year(year: int) -> int:
    """Of two digits, the latest such year that has begun."""
    now = date.today().year
    return year if year >= 100 else now - (now - year) % 100


def _time(year: int, month: int, day: int | None = None) -> float | None:
    try:
        when = date(full_year(year), month, 1 if day is None else day)
    except (ValueError, OverflowError):
        return None
    return when.year + ((month - 1) / 12 if day is None else (when.timetuple().tm_yday - 1) / _DAYS_A_YEAR)


def month_in(label: str) -> int | None:
    words = " ".join(re.findall(r"[^\W\d_]+", folded(label)))
    found = [(match.start(), month) for month, names in enumerate(_MONTHS, 1) if (match := names.search(words))]
    return min(found)[1] if found else None


def _by_month_name(text: str) -> float | None:
    figures = re.findall(r"\d+", re.sub(r"\d\d?:\d\d(:\d\d)?|\b(wave|round|w) ?\d\d?\b", "", text))
    years = [each for each in figures if re.fullmatch(_YEAR, each)] or [each for each in figures[-1:] if len(each) == 2]
    if not years or (month := month_in(text)) is None:
        return None
    figures.remove(years[0])
    days = [int(each) for each in figures if len(each) <= 2]
    return _time(int(years[0]), month, days[0] if days else None) or _time(int(years[0]), month)


def _by_period(text: str, *, weeks: bool) -> float | None:
    """As in 2019q3, "Q3 2019", 3T19 and 2019m7."""
    parts = re.findall(r"\d+|[^\W\d_]+", re.sub(r"(?<=\d)(st|nd|rd|th|er|e|o)\b|\b(of|de)\b", "", text))
    figures = sorted((part for part in parts if part.isdecimal()), key=len)
    units = [part for part in parts if not part.isdecimal()]
    if len(figures) != 2 or len(units) != 1 or not re.fullmatch(rf"{_YEAR}|\d\d", figures[1]):
        return None
    for count, names in _PERIODS_A_YEAR.items():
        if names.fullmatch(units[0]) and 1 <= int(figures[0]) <= count + (count == 52) and (weeks or count != 52):
            return full_year(int(figures[1])) + (int(figures[0]) - 1) / count
    return None


def year_in(label: str) -> float | None:
    """The first year of four digits that a label holds."""
    year = _ANY_YEAR.search(label)
    return float(year[0]) if year else None


def time_in(label: str, *, day_first: bool = True) -> float | None:
    """The start of the day, month, quarter or year that a label names."""
    text = folded(label[:100]).strip()
    if parts := _YEAR_FIRST.match(text):
        month, day = parts[2] or parts[4], parts[3] or parts[5]
        if time := _time(int(parts[1]), int(month), int(day) if day else None):
            return time
    if parts := _YEAR_LAST.match(text):
        first, second, year = int(parts[1]), parts[3], int(parts[4])
        if second:
            return _time(year, int(second), first) if day_first else _time(year, first, int(second))
        if len(parts[4]) == 4 or parts[2] == "/":
            return _time(year, first) or year_in(text)
    # W2 is more often a wave than a week, unless it is written as ISO 8601 has it.
    weeks = bool(re.fullmatch(r"\d{4}-?w\d\d|.*week.*", text))
    return _by_month_name(text) or _by_period(text, weeks=weeks) or year_in(text)


def season_in(label: str) -> float | None:
    """The year, and roughly where a named season lies in it."""
    words = " ".join(re.findall(r"[^\W\d_]+", folded(label)))
    month = next((month for month, names in _SEASONS.items() if names.search(words)), None)
    year = year_in(label) or next((full_year(int(each)) for each in re.findall(r"(?<!\d)\d\d(?!\d)", label)), None)
    return _time(int(year), month) if year and month else None


def is_day_first(labels: Sequence[str]) -> bool | None:
    """Whether 03/04/2020 is in April, by the other dates beside it. None where they do not tell, and it matters."""
    dates = [parts for label in labels if (parts := _YEAR_LAST.match(label)) and parts[3]]
    firsts, seconds = ({int(parts[place]) for parts in dates} for place in (1, 3))
    if all(int(parts[1]) == int(parts[3]) for parts in dates) or max(firsts) > 12:
        return True
    if max(seconds) > 12:
        return False
    # Waves that are named by their month fall on its first day.
    if len(dates) > 1 and {1} in (firsts, seconds):
        return firsts == {1}
    return True if all(parts[2] == "." for parts in dates) else None
