"""Scales, words, non-answers, weights and waves."""

import pytest
from surveys.writers import question

from cvdash import SurveyError, read_survey

SEVEN = [1, 2, 3, 4, 5, 6, 7]


def column(*cells, name="ideology"):
    return "\n".join(map(str, [name, *cells] if name else cells)).encode()


@pytest.mark.parametrize(
    "code", [77, 88, 99, -8, "−9", "NA", ".a", ".d:  Do not Know", "Don’t know", "REFUSED", "#N/A"]
)
def test_non_answers_are_dropped_and_counted(code):
    survey = read_survey(column(*SEVEN, 7, code, code))
    assert (survey.scale, survey.rows, survey.valid, survey.mean) == ((1, 7), 10, 8, 35 / 8)
    assert list(survey.dropped.values()) == [2]


def test_minus_eight_is_a_score_on_a_scale_that_reaches_it():
    survey = read_survey(column(*range(-10, 11), -8, -9))
    assert (survey.scale, survey.valid, survey.mean) == ((-10, 10), 23, -17 / 23)


def test_minus_eight_is_asked_about_where_it_could_be_either():
    data = column(-8, 2, 3, 5, 7)
    assert {"1:7", "-10:10"} <= set(question(data).choices)
    assert read_survey(data, scale="1:7").mean == 17 / 4
    assert read_survey(data, scale=(-10, 10)).mean == 9 / 5
    assert read_survey(data, scale="-10:10", missing=[-8]).mean == 17 / 4


@pytest.mark.parametrize("cells", [[2, 3, 4, 5], [1, 2, 3, 4, 5], [*SEVEN, 8, 9], [*SEVEN, 9], [1, 2, 3, 4, 5, 7] * 30])
def test_a_doubtful_scale_is_asked_about(cells):
    assert question(column(*cells)).field == "scale"


def test_codes_inside_a_long_scale_are_kept_with_a_warning():
    survey = read_survey(column(0, 50, 77, 99, 100))
    assert (survey.valid, len(survey.weights)) == (5, 101)
    assert "77, 99" in survey.warnings[0]


def test_a_known_column_brings_its_scale_unless_it_was_recoded():
    assert read_survey(column(0, *SEVEN, 8, 9, name="polviews")).valid == 7
    assert read_survey(column(*range(-3, 4), name="polviews")).scale == (-3, 3)
    assert question(column(*range(7), name="polviews")).field == "scale"


def test_fractions_and_long_scales_are_binned():
    assert read_survey(column("-1", "-0,3", "0,35", "1")).weights[::19] == [0.25, 0.25]
    assert len(read_survey(column(*range(1001)), scale="0:1000").weights) == 20


@pytest.mark.parametrize("name", [None, "Where do you stand?"])
@pytest.mark.parametrize(
    ("cells", "scale", "mean"),
    [
        ([4, 1, 7, 2], (1, 7), 3.5),
        (["Moderate, middle of the road"] * 3 + ["EXTREMELY  liberal", "slightly Conservative"], (1, 7), 3.6),
        (["very liberal", "Liberal", "moderate", "conservative"], (1, 5), 2.5),
        (["Left", "<b>Centre</b>&nbsp;", "right", "Right"], (1, 3), 2.25),
        (["Far left", "Centre-left", "Centre-right", "Centre"], (1, 5), 2.5),
        (["1. Extremely liberal", "2", "4 - Moderate", "Extremely conservative (7)"], (1, 7), 3.5),
        (["Left", 1, 5, 9, "Right", "Right"], (0, 10), 35 / 6),
    ],
)
def test_a_pasted_column(name, cells, scale, mean):
    survey = read_survey(column(*cells, name=name))
    assert (survey.scale, survey.valid, survey.mean) == (scale, len(cells), pytest.approx(mean))


def test_answers_typed_along_a_line():
    assert read_survey(b"1, 4, 4, 7, 2").mean == read_survey(b"1 4 4 7 2").mean == 3.6


def test_unknown_words_need_an_order():
    data = column("Labour", "Tory", "tory", "Green", "Not sure", name="party")
    assert set(question(data).choices) == {"Labour", "Tory", "Green"}
    assert read_survey(data, order=["green", "labour", "tory"]).weights == [0.25, 0.25, 0.5]
    assert read_survey(data, order="Labour;Tory").dropped == {"not in the order: Green": 1, "non-answer: Not sure": 1}


def test_an_unknown_first_word_is_not_lost_in_silence():
    data = column("Socialist", "Liberal", "Moderate", "Conservative", name=None)
    assert "heading" in read_survey(data).warnings[0]
    assert read_survey(data, order="Socialist;Liberal;Moderate;Conservative").valid == 4


def test_a_scale_from_conservative_to_liberal():
    labelled = read_survey(column("1 Very conservative", "1 Very conservative", "3 Moderate", "5 Very liberal"))
    assert (labelled.reverse, labelled.weights, labelled.mean) == (True, [0.25, 0, 0.25, 0, 0.5], 2.5)
    bare = column(1, 1, 3, 5, name="ideo")
    assert question(bare, scale="1:5").field == "reverse"
    assert read_survey(bare, scale="1:5", reverse=True).weights == labelled.weights


ESS = b"""essround,lrscale,dweight,pspwght,pweight,anweight
2,10,9,1,9,9
1,0,9,3,9,9
1,4,9,1,9,9
1,88,9,1,9,9
2,5,9,,9,9
,5,9,1,9,9
"""


def test_the_usual_weight_and_waves():
    survey = read_survey(ESS)
    assert (survey.weight, survey.scale, survey.mean) == ("pspwght", (0, 10), 14 / 5)
    assert [(wave.label, wave.time, wave.mean) for wave in survey.waves] == [("1", 2002, 1), ("2", 2004, 10)]
    assert survey.dropped == {"non-answer: 88": 1, "no weight above 0": 1, "no wave": 1}
    plain = read_survey(ESS, weight="none", wave="none")
    assert (plain.weight, plain.mean, len(plain.waves)) == (None, 24 / 5, 1)


@pytest.mark.parametrize(
    ("data", "field"),
    [
        (b"ideology,weight_a,weight_b\n1,1,2\n7,2,1", "weight"),
        (b"ideology,weight\n1,150\n7,180", "weight"),
        (b"ideology,year,wave\n1,2000,1\n7,2002,2", "wave"),
        (b"own_ideology,party_ideology\n1,2\n7,3", "column"),
        (b"ideology,n\n1,1\n7,2\n7,3", "count"),
        (b"ideology,how many\n1,10\n4,20\n7,30", "count"),
    ],
)
def test_doubtful_columns_are_asked_about(data, field):
    asked = question(data)
    assert (asked.field, len(asked.found["columns"]) > 1) == (field, True)
    assert read_survey(data, **{field: asked.choices[0]}).scale == (1, 7)


@pytest.mark.parametrize(
    ("labels", "times"),
    [
        (["Wave 10", "wave 2"], [2, 10]),
        (["2020-07-02", "2020-01-01"], [2020, 2020.5]),
        (["Autumn 2012", "Spring 2010"], [2010, 2012]),
        (["before", "after"], [None, None]),
    ],
)
def test_the_times_of_waves(labels, times):
    survey = read_survey(f"wave,ideology\n{labels[0]},1\n{labels[1]},7".encode())
    assert [wave.time for wave in survey.waves] == times


@pytest.mark.parametrize(
    "correction",
    [
        {"scale": "7:1"},
        {"scale": 7},
        {"scale": "1:inf"},
        {"column": 3},
        {"column": "x"},
        {"reverse": "no"},
        {"order": "1;1"},
        {"missing": {"a": 1}},
        {"sheet": "x"},
        {"encoding": "hex"},
        {"separator": "ab"},
    ],
)
def test_a_bad_correction_names_its_field(correction):
    with pytest.raises(SurveyError) as error:
        read_survey(column(*SEVEN), **correction)
    assert [error.value.field] == list(correction)
