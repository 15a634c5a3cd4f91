"""The times of waves."""

import pandas
import pytest
from surveys.writers import as_pandas, as_statistical, read, warns

from cvdash import read_survey


def waves(labels, name="wave"):
    """Each wave's mean is its place among the labels, which are written in reverse."""
    survey = read({name: labels[::-1], "lrscale": range(len(labels))[::-1]}, scale="0:10", count="none")
    assert [wave.mean for wave in survey.waves] == list(range(len(survey.waves)))
    return survey


@pytest.mark.parametrize(
    "labels",
    [
        "201910|202004|202101",
        "20191001|20200401|20210101",
        "2019.10|2020.04|2021.01",
        "2019.75|2020.25|2021",
        "10/2019|4/2020|1/2021",
        "2019m10|2020m4|2021m1",
        "2019q4|2020Q2|2021-Q1",
        "Q4 2019|2nd quarter 2020|Q1 21",
        "4T2019|2T2020|1T2021",
        "October 2019|April 2020|January 2021",
        "Oct-19|Apr-20|Jan-21",
        "octubre de 2019|abril de 2020|enero de 2021",
        "Okt. 2019|avril 2020|gennaio 2021",
        "październik 2019|huhtikuu 2020|Jänner 2021",
        "01oct2019|1 April 2020|January 1, 2021",
        "01.10.2019|02.04.2020|01.01.21",
        "10/1/2019|4/1/2020|1/1/2021",
        "09/30/19|04/02/20|01/01/21",
        "Wave 1 (Oct 2019)|Wave 2 (Apr 2020)|Wave 3 (Jan 2021)",
        "2019-10-01 09:30:00|2020-04-01T10:00:00Z|2021/1/1",
    ],
)
def test_dates_however_they_are_written(labels):
    survey = waves(labels.split("|"))
    assert [wave.time for wave in survey.waves] == pytest.approx([2019.75, 2020.25, 2021], abs=0.01)
    assert len(survey.warnings) == 1


@pytest.mark.parametrize(
    ("name", "labels", "times", "warning"),
    [
        ("year", "96|00|04", [1996, 2000, 2004], "taken for years"),
        ("year", "98|99|0|1", [1998, 1999, 2000, 2001], "taken for years"),
        ("wave", "92|8|12", [1992, 2008, 2012], "taken for years"),
        ("wave", "03/04/2020|02/05/2020", [2020.25, 2020.33], "day first"),
        ("wave", "43739|43922", [2019.75, 2020.25], "spreadsheet"),
        ("wave", "20194|20202", [2019.75, 2020.25], "quarter"),
        ("wave", "102019|42020", [2019.75, 2020.25], "a month and a year"),
        ("wave", "1910|2004", [2019.75, 2020.25], "a year and a month"),
        ("wave", "2019.1|2020.04", [2019.75, 2020.25], "left"),
        ("year", "1,996|2.004", [1996, 2004], "left"),
        ("year", "1|2|3", [1, 2, 3], "year of study"),
        ("wave", "March|October", [None, None], "order was assumed"),
        ("wave", "pre|post", [None, None], "order was assumed"),
        ("wave", "2007-08|2009-10|2011-12", [2007, 2009, 2011], "left"),
        ("wave", "Spring 2020|Autumn 2020", [2020.25, 2020.75], "left"),
        ("wave", "1|2|99", [1, 2], "dropped"),
        ("year", "2004|2008|9999", [2004, 2008], "dropped"),
    ],
)
def test_what_is_assumed_about_times_is_said(name, labels, times, warning):
    survey = waves(labels.split("|"), name)
    assert [wave.time for wave in survey.waves] == pytest.approx(times, abs=0.01)
    assert warns(survey, warning)


@pytest.mark.parametrize(
    ("kind", "form", "stored"),
    [
        ("dta", "%tm", [717, 723]),
        ("dta", "%tq", [239, 241]),
        ("dta", "%tw", [3107, 3133]),
        ("dta", "%tdMon_CCYY", [21823, 22006]),
        ("dta", "%tcDDmonCCYY", [21823 * 864e5, 22006 * 864e5]),
        ("sav", "QYR8", [13789267200, 13805078400]),
        ("xport", "MONYY7.", [21823, 22006]),
    ],
)
def test_stored_dates(kind, form, stored):
    """One date, in a column that is not used, is impossible."""
    columns = {"wave": stored[::-1] * 2, "lrscale": [10, 0, 10, 0], "seen": [1e15, 1, 2, 3]}
    survey = read_survey(as_statistical(kind, columns, variable_format={"wave": form, "seen": form}))
    assert [wave.time for wave in survey.waves] == pytest.approx([2019.75, 2020.25], abs=0.01)
    assert [wave.mean for wave in survey.waves] == [0, 10]


def test_the_periods_of_pandas():
    columns = {"wave": pandas.PeriodIndex(["2020-04", "2019-10"], freq="M"), "lrscale": [10, 0]}
    assert [wave.time for wave in read_survey(as_pandas("parquet", columns)).waves] == [2019.75, 2020.25]
