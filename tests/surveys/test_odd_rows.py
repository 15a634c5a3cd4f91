"""Summaries, stray separators, and other rows and columns that are not what they seem."""

import csv

import pytest
from surveys.writers import as_csv, as_pandas, question, read, spread, warns

from cvdash import SurveyError, read_survey
from cvdash.surveys.table import read_table

ANSWERS = spread(range(11), 44)
NAMES = [first + last for first in ("Jo ", "Mo ", "Al ", "Di ") for last in "ABCDEFGHIJK"]
FIRST_COLUMNS = {"numbers": range(44), "students": [f"Student {each}" for each in range(44)], "names": NAMES}


def with_rows(first, rows):
    return as_csv({"name": first, "lrscale": ANSWERS}) + rows.encode()


@pytest.mark.parametrize("first", FIRST_COLUMNS.values(), ids=FIRST_COLUMNS)
@pytest.mark.parametrize(
    "rows",
    ["Average,4.96", "\nClass average:,5", "Mean,4.12\nSD,2.31", "Wastani,4.96", ",4.96", "Min,0\nMax,10\nMedian,5"],
)
def test_a_summary_is_no_person(first, rows):
    survey = read_survey(with_rows(first, rows))
    assert (survey.valid, survey.mean, len(survey.weights)) == (44, 5, 11)
    assert all("summary row" in reason for reason in survey.dropped)


def test_a_summary_in_other_places():
    assert read({"name": ["Mean", *NAMES], "lrscale": [4.96, *ANSWERS]}).mean == 5
    assert read({"lrscale": [*ANSWERS, 4.96]}).mean == 5
    assert read({"lrscale": [*ANSWERS, 4.96], "class": ["A", "B"] * 22 + [""]}).mean == 5
    assert read({"year": [2020] * 45, "name": [*NAMES, "Average"], "lrscale": [*ANSWERS, 3]}).mean == 5
    assert read_survey(b"id,lrscale\n1,0\n2,10\n3,2\nMean,4\nSD,5.3").valid == 3
    assert read_survey(as_pandas("excel", {"id": [*range(44), "SD"], "lrscale": [*ANSWERS, 3]}, index=False)).mean == 5


@pytest.mark.parametrize(
    ("first", "row"),
    [(NAMES, "Max,7"), (NAMES, "Zoe,4.5"), (["Good", "Average"] * 22, "Average,7"), (range(44), "T,7")],
)
def test_a_person_is_no_summary(first, row):
    survey = read_survey(with_rows(first, row))
    assert (survey.valid, warns(survey, "unlike the others")) == (45, "Average" not in row)


@pytest.mark.parametrize(
    ("header", "regular", "stray"),
    [
        ("id,lrscale,note", "7,{},none", "7,10,well, it depends"),
        ("id,lrscale,note,age", "7,{},,30", "7,10,red, white, and blue,30"),
        ("id,lrscale,note", "7,{},ok", "7,10,1, 2, 3"),
        ("id,lrscale,income", "7,{},900", "7,10,41,200"),
        ("name,lrscale", "Jo,{}", "Ng, Jo,10"),
        ("lrscale,note,weight", "{},fine,1", "10,well, yes,1"),
        ("id;lrscale", "7;{}", "7;10;a remark"),
    ],
)
def test_a_stray_separator_does_not_cost_the_answer(header, regular, stray):
    survey = read_survey("\n".join([header, *map(regular.format, ANSWERS), *[stray] * 11]).encode())
    assert (survey.valid, survey.mean, warns(survey, "too many cells")) == (55, 6, True)
    assert not warns(survey, "unlike the others")


def test_a_stray_comma_after_an_answer_in_words():
    assert read_survey(b"ideology,note\nLeft,\nRight,ok\nCentre,\nLeft,well, maybe").weights == [0.5, 0.25, 0.25]


def test_a_row_that_can_be_read_in_two_ways_is_named():
    survey = read_survey(with_rows(range(44), "44,4,5"))
    assert (survey.valid, warns(survey, "'44, 4, 5' has 3 cells")) == (44, True)
    with pytest.raises(SurveyError, match="'2, 1, 200' has 3 cells"):
        read_table(b"position,count\n1,5\n2,1,200\n3,4")


@pytest.mark.parametrize("quoting", [csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC, csv.QUOTE_MINIMAL])
@pytest.mark.parametrize("mark", [";", "|", "\t"])
def test_another_separator_inside_the_cells(mark, quoting):
    columns = {"id": range(44), f"Media{mark} pick two": [f"TV{mark}Radio"] * 44, "lrscale": ANSWERS}
    survey = read_survey(as_csv(columns, quoting=quoting))
    assert (survey.column, survey.valid, len(survey.columns)) == ("lrscale", 44, 3)


@pytest.mark.parametrize("ids", [range(1, 45), range(100, 232, 3), spread(range(44), 44)])
@pytest.mark.parametrize("name", ["Number", "N"])
def test_serial_numbers_are_no_counts(name, ids):
    survey = read({name: ids, "lrscale": ANSWERS})
    assert (survey.count, survey.mean) == (None, 5)


def test_a_short_column_headed_number():
    assert read({"Number": [1, 2, 3, 4], "lrscale": [0, 10, 3, 3]}).mean == 4
    assert question({"Number": [1, 2, 3], "lrscale": [0, 10, 3]}).field == "count"
    assert read({"lrscale": [0, 10, 3], "Number": [1, 2, 3]}).respondents == 6


def test_dropping_most_answers_is_never_silent():
    assert warns(read({"ideology": ["Left", "Right", *[".."] * 8]}), "only 20% are used")
    assert warns(read({"ideology": ["Left", "Right", "Refused"], "count": [5, 5, 30]}), "only 25% are used")
    assert not warns(read({"id": range(10), "ideology": ["Left", "Right", *[""] * 8]}), "Most of")


def test_a_bad_count_is_named_and_large_numbers_are_written_out():
    assert warns(read_survey(b"position,count\n1,5\n4,few\n7,6"), "The row for '4' was left out, because 'few'")
    assert "to 1000000000000" in question({"ideology": [1, 2, 10**12]}).message


def test_in_one_column_a_statistic_may_stand_under_its_name():
    survey = read_survey("\n".join(["ideology", *"1234567123", "Mean", "3", "SD", "2"]).encode())
    assert (survey.valid, survey.mean) == (10, 3.4)


def test_a_few_rows_under_the_heading_number_may_be_people():
    data = b"Number,ideology\n101,1\n104,3\n105,5\n109,7"
    assert question(data).field == "count"
    assert (read_survey(data, count="none").respondents, read_survey(data, count="Number").respondents) == (4, 419)
