"""Writes invented surveys, as dictionaries of columns, in every format."""

import csv
import ctypes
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


def as_sas7bdat(columns, labels):
    """For numbers only. pyreadstat carries ReadStat's writer of this format, but gives it no Python function."""
    library = ctypes.CDLL(pyreadstat._readstat_writer.__file__)
    pointer, file, rows = ctypes.c_void_p, io.BytesIO(), list(zip(*columns.values(), strict=True))
    library.readstat_writer_init.restype = library.readstat_add_variable.restype = pointer
    write = ctypes.CFUNCTYPE(ctypes.c_ssize_t, pointer, ctypes.c_size_t, pointer)(
        lambda start, size, _: file.write(ctypes.string_at(start, size))
    )
    writer, double = pointer(library.readstat_writer_init()), 5
    library.readstat_set_data_writer(writer, write)
    variables = [pointer(library.readstat_add_variable(writer, name.encode(), double, 8)) for name in columns]
    for variable, label in zip(variables, labels, strict=True):
        library.readstat_variable_set_label(variable, label.encode())
    assert library.readstat_begin_writing_sas7bdat(writer, None, ctypes.c_long(len(rows))) == 0
    for row in rows:
        library.readstat_begin_row(writer)
        for variable, value in zip(variables, row, strict=True):
            library.readstat_insert_double_value(writer, variable, ctypes.c_double(value))
        library.readstat_end_row(writer)
    library.readstat_end_writing(writer)
    library.readstat_writer_free(writer)
    return file.getvalue()


def as_r(kind, value, **options):
    """`kind` is rds or rda."""
    import rdata

    with tempfile.TemporaryDirectory() as folder:
        getattr(rdata, f"write_{kind}")(Path(folder) / "poll", value, **options)
        return (Path(folder) / "poll").read_bytes()


def as_pandas(kind, columns, **options):
    """`kind` is csv, excel, stata, parquet or feather."""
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
