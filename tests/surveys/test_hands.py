"""A show of hands, as people type it."""

import io

import openpyxl
import pytest
from surveys.writers import question, warns

from cvdash import SurveyError, read_survey

HANDS = {"Far left": 4, "Left": 16, "Centre": 12, "Right": 8, "Far right": 0}
FORMS = ["{}: {}", "{}={}", "{} - {}", "{} {}", "{} ({})", "{} [n = {}]", "{} x{}", "- {}: {} students", "{1} {0}"]
FORMS += ["{1}x {0}", "{}: {} (20%)", "{} - {} - 20%", "({1}) {0}", "{1} students: {0}", "{}：{}", "{} ~{}"]


def read(text, **corrections):
    return read_survey(text.encode(), **corrections)


@pytest.mark.parametrize("joint", ["\n", ", ", "; ", " / ", ","])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_counts_the_people(form, joint):
    survey = read(joint.join(form.format(*entry) for entry in HANDS.items()))
    assert (survey.valid, survey.respondents, survey.weights) == (40, 40, [0.1, 0.4, 0.3, 0.2, 0])
    assert not survey.warnings


@pytest.mark.parametrize(
    "text",
    [
        *(f"Left{mark}7\nRight{mark}3" for mark in (",", ", ", "\t", ";", ": ", " ")),
        "7\tLeft\n3\tRight",
        "7 left 3 right",
        "7 left and 3 right.",
        "Left 7 Right 3",
        "Show of hands, 3 May\nLeft: 7\nRight: 3\nDon't know: 2\nTotal: 12",
        "Class 7\nLeft: 7, Right: 3",
        "Class 7\nLeft: 7\nRight: 3",
        "Left: 5\nRight: 3\nleft: 2",
        "5 left\n3 right\n2 left",
        "Left (5), Right (3), Left (2)",
    ],
)
def test_seven_on_the_left_and_three_on_the_right(text):
    survey = read(text)
    assert (survey.valid, survey.weights) == (10, [0.7, 0, 0.3])
    assert warns(survey, "added together") == (text.lower().count("left") > 1)


def test_a_first_line_is_enough():
    assert read("Left: 9").valid == 9


def test_numbered_points_and_percentages():
    survey = read("From 1 = right to 5 = left\n1: 1\n2: 0\n4: 3")
    assert (survey.scale, survey.weights) == ((1, 5), [0, 0.75, 0, 0, 0.25])
    assert read("-1: 3, 0: 0, 1: 1").weights == [0.75, 0, 0.25]
    assert read("Left: 62,5%\nRight: 37,5%").respondents is None


@pytest.mark.parametrize("joint", ["\n", " / "])
def test_unknown_words_are_taken_in_the_order_listed(joint):
    text = joint.join(["Strongly agree: 3", "Agree: 5", "Neutral: 1", "Disagree: 9", "Strongly disagree: 2"])
    survey = read(text)
    assert (survey.valid, survey.weights) == (20, [0.15, 0.25, 0.05, 0.45, 0.1])
    assert warns(survey, "listed in the order")
    assert read(text, order=survey.labels[::-1]).weights == survey.weights[::-1]


@pytest.mark.parametrize(
    "text", ["1 Left\n4 Centre\n7 Right", "Left (1)\nCentre (4)\nRight (7)", "Al: 1\nBo: 4\nCy: 7"]
)
def test_numbers_that_may_be_no_counts_are_asked_about(text):
    asked = question(text.encode())
    assert read(text, count=asked.choices[0]).valid == 12
    survey = read(text, count="none", column="column 2" if ":" in text else None)
    assert (survey.valid, survey.scale, survey.mean) == (3, (1, 7), 4)


@pytest.mark.parametrize(
    "text",
    ["Left (1)\nRight (3)\nLeft (1)", "1 Left\n2 Right\n3 Left", "id,ideology\n11,1 - Left\n12,3 - Right\n14,1 - Left"],
)
def test_codes_and_row_numbers_are_no_counts(text):
    assert read(text).valid == 3


def test_the_counts_can_be_named_by_their_column_s_number():
    assert read("Left: 7\nRight: 3", column="column 1", count="column 2").valid == 10


@pytest.mark.parametrize("slip", ["Right: -3", "Right: seven", "Right"])
@pytest.mark.parametrize("form", ["Left: 9\n{}", "{}\nLeft: 9", "Left: 9, Centre: 4, {}", "Left (9)\nCentre (14)\n{}"])
def test_a_slip_is_named(form, slip):
    with pytest.raises(SurveyError, match=f"'{slip}' must be an answer with its count"):
        read(form.format(slip))


@pytest.mark.parametrize("form", ["{}: {} of 40", "{} {}/40", "{} {} von 40"])
def test_the_size_of_the_class_beside_each_count_is_no_answer(form):
    assert read("\n".join(form.format(*entry) for entry in HANDS.items())).weights == [0.1, 0.4, 0.3, 0.2, 0]


@pytest.mark.parametrize(
    "text",
    [
        *(f"Left{gap}{mark * 7}\nRight{gap}{mark * 3}" for gap in (" ", ": ", ",", "\t") for mark in "|/Ix✓"),
        "Klasse 7b\nLinks ||||/ ||\nMitte\nRechts |||",
        "answer,tally\nLeft,卌 ||\nRight,|||",
        "From 1 = left to 3 = right\n1 |||||||\n3 |||",
    ],
)
def test_tally_marks_are_counted(text):
    survey = read(text)
    assert (survey.valid, survey.weights) == (10, [0.7, 0, 0.3])
    assert warns(survey, "Tally marks")


@pytest.mark.parametrize("text", ["Left ●●●\nRight ●", "Left 🙋🙋🙋\nCentre 🙋\nRight 🙋🙋"])
def test_counts_in_an_unknown_form_are_not_passed_over_in_silence(text):
    assert warns(read(text), "counted as one person")


def test_a_long_row_of_marks_that_is_no_tally_does_not_stall_the_reader():
    with pytest.raises(SurveyError):
        read(f"Left {'|' * 90}a\nRight {'/' * 90}b")


@pytest.mark.parametrize(
    "rows", [[["Left: 7"], ["Right: 3"]], [["Left", 7], ["Right", 3]], [["Left", "|||||||"], ["Right", "|||"]]]
)
def test_hands_in_a_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.create_sheet("Empty")
    book.save(file)
    assert read_survey(file.getvalue()).weights == [0.7, 0, 0.3]
