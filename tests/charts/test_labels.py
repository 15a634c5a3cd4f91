import pytest

from cvdash import InputError, Scenario, simulate
from cvdash.charts import labels


@pytest.mark.parametrize(
    ("changes", "start"),
    [
        ({"open_mindedness": -1}, "Open-mindedness is -1, but"),
        ({"candidates.1.start": "time_step"}, "Right’s start is 'time_step', but"),
        ({"media": 1, "media.0.reach": 99}, "Outlet 1’s reach is 99"),
        ({"candidates": 3, "candidates.2.start": 99}, "Start is 99"),
        ({"candidates": 3, "collision": "pass"}, "When they collide is “May pass”, which allows two candidates"),
        ({"time_step": 10, "stubbornness": 5}, "Time step "),
        ({"loyality": 1}, "'loyality' is not a field. Did you mean loyalty?"),
    ],
)
def test_a_page_says_an_error_with_its_own_labels(changes, start):
    with pytest.raises(InputError) as raised:
        simulate(Scenario().with_changes(changes))
    assert labels.in_page_words(raised.value.message, raised.value.field, Scenario()).startswith(start)


def test_every_path_and_every_entry_has_a_name():
    names = labels.all_names(Scenario.from_link("media=1&candidates.0.name=A’s B"))
    assert names["candidates.0"] == ("A’s B", "")
    assert names["candidates.0.fixed"] == ("A’s B holds ground", "")
    assert names["candidates.1.opportunism"] == ("Right’s opportunism", "β")
    assert names["media.0"] == ("Outlet 1", "")
