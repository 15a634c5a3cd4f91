"""Invented files with the quirks of published surveys, so that they are tested where the real files are absent."""

import io

import pandas
from surveys.writers import PEOPLE, as_csv, as_statistical, question, spread, warns

from cvdash import read_survey

WORDS = ["Extremely liberal", "Liberal", "Slightly liberal", "Moderate, middle of the road"]
WORDS += ["Slightly conservative", "Conservative", "Extremely conservative"]
SEVEN = spread([1, 2, 3, 4, 5, 6, 7, 7, 7, 8])
"""8 stands for no answer."""


def assert_seven_points(survey, column):
    assert (survey.column, survey.scale, survey.rows, survey.valid) == (column, (1, 7), PEOPLE, 198)
    assert (survey.mean, survey.reverse) == (42 / 9, False)


def spelt(words, non_answer):
    return [[*words, non_answer][code - 1] for code in SEVEN]


def test_tabs_and_single_quotes_with_candidates_beside_oneself():
    others = spread(range(1, 8))
    columns = {"'SmithLR'": others, "'selfLR'": spelt(range(1, 8), ""), "'JonesLR'": others, "'PID'": others}
    assert_seven_points(read_survey(as_csv(columns, delimiter="\t")), "selfLR")


def test_opaque_headings_over_columns_that_look_alike():
    columns = {f"v10{place:02}": spread(range(1, 8)) for place in range(20)} | {"v1020": spelt(range(1, 8), "NA")}
    assert "v1020" in question(columns).choices
    assert_seven_points(read_survey(as_csv(columns), column="v1020"), "v1020")


def test_three_header_rows_with_line_breaks_and_answers_in_words():
    columns = {
        "StartDate": ["Start Date", '{"ImportId":"startDate"}', *["2021-03-04 10:00:00"] * PEOPLE],
        "Q1.1": ["Which party\ndo you prefer?", '{"ImportId":"QID1"}', *spread(["The first,\nmostly", "The second"])],
        "Q1.2": ["Here is a scale.\nWhere do you stand?", '{"ImportId":"QID2"}', *spelt(WORDS, "")],
    }
    assert_seven_points(read_survey(as_csv(columns)), "Q1.2")


def test_semicolons_with_a_refusal_code_and_corrupt_weights():
    corrupt = spread(["5.12E+15", "1.03E+16"])
    columns = {"P1": spread(range(1, 6)), "P2": spread([*range(1, 11), 99]), "Ponderación": corrupt, "Peso_2": corrupt}
    data = as_csv(columns, delimiter=";")
    assert "P2" in question(data).choices
    survey = read_survey(data, column="P2")
    assert (survey.scale, survey.valid, survey.mean, survey.weight) == ((1, 10), 200, 5.5, None)
    assert sum("corrupt: the largest has 17 digits" in warning for warning in survey.warnings) == 2


def test_three_sheets_with_worded_missing_values_and_years():
    sheets = {
        "Data": {"year": sorted(spread([2010, 2012])), "polviews": spelt(WORDS, ".d:  Do not Know/Cannot Choose")},
        "Variables": {"Name": ["year", "polviews"], "Label": ["Year of the survey", "Liberal or conservative"]},
        "Notes": {"About": ["An invented extract", "Two waves"]},
    }
    file = io.BytesIO()
    with pandas.ExcelWriter(file) as book:
        for name, columns in sheets.items():
            pandas.DataFrame(columns).to_excel(book, sheet_name=name, index=False)
    survey = read_survey(file.getvalue())
    assert_seven_points(survey, "polviews")
    assert (survey.sheet, [wave.time for wave in survey.waves]) == ("Data", [2010, 2012])


def test_stata_labels_of_words_and_digits_with_lettered_missing_values():
    labels = {1: "1. Left", **{code: str(code) for code in range(2, 7)}, 7: "7. Right"}
    options = {"variable_value_labels": {"q1": labels}, "missing_user_values": {"q1": ["a"]}}
    survey = read_survey(as_statistical("dta", {"q1": spelt(range(1, 8), "a")}, **options))
    assert_seven_points(survey, "q1")
    assert not warns(survey, "dropped")
