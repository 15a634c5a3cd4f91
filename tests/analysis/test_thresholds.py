import csv
import math
from pathlib import Path

import pytest

from cvdash import InputError, Scenario, __version__, simulate, sweep, thresholds
from cvdash.analysis import cells, jump_words, jumps
from cvdash.analysis.threshold_results import interval
from cvdash.cli import main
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


CAMPS = Scenario.from_link("open_mindedness=0&candidates.1.opportunism=1&electorate.shape=camps")


@pytest.mark.parametrize(
    ("duration", "expected", "unsettled"), [(30, 2.65, True), (50, 2.35, True), (100, 2.32, False)]
)
def test_a_slow_merger_is_smooth_and_depends_on_the_duration(duration, expected, unsettled):
    found, longer = (
        thresholds(CAMPS.with_changes({"duration": each}), "loyalty", 2, 3, scan=3) for each in (duration, 2 * duration)
    )
    (jump,) = found.thresholds
    assert jump.value == pytest.approx(expected, abs=0.005)
    assert jump.value + jump.sensitivity["duration"] == pytest.approx(longer.thresholds[0].value, abs=2e-4)
    assert (jump.kind, jump.size < 1e-3) == ("smooth", True)
    assert (jump.still_moving, len(found.warnings)) == (unsettled, unsettled)


def test_the_papers_jump_is_a_cliff_that_a_longer_run_leaves_in_place():
    found = thresholds(Scenario(), "loyalty", 1, 1.2, scan=3)
    (jump,) = found.thresholds
    assert (jump.kind, jump.still_moving, jump.interval) == ("cliff", False, None)
    assert jump.size == pytest.approx(jump.above.positions[0] - jump.below.positions[0])
    assert abs(jump.sensitivity["duration"]) < 2e-4
    data = found.to_dict()
    assert (data["cvdash"], data["scenario"], data["engine"]) == (__version__, Scenario().to_dict(), jump.above.engine)


def test_a_run_that_is_cut_short_is_still_moving_though_the_threshold_stays():
    (jump,) = thresholds(Scenario(duration=30), "loyalty", 1, 1.2, scan=3).thresholds
    assert (abs(jump.sensitivity["duration"]) < 2e-4, jump.still_moving) == (True, True)


def test_the_interval_over_polls_holds_each_polls_own_jump():
    (jump,) = thresholds(Scenario(), "loyalty", 1, 1.2, scan=3, sample=1000, draws=12).thresholds
    assert jump.value == pytest.approx(1.1024, abs=1e-3)
    assert (jump.interval.low, jump.interval.high) == (min(jump.interval.values), max(jump.interval.values))
    # Far outside the range that was searched.
    assert (jump.interval.low < 0.7, jump.interval.high > 2) == (True, True)
    for seed, value in enumerate(jump.interval.values):
        below, above = sweep(Scenario(sample=1000, seed=seed), {"loyalty": [value - 1e-4, value + 1e-4]}).cells
        assert (joined(below), joined(above)) == (False, True)


def test_jumps_beyond_reach_count_toward_the_interval():
    values = [*range(79), math.inf, math.nan]
    assert interval(values, 10)[:3] == (2, 77, 39.5)
    open_ended = interval([1, 2, math.inf], 10)
    assert open_ended == (1, None, 2, 10, [1, 2, None])
    assert jump_words.over_polls(open_ended, 4).endswith("is 1 or more. In 1 of them it could not be located.")


def test_a_star_varies_everyone():
    (found,) = thresholds(CAMPS.with_changes({"loyalty": 2.6}), "candidates.*.opportunism", 0.2, 1, scan=3).thresholds
    # With voters who stand still, opportunism only rescales time.
    (in_time,) = thresholds(CAMPS.with_changes({"loyalty": 2.6}), "duration", 10, 50, scan=3).thresholds
    assert 50 * found.value == pytest.approx(in_time.value, rel=0.01)


def test_the_command_says_how_far_a_jump_can_be_trusted(capsys):
    words = ["threshold", CAMPS.to_link(), "--vary", "loyalty=2:3", "--scan", "3", "--sample", "100000", "--draws", "2"]
    assert main(words) == 0
    out, err = capsys.readouterr()
    assert "still moving" in err
    for remark in ("with twice the duration it moves by −0.034", "smooth merger", "In 2 polls of 100,000 people"):
        assert remark in out
    assert main(["threshold", "--vary", "seed=0:9", "--draws", "2"]) == 2
