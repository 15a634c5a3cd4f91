import pytest

from cvdash import Scenario, ScenarioError, simulate
from cvdash.charts import theme
from cvdash.scenario import lists

RED_LEFT = Scenario().with_changes({"candidates.0.color": " #D62728"})


def colors(scenario):
    return [look.color for look in theme.looks(scenario)]


def test_any_colour_is_drawn_and_survives_a_link_and_a_file():
    assert colors(RED_LEFT) == ["#d62728", theme.CANDIDATES[1].color]
    assert [trace.line.color for trace in simulate(RED_LEFT).plot().data[1:3]] == colors(RED_LEFT)
    assert Scenario.from_link(RED_LEFT.to_link()) == Scenario.from_dict(RED_LEFT.to_dict()) == RED_LEFT


def test_the_palettes_numbers_still_work_beside_it():
    both = RED_LEFT.with_changes({"candidates.1.color": "0"})
    assert both.candidates[1].color == 0
    assert colors(both) == ["#d62728", theme.CANDIDATES[0].color]
    assert len({look.symbol for look in theme.looks(both)}) == 2


def test_a_colour_stays_with_its_candidate_when_the_list_changes():
    three = lists.with_one_more(Scenario().with_changes({"candidates.1.color": "#000000"}), "candidates")
    assert colors(lists.without(three, "candidates.0")) == ["#000000", theme.CANDIDATES[2].color]


@pytest.mark.parametrize("text", ["red", "#f00", "#ff000080", "ff0000", "000001", "#gg0000", "#ff0000;x:y", 8, True])
def test_anything_else_is_refused(text):
    with pytest.raises(ScenarioError, match=r"candidates\.0\.color .* #rrggbb"):
        Scenario().with_changes({"candidates.0.color": text})
