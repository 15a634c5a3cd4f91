"""Workbooks, Stata and SPSS files, the limits, and files that are no survey."""

import io
import random
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas
import pyreadstat
import pytest

from cvdash import SurveyError, read_survey
from cvdash.surveys import Limits, SurveyQuestion

ANSWERS = [["year", "polviews"], [2004, 1], [2004, "7"], [], [2014, 7.0]]
LABELS = {1: "1. Very conservative", 2: "2", 3: "Moderate", 5: "5. Very liberal", 8: "8. Don't know"}


def workbook(far_cell=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if far_cell:
            sheet[far_cell] = 1
    book.save(file)
    return file.getvalue()


def archive(name, contents):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr(name, contents)
    return file.getvalue()


def refusal(data, **limits):
    with pytest.raises(SurveyError) as error:
        read_survey(data, limits=Limits(**limits))
    assert error.value.field == "file"
    return error.value.message


def test_a_workbook_with_notes_and_a_title():
    survey = read_survey(workbook(Notes=[["About"], ["Collected in class"]], Data=[["Our survey"], [], *ANSWERS]))
    assert (survey.sheet, survey.rows, survey.mean, len(survey.waves)) == ("Data", 3, 5, 2)


@pytest.mark.parametrize("kind", ["xls", "xlsb", "ods"])
def test_other_kinds_of_workbook(kind):
    """The same four answers, written once with xlwt, pyxlsbwriter and odfpy."""
    data = (Path(__file__).with_name("workbooks") / f"poll.{kind}").read_bytes()
    survey = read_survey(data)
    assert (survey.sheet, survey.weight, survey.dropped) == ("Poll", "weight", {"non-answer: Don’t know": 1})
    assert [(wave.label, wave.mean) for wave in survey.waves] == [("2004", 5.5), ("2014", 4)]
    assert "damaged" in refusal(data[:1000])


def test_two_sheets_of_answers_are_asked_about():
    data = workbook(Spring=ANSWERS, Autumn=ANSWERS[:3])
    with pytest.raises(SurveyQuestion) as asked:
        read_survey(data)
    assert (asked.value.field, asked.value.choices) == ("sheet", ["Spring", "Autumn"])
    assert read_survey(data, sheet="autumn").mean == 4


@pytest.mark.parametrize(
    ("write", "missing", "options"),
    [
        (pyreadstat.write_dta, "a", {"missing_user_values": {"q7": ["a"]}}),
        (pyreadstat.write_dta, None, {"version": 10}),
        (pyreadstat.write_sav, 6, {"missing_ranges": {"q7": [6]}}),
        (pyreadstat.write_sav, None, {"compress": True}),
    ],
)
def test_value_labels_and_missing_values(tmp_path, write, missing, options):
    frame = pandas.DataFrame({"q6": [2] * 6, "q7": [1, 1, 2, 3, 8, missing], "wt": [1, 1, 1, 2.0, 1, 1]})
    write(frame, tmp_path / "survey", variable_value_labels={"q7": LABELS}, **options)
    survey = read_survey(tmp_path / "survey")
    assert (survey.column, survey.scale, survey.reverse, survey.mean) == ("q7", (1, 5), True, 2)
    assert survey.weights == [0, 0, 0.4, 0.2, 0.4]
    assert survey.dropped == {"non-answer: 8 Don't know": 1, "empty": 1}
    assert "damaged" in refusal((tmp_path / "survey").read_bytes()[:300])


def test_compressed_spss_is_held_to_the_limit(tmp_path):
    pyreadstat.write_sav(pandas.DataFrame({"polviews": [1, 7] * 5000}), tmp_path / "survey", compress=True)
    assert "unpacks to more" in refusal(tmp_path / "survey", unpacked_bytes=10_000)


def test_limits():
    assert "limit of 50 MB" in refusal(b"1\n" * 25_000_001)
    assert "limit of 3 lines" in refusal(b"1\n7\n4\n4\n", lines=3)
    assert "unpacks to more than the limit of 1 MB" in refusal(
        archive("xl/workbook.xml", " " * 2_000_000), unpacked_bytes=1_000_000
    )
    assert "limit of 1,000 cells" in refusal(workbook("Z100", Data=ANSWERS), cells=1000)
    assert "took over" in refusal(workbook(Data=ANSWERS), seconds=0.001)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_a_sheet_of_huge_extent_cannot_take_the_process_down():
    assert "memory" in refusal(workbook("CA1048576", Data=ANSWERS))
    assert "cells" in refusal(workbook("XFD1048576", Data=ANSWERS))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \n,,\n", "empty"),
        (b"polviews,year\n", "nothing under it"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n", "image"),
        (random.Random(1).randbytes(5000), "binary"),
        (b"<!doctype html>\n<p>Sign in", "web page"),
        (b'{"loyalty": 1}', "JSON"),
        (archive("word/document.xml", "text"), "document"),
        (workbook(Data=ANSWERS)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (b'id,polviews\n1,7\n2,"1\n3,4\n', "Line 3"),
        (b"It was a long and quiet evening in the town by the sea.\n" * 5, "not look like a survey"),
        (b"," * 2_000_000, "line of over"),
        ("no such file.csv", "Cannot read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_survey_is_named(data, cause):
    assert cause in refusal(data)


def test_scrambled_text_is_read_or_refused():
    chance, outcomes = random.Random(2), set()
    pieces = [
        *',,,;\t\n\n\n\n" .-%',
        *"1147",
        "99",
        "2004",
        "year",
        "n",
        "weight",
        "ideology",
        "left",
        "right",
        "1e999",
    ]
    for _ in range(1500):
        data = "".join(chance.choices(pieces, k=chance.randrange(1, 25))).encode()
        try:
            survey = read_survey(data, scale=chance.choice([None, "1:7"]))
        except SurveyError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert survey.valid + sum(survey.dropped.values()) == survey.rows
            assert sum(survey.scenario().electorate.weights) == pytest.approx(1, abs=1e-4)
    assert outcomes == {"read", "refused"}


def test_heavy_libraries_wait_until_needed():
    code = "import sys, cvdash; cvdash.read_survey('gss'); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {
        "scipy.optimize",
        "pyreadstat",
        "python_calamine",
        "charset_normalizer",
        "pandas",
        "pyarrow",
        "rdata",
    }
