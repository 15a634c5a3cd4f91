"""Statistical packages store a date as a count since some day. Only the column's format says so."""

import contextlib
import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

from .output import MISSING, as_text

Speller = Callable[[Any], str]

DAY = 86_400
UNIX_EPOCH = datetime(1970, 1, 1)
_STATA_AND_SAS_EPOCH, _SPSS_EPOCH = datetime(1960, 1, 1), datetime(1582, 10, 14)
_PERIODS = {"w": (52, "{}-W{:02}"), "m": (12, "{}-{:02}"), "q": (4, "{} Q{}"), "h": (2, "{} H{}")}
_SPSS_DATE = re.compile(r"[AEJS]?DATE|QYR|MOYR|WKYR|YMDHMS")
_SAS_MOMENT = re.compile(r"DATETIME|DATEAMPM|DT[A-Z]|[BE]8601D[NTXZ]|IS8601D[NTZ]|NLDATM|MDYAMPM|EURDFDT")
_SAS_DAY = re.compile(r"DATE|YY|MMYY|MMDDYY|DDMMYY|MONYY|YEAR|JULIAN|WORDDAT|WEEKDAT|([BE]|IS)8601DA|NLDATE|EURDF")


def since(epoch: datetime, unit_seconds: float, count: Any) -> str:
    """An impossible date is a missing one, and no reason to refuse the file."""
    try:
        return str(epoch + timedelta(seconds=round(count * unit_seconds))).removesuffix(" 00:00:00")
    except (OverflowError, ValueError, TypeError):
        return MISSING


def zone_speller(name: str) -> Speller:
    """For seconds since 1970, as a clock in the named time zone shows them. An unknown zone is taken for UTC."""
    zone: tzinfo = UTC
    with contextlib.suppress(KeyError, ValueError, OSError):
        zone = ZoneInfo(name)

    def spell(seconds: Any) -> str:
        try:
            offset = datetime.fromtimestamp(seconds, zone).utcoffset() or timedelta()
        except (OverflowError, ValueError, TypeError, OSError):
            offset = timedelta()
        return since(UNIX_EPOCH + offset, 1, seconds)

    return spell


def _period(epoch: datetime, per_year: int, form: str, count: Any) -> str:
    try:
        years, period = divmod(int(count), per_year)
    except (OverflowError, ValueError, TypeError):
        return MISSING
    return form.format(epoch.year + years, period + 1)


def pandas_speller(frequency: str) -> Speller:
    """For a column of pandas's periods, whose frequency is such as "M" or "Q-DEC"."""
    unit = frequency[:1].lower()
    if unit in ("m", "q"):
        return partial(_period, UNIX_EPOCH, *_PERIODS[unit])
    if unit in ("y", "a"):
        return partial(_period, UNIX_EPOCH, 1, "{}")
    # Its week 1 ends on the first Sunday of 1970.
    return partial(since, datetime(1969, 12, 22), 7 * DAY) if unit == "w" else partial(since, UNIX_EPOCH, DAY)


def speller(kind: str, column_format: str) -> Speller:
    """What writes out the values of a column with this format."""
    if kind == "Stata" and (unit := re.match(r"%-?(?:t([cCdwmqh])|d)", column_format)):
        if unit[1] in _PERIODS:
            return partial(_period, _STATA_AND_SAS_EPOCH, *_PERIODS[unit[1]])
        return partial(since, _STATA_AND_SAS_EPOCH, 0.001 if unit[1] in ("c", "C") else DAY)
    if kind.startswith("SPSS") and _SPSS_DATE.match(column_format):
        return partial(since, _SPSS_EPOCH, 1)
    if kind.startswith("SAS") and _SAS_MOMENT.match(column_format.upper()):
        return partial(since, _STATA_AND_SAS_EPOCH, 1)
    if kind.startswith("SAS") and _SAS_DAY.match(column_format.upper()):
        return partial(since, _STATA_AND_SAS_EPOCH, DAY)
    return as_text
