"""What the Elections page says."""

import re

import pytest

from cvdash.calibration.elections import bundled, search
from cvdash.calibration.from_votes import from_cells
from cvdash.dashboard.elections import readings
from cvdash.dashboard.elections.view import View


def said(view):
    headline, detail = readings.outcome(view)
    return f"{headline.children[0].children}{headline.children[1]} {detail.children}"


@pytest.mark.parametrize("year", [1980, 1992, 1996])
@pytest.mark.parametrize("moves", [{}, {"third": "4.5"}, {"dem": "1"}])
def test_two_leads_are_between_the_same_rivals(year, moves):
    first, second = re.findall(
        r"(\w+) (?:ahead of|and) (\w+) (?:by|level)", said(View.of_year(year).with_values(moves))
    )
    assert set(first) == set(second)


def test_a_winner_outside_the_pair_is_named():
    view = View.of_year(1992).with_values({"loyalty": "0.1", "smoothing": "0.02"})
    assert bundled.election(1992).parties[2].name == "Perot"
    assert "with Perot ahead of both" in said(view)


def test_a_fit_at_the_limit_of_the_search_is_not_called_the_best():
    rows = [[str(point), "100", "40", "40", "20"] for point in (1, 2, 3)]
    election = from_cells(["position", "count", "A", "B", "abstain"], rows).with_places({"A": 1, "B": 3})
    view = View(election, search.best([election]))
    for shown in (view, view.with_values({"loyalty": "0.5"})):
        assert "at its limit for smoothing" in said(shown)
        assert "best" not in said(shown)
    assert "a better fit may lie beyond it" in readings.notes(view)[0]
