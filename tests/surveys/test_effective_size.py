import pytest

from cvdash import read_survey

ANSWERS = [1, 2, 3, 4, 5, 6, 7, 4] * 5


def effective(heading, rows, **options):
    text = "\n".join([heading, *(",".join(map(str, row)) for row in rows)])
    survey = read_survey(text.encode(), scale="1:7", **options)
    return survey.effective_size, [wave.effective_size for wave in survey.waves]


def test_equal_weights_count_everyone_who_answered():
    assert effective("ideology", [[answer] for answer in [*ANSWERS, 99]]) == (40, [40])


@pytest.mark.parametrize("unit", [1, 1e-6, 1e20])
def test_unequal_weights_give_kishs_size_for_each_wave_and_for_all(unit):
    even = [[answer, 2020, unit] for answer in ANSWERS]
    uneven = [[answer, 2024, unit * (1, 3)[row % 2]] for row, answer in enumerate(ANSWERS)]
    # (Σw)² / Σw² is 80² / 200 in the second wave, and 120² / 240 in both.
    assert effective("ideology,year,weight", even + uneven, weight="weight") == (60, [40, 32])


def test_a_table_of_counts_has_its_total_and_one_of_shares_has_no_size():
    assert effective("position,count", [[1, 10], [4, 0], [7, 30]])[0] == 40
    assert effective("position,share", [[1, 0.25], [4, 0.25], [7, 0.5]]) == (None, [None])


def test_the_bundled_tables_have_a_size_where_they_have_counts():
    assert all(0.9 * wave.respondents < wave.effective_size <= wave.respondents for wave in read_survey("gss").waves)
    assert read_survey("pew").effective_size is None
