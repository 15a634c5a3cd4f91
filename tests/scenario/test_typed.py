import pytest

from cvdash.scenario import InputError, typed


@pytest.mark.parametrize(
    ("text", "read"),
    [
        (" 1,5 ", "1.5"),
        ("-0,125", "-0.125"),
        ("1,1025", "1.1025"),
        ("1000,125", "1000.125"),
        ("1,000,000", "1000000"),
        ("1,000.5", "1000.5"),
        ("1.000,5", "1000.5"),
        ("1,2,3", "1,2,3"),
    ],
)
def test_a_comma_with_one_meaning_is_read(text, read):
    assert typed.without_commas(text) == read


@pytest.mark.parametrize(
    ("text", "readings"), [("1,000", "1000 or 1?"), ("-10,250", "-10250 or -10.25?"), ("10,000", "10000 or 10?")]
)
def test_a_comma_with_two_meanings_is_asked_about(text, readings):
    with pytest.raises(InputError) as asked:
        typed.changes({"duration": text})
    assert asked.value.field == "duration"
    assert readings in asked.value.message


def test_only_numbers_are_read_and_a_whole_number_has_no_decimals():
    given = {"particles": "1,000", "candidates.0.name": "1,000", "candidates.0.start.1": "0,5", "loyalty": 2}
    assert typed.changes(given) == given | {"particles": "1000", "candidates.0.start.1": "0.5"}
    assert typed.changes({"particles": "20,5"}) == {"particles": "20.5"}
