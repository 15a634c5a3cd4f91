"""Text files as people save them, and tables of counts."""

import io

import pytest

from cvdash import read_survey
from cvdash.surveys import SurveyQuestion

PLAIN = "año,ideología,weight\n2004,1,0.5\n2004,7,1.5\n2014,4,2\n2014,99,1\n"
QUALTRICS = (
    'StartDate,Q1,Q2\nStart Date,Age,"Are you liberal\nor conservative?"\n'
    '"{""ImportId"":""a""}","{""ImportId"":""b""}","{""ImportId"":""c""}"\nx,31,1\ny,45,7\nz,45,7\n'
)


@pytest.mark.parametrize(
    "data",
    [
        *(PLAIN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(PLAIN.replace(",", separator).encode() for separator in (";", "\t", "|", " ", " , ")),
        *(PLAIN.replace("\n", ending).encode() for ending in ("\r\n", "\r", "\n\n", "\n,,\n", ",\n")),
        PLAIN.replace(",", ";").replace(".", ",").encode(),
        ("sep=;\n" + PLAIN.replace(",", ";")).encode(),
        ("Our survey, second draft\n\n" + PLAIN).encode(),
        ("Our survey,,\nSaved,2024-05-01,\n,,\n" + PLAIN).encode(),
        (PLAIN + PLAIN.splitlines()[0]).encode(),
        (PLAIN + "Total,111,5\n").encode(),
        "año;ideología;weight\n2004;1;500\n2004;7;1.500\n2014;4;2.000".encode(),
        'año,ideología,weight\n2004,1,500.0\n2004,7,"1,500"\n2014,4,"2,000.5"'.encode(),
        "año;ideología;weight\n2004;1;1\n2004;7;3,000\n2014;4;1,234".encode(),
        io.StringIO(PLAIN),
        io.BytesIO(PLAIN.encode()),
    ],
)
def test_one_survey_saved_in_many_ways(data):
    survey = read_survey(data)
    assert (survey.column, survey.weight, survey.wave, survey.valid) == ("ideología", "weight", "año", 3)
    assert [wave.mean for wave in survey.waves] == [5.5, 4]


def test_a_cyrillic_code_page():
    text = "Политические взгляды,Город\n" + "1,Москва\n7,Нижний Новгород\n4,Владивосток\n" * 9
    assert read_survey(text.encode("cp1251"), column="Политические взгляды").mean == 4


def test_qualtrics_headers():
    survey = read_survey(QUALTRICS.encode())
    assert (survey.column, survey.rows, survey.mean) == ("Q2", 3, 5)
    assert survey.columns[2] == {"name": "Q2", "label": "Are you liberal or conservative?", "samples": ["7", "1"]}


def test_six_hundred_columns():
    rows = [[*(f"v{index}" for index in range(599)), "polviews"], *(["3"] * 599 + [answer] for answer in "1277")]
    assert read_survey("\n".join(map(",".join, rows)).encode()).mean == 17 / 4


def test_a_shifted_row_is_not_read():
    survey = read_survey(b"town,ideology\nAyr,1\nLeeds,7\nFlat 2,3,7\n")
    assert (survey.mean, survey.dropped) == (4, {"more cells than the header": 1})


@pytest.mark.parametrize(
    "text",
    [
        "year,answer,count\n2004,1,1\n2004,2,2\n2004,3,1\n2014,1,5\n2014,2,0\n2014,3,5",
        "year;answer;percent\n2004;1;25,0 %\n2004;2;50%\n2004;3;25%\n2014;3;50%\n2014;1;50%",
        'year,answer,n\n2004,Left,600\n2004,Centre,"1,200"\n2004,Right,600\n2014,Left,7\n2014,Right,7\n2014,Total,14',
        "position,2004,2014\n1,10,3\n2,20,0\n3,10,3",
        ",2014,2004,Total\nConservative,.5,.25,1\nModerate,0,.5,1\nLiberal,.5,.25,1\nTotal,1,1,2",
        "year,1,2,3\n2004,1,2,1\n2014,4,0,4",
        "Views by year\nYear,Liberal,Moderate,Conservative,Don't know\n2004,20%,40%,20%,20%\n2014,45%,0%,45%,10%",
    ],
)
def test_tables_long_and_wide(text):
    survey = read_survey(text.encode())
    assert {wave.label: wave.weights for wave in survey.waves} == {"2004": [0.25, 0.5, 0.25], "2014": [0.5, 0, 0.5]}
    again = read_survey(text.encode(), column=survey.column, wave=survey.wave, count=survey.count, weight="none")
    assert again.waves == survey.waves


def test_a_show_of_hands_without_a_header():
    survey = read_survey(b"Liberal\t3\nModerate\t6\nConservative\t1", count="column 2")
    assert (survey.weights, survey.respondents) == ([0.3, 0.6, 0.1], 10)


@pytest.mark.parametrize("header", ["Liberal,Moderate,Conservative", "1,2,3,4,5"])
def test_one_row_of_counts_under_the_scale(header):
    counts = ",".join(["30"] + ["10"] * header.count(","))
    weights = read_survey(f"{header}\n{counts}".encode()).weights
    assert weights[0] == pytest.approx(3 * weights[-1], abs=1e-5)


def test_numbered_questions_are_no_wide_table():
    with pytest.raises(SurveyQuestion) as asked:
        read_survey(b"id,1,2,3\nAda,4,5,1\nBen,2,2,7")
    assert asked.value.choices == ["1", "2", "3"]
