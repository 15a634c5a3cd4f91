"""Writes invented surveys, as dictionaries of columns, in every format."""

import csv
import io
import random
import tempfile
import zipfile
from pathlib import Path

import pandas
import pyreadstat
import pytest

from cvdash import SurveyQuestion, read_survey

PEOPLE = 220


def spread(values, size=PEOPLE):
    """Each of the values about equally often, in an order that is mixed but always the same."""
    values = list(values)
    column = [values[place % len(values)] for place in range(size)]
    random.Random(repr(values)).shuffle(column)
    return column


def fractions(low, high, size=PEOPLE):
    chance = random.Random(low + high)
    return [round(chance.uniform(low, high), 3) for _ in range(size)]


def as_csv(columns, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([list(columns), *zip(*columns.values(), strict=True)])
    return text.getvalue().encode()


def as_statistical(kind, columns, **options):
    """`kind` is dta, sav, por or xport."""
    with tempfile.TemporaryDirectory() as folder:
        getattr(pyreadstat, f"write_{kind}")(pandas.DataFrame(columns), Path(folder) / "poll", **options)
        return (Path(folder) / "poll").read_bytes()


def as_r(kind, value, **options):
    """`kind` is rds or rda."""
    import rdata

    with tempfile.TemporaryDirectory() as folder:
        getattr(rdata, f"write_{kind}")(Path(folder) / "poll", value, **options)
        return (Path(folder) / "poll").read_bytes()


def as_pandas(kind, columns, **options):
    """`kind` is csv, excel, parquet or feather."""
    file = io.BytesIO()
    getattr(pandas.DataFrame(columns), f"to_{kind}")(file, **options)
    return file.getvalue()


def as_zip(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return file.getvalue()


def read(columns, **corrections):
    return read_survey(as_csv(columns), **corrections)


def question(data, **corrections):
    with pytest.raises(SurveyQuestion) as asked:
        read_survey(as_csv(data) if isinstance(data, dict) else data, **corrections)
    assert f"--{asked.value.field}" in asked.value.message
    assert "\n" not in asked.value.message
    return asked.value


def warns(survey, words):
    return any(words in warning for warning in survey.warnings)
