"""Headers as R and pandas write them, aligned text, pasted numbers and code pages."""

import re
from pathlib import Path

import pytest
from surveys.writers import question, warns

from cvdash import SurveyError, read_survey
from cvdash.cli import main
from cvdash.surveys.table import read_table


@pytest.mark.parametrize(
    "text",
    [
        '"trust" "lrscale"\n"1" 5 0\n"2" 5 10\n"3" 4 2',
        '"trust","lrscale","note"\n"1",5,0,""\n"2",5,10,""\n"3",4,2,""',
        '"trust";"lrscale"\n"Ann";0,5;0\n"Bo";1,5;10\n"Cy";2,5;2',
        '"lrscale"\n"1" 0\n"2" 10\n"3" 2',
        "trust\tlrscale\n7\t5\t0\n12\t5\t10\n40\t4\t2",
        "trust lrscale note\n1 5 0 \n2 5 10 x\n3 4 2 ",
        "id,lrscale,trust\n1,0,5,\n2,10,5,\n3,2,4,",
        '"","lrscale"\n"1",0\n"2",10\n"3",2',
        ",,,lrscale\nnorth,men,a,0\nnorth,women,b,10\nsouth,men,c,2",
        "lrscale,,\n0,5,5\n10,5,4\n2,4,4",
        ",0\n0,0\n1,10\n2,2",
        "Unnamed: 0,x\n0,0\n1,10\n2,2",
        "       region lrscale\n1 North coast       0\n2 South coast      10\n3  West coast       2",
        "age  note       lrscale\n---  ---------  -------\n41   ill            0\n"
        "     not home      10\n35                  2",
        "Our survey, second draft\n\nid  lrscale  size\n 1        0   0,5\n 2       10   1,5\n 3        2   2,5",
        "  Left right scale  age\n                 0   30\n                10   41\n                 2   41",
        "Age in years  Left right  Town\n30  0  Le Havre\n41  10  Ayr\n41  2  Ayr",
        "| age | lrscale |\n|---:|:---|\n| 30 | 0 |\n| 41 | 10 |\n| 41 | 2 |",
    ],
)
def test_headers_and_columns_stay_together(text):
    survey = read_survey(text.encode(), count="none")
    assert (survey.rows, survey.scale, survey.mean) == (3, (0, 10), 4)


def test_spaces_that_leave_the_columns_in_doubt_are_refused():
    with pytest.raises(SurveyError, match="not aligned"):
        read_survey(b"town age lrscale trust\nAyr 30 0 5\nSt Ives 41 10 5\nLeeds 2 4")
    assert warns(read_survey(b"lrscale age\n0 30\n10\n2 41", separator="space", count="none"), "cells are missing")


def test_a_header_that_is_short_for_no_evident_reason_is_refused():
    with pytest.raises(SurveyError, match="every row has more"):
        read_survey(b"age,lrscale\n30,4,5\n30,0,5\n41,9,5")


@pytest.mark.parametrize(
    "text",
    [
        "2,5\n7,5\n2,5\n3,5",
        "2,5\n7\n2,25\n4,25",
        "2,5\nNo sabe, no contesta\n7,5\n2,0\n4,0",
        "Posición\n2,5\n7,5\n2,5\n3,5",
        "Your position, from 0 to 10\n2,5\n7,5\n2,5\n3,5",
        "2,5 7,5 2,5 3,5",
        "2,5; 7,5; 2,5; 3,5",
        "2,5, 7,5, 2, 4",
        "2,5\t7,5\t2,5\t3,5",
    ],
)
def test_pasted_decimal_commas(text):
    survey = read_survey(text.encode(), scale="0:10")
    assert (survey.valid, survey.mean) == (4, 4)


def test_two_numbers_to_a_line():
    assert warns(read_survey(b"2,5\n7,5\n2,5", scale="0:10"), "read as one number")
    assert read_survey(b"2,1\n7,7\n2,7", column="column 2").mean == 5
    for doubtful in (b"34,1\n51,7\n34,4", b"Position, left to right\n2,5\n7,5\n2,5"):
        assert question(doubtful).choices == ["none", ","]
    assert question(b"1,12\n2,30\n3,9").field == "column"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1250", "Poglądy własne"), ("mac_roman", "Ideología más próxima"), ("cp1252", "Position générale")],
)
def test_a_code_page_is_guessed_with_a_warning(encoding, name):
    survey = read_survey(f"{name}\n0\n10".encode(encoding))
    assert (survey.column, warns(survey, encoding)) == (name, True)


def test_one_stray_byte_does_not_spoil_utf_8():
    survey = read_survey("ideología,ciudad\n1,Málaga\n7,".encode() + b"Le\xf3n")
    assert (survey.column, survey.columns[1]["samples"]) == ("ideología", ["Málaga", "León"])


def test_a_plain_table():
    table = read_table("Results\n\nyear;party;share\n2004;Grün;0,5\n2004;B\n".encode("utf-16"))
    assert (table.header, table.rows) == (["year", "party", "share"], [["2004", "Grün", "0,5"], ["2004", "B", ""]])


def test_a_count_without_a_position_is_not_lost_in_silence():
    assert warns(read_survey(b"position,count\n1,5\n,40\n7,5"), "no position")


def test_the_example_in_the_docs(tmp_path, capsys):
    page = (Path(__file__).parents[2] / "docs" / "surveys.md").read_text("utf-8")
    poll, printed = (re.search(rf"```{kind}\n(.*?)```", page, re.DOTALL)[1] for kind in ("csv", "text"))
    (tmp_path / "poll.csv").write_text(poll)
    assert main(["survey", str(tmp_path / "poll.csv")]) == 0
    assert capsys.readouterr().out.startswith(printed)
