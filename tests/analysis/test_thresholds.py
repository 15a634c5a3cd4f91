import csv
from pathlib import Path

import pytest

from cvdash import InputError, Scenario, simulate, sweep, thresholds
from cvdash.analysis import cells, jumps
from cvdash.model.effort import Effort

THREE = Scenario.from_preset("fig6a")


def joined(final):
    return len(final.groups) == 1


@pytest.mark.parametrize(
    ("scenario", "path", "low", "high", "expected", "together_above"),
    [
        (Scenario(), "loyalty", 0.9, 1.3, 1.1022, True),
        (Scenario(loyalty=1), "open_mindedness", 0.22, 0.3, 0.2544, False),
        (Scenario(loyalty=1), "candidates.1.opportunism", 0.1, 0.4, 0.1818, True),
        (THREE.with_changes({"gradient": "exact"}), "loyalty", 1.05, 1.2, 1.098, True),
        (THREE, "loyalty", 1.05, 1.2, 1.087, True),
    ],
)
def test_the_papers_jumps_are_located(scenario, path, low, high, expected, together_above):
    (found,) = thresholds(scenario, path, low, high).thresholds
    assert found.value == pytest.approx(expected, abs=0.002)
    assert (joined(found.below), joined(found.above)) == (not together_above, together_above)
    near = [simulate(scenario.with_changes({path: found.value + side})).final for side in (-1e-4, 1e-4)]
    assert [final.groups for final in near] == [found.below.groups, found.above.groups]


def test_figure_3_is_the_published_one_but_for_the_row_between_the_two_thresholds():
    with (Path(__file__).parents[1] / "reference" / "figure3_published.csv").open() as file:
        rows = list(csv.DictReader(file))
    finals = sweep(Scenario(), {"loyalty": [float(row["loyalty"]) for row in rows]}).cells
    differing = [
        float(row["loyalty"])
        for row, final in zip(rows, finals, strict=True)
        if final.positions != pytest.approx([float(row["left"]), float(row["right"])], abs=0.01)
        or joined(final) != (row["together"] == "true")
    ]
    assert len(rows) == 40
    assert differing == [pytest.approx(1.1051, abs=1e-4)]


def lone_candidate(*centres, duration):
    camps = [{"center": centre, "spread": 0.1} for centre in centres]
    electorate = {"shape": "camps", "camps": camps}
    return Scenario(open_mindedness=0, loyalty=0.3, electorate=electorate, candidates=[{"start": 0}], duration=duration)


def test_a_watershed_is_a_jump_though_nobody_regroups():
    (found,) = thresholds(lone_candidate(-0.4, 0.6, duration=50), "candidates.0.start", -0.3, 0.4).thresholds
    assert found.value == pytest.approx(0.1, abs=1e-4)
    assert found.below.positions + found.above.positions == pytest.approx([-0.4, 0.6], abs=0.02)


def test_a_steep_slope_is_no_jump():
    # With less time to roll off the same watershed, the end depends steeply but smoothly on the start.
    scenario, path = lone_candidate(-0.4, 0.6, duration=2), "candidates.0.start"
    below, above = sweep(scenario, {path: [0.1 - 3e-5, 0.1 + 3e-5]}).cells
    assert above.positions[0] - below.positions[0] > 0.03
    assert thresholds(scenario, path, -0.3, 0.4).thresholds == []


def test_every_jump_that_the_scan_brackets_is_found():
    found = thresholds(lone_candidate(-1, 0, 1, duration=50), "candidates.0.start", -0.9, 0.9).thresholds
    assert [each.value for each in found] == pytest.approx([-0.5, 0.5], abs=1e-3)


@pytest.mark.parametrize("change", [{"particles": 800}, {"smoothing": 0.01}])
def test_sensitivity_is_how_far_a_fresh_search_finds_it_moved(change):
    usual, changed = (thresholds(Scenario(**given), "loyalty", 1, 1.2, scan=5).thresholds[0] for given in ({}, change))
    (name,) = change
    assert abs(changed.value - usual.value) > 2e-4
    assert usual.sensitivity[name] == pytest.approx(changed.value - usual.value, abs=5e-5)


def test_a_jump_in_smoothing_has_no_sensitivity_to_it():
    (found,) = thresholds(Scenario(), "smoothing", 0.01, 0.03, scan=5).thresholds
    assert found.sensitivity["smoothing"] is None
    assert found.sensitivity["particles"] is not None


def test_a_jump_in_a_whole_number_lies_between_two():
    found = thresholds(Scenario(loyalty=1.103), "particles", 100, 400, scan=4).thresholds
    assert [each.value % 1 for each in found] == [0.5]


def test_runs_that_fail_are_listed_and_the_search_goes_on():
    found = thresholds(Scenario(candidates=[]), "time_step", 1, 9, scan=3).to_dict()
    assert [failure["value"] for failure in found["failures"]] == [5, 9]
    assert "overtake" in found["failures"][0]["error"]


def test_a_search_is_bounded():
    def run(scenario, changes):
        return cells.run_chunk(scenario, changes, Effort())

    with pytest.raises(InputError, match="limit of 10 runs"):
        jumps.Search(Scenario(), "loyalty", 1, 1.2, run, most_runs=10).among([1, 1.2])


@pytest.mark.parametrize(
    ("given", "scan", "field"),
    [
        (("loyality", 1, 2), 9, "loyality"),
        (("loyalty", 1, 1), 9, "loyalty"),
        (("loyalty", 0, 1), 9, "loyalty"),
        (("loyalty", 1, 2), 1, "scan"),
    ],
)
def test_a_bad_search_is_refused_by_name(given, scan, field):
    with pytest.raises(InputError, match=field) as caught:
        thresholds(Scenario(), *given, scan=scan)
    assert caught.value.field == field
