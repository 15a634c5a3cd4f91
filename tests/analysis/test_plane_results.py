"""Endings in the plane: in words, as thresholds, as tables and on the command line."""

import csv
import json
from itertools import islice

import numpy as np
import pytest

from cvdash import Scenario, simulate, thresholds
from cvdash.analysis import story
from cvdash.calibration.elections import bundled, plane
from cvdash.cli import main
from cvdash.export import tables
from cvdash.scenario.presets import PRESETS


@pytest.mark.parametrize(
    ("link", "label", "words"),
    [
        ("", "left from right", "Left and Right divide the voters left from right;"),
        ("loyalty=0.65", "top from bottom", "divide the voters top from bottom;"),
        ("loyalty=0.65&axes=Jobs,Faith", "divided on Faith", "divide the voters on Faith;"),
        ("loyalty=1", "never settle", "Left and Right never settle;"),
        ("loyalty=1.3", "together", "Left and Right end together at (0.00, 0.00);"),
        ("duration=2&candidates.0.start.1=-1", "divided on both issues", "on both issues, still on the move;"),
        ("candidates=1&loyalty=0.2", "four camps", "Candidate ends at (−0.43, −0.43);"),
        ("candidates=0", "four camps", "The voters end in four camps;"),
        ("candidates=0&open_mindedness=0", "one broad spread", "no separate camps"),
    ],
)
def test_the_words_say_how_the_voters_are_divided(link, label, words):
    run = simulate(Scenario.from_link(f"dimensions=2&{link}"))
    assert story.grouping(run.scenario, run.final) == label
    assert words in story.sentence(run)


def test_a_coordinate_is_named_by_its_axis():
    assert story.name_of(Scenario(dimensions=2, axes=["Jobs"]), "candidates.1.start.0")[0] == "Right’s start on Jobs"
    assert story.name_of(Scenario(dimensions=2, axes=["Jobs"]), "candidates.1.start.1")[0] == "Right’s start on y"


def test_the_realignment_is_a_threshold():
    scenario = Scenario(dimensions=2, particles=400)
    (jump,) = thresholds(scenario, "loyalty", 0.5, 0.7, scan=2).thresholds
    assert [story.grouping(scenario, side) for side in (jump.below, jump.above)] == [
        "left from right",
        "top from bottom",
    ]


def test_the_real_electorate_is_that_of_the_bundled_survey():
    preset, survey = Scenario.from_preset("anes"), plane.scenario(bundled.election(2020), loyalty=1)
    assert np.array(preset.electorate.weights) == pytest.approx(np.array(survey.electorate.weights), abs=1e-4)
    for ours, theirs in zip(preset.candidates, survey.candidates, strict=True):
        assert (ours.name, ours.start) == (theirs.name, pytest.approx(theirs.start, abs=1e-3))
    assert "American National Election Studies" in PRESETS["anes"].credit


def printed(capsys, command):
    assert main(command.split()) == 0
    return capsys.readouterr().out


def test_tables_have_a_column_for_each_coordinate(capsys):
    small = "--set dimensions=2 --set particles=400 --set duration=5 --set candidates.0.start=0.1,0.2"
    final = json.loads(printed(capsys, f"run {small} --format json"))["final"]
    *_, last = csv.DictReader(printed(capsys, f"run {small} --format csv").splitlines())
    assert [float(last["position_x"]), float(last["position_y"])] == final["positions"][1]
    cell, _ = csv.DictReader(printed(capsys, f"sweep {small} --vary duration=5:10:2 --format csv").splitlines())
    assert [float(cell[f"position_{axis}_1"]) for axis in "xy"] == final["positions"][1]
    assert [float(cell[f"voter_mean_{axis}"]) for axis in "xy"] == final["voter_mean"]
    assert "(  0.1000,   0.2000)" in printed(capsys, f"run {small}")
    script = {}
    exec(printed(capsys, f"run {small} --format python"), script)
    assert script["run"].final.to_dict() == final


def test_the_density_is_listed_by_x_and_then_y():
    run = simulate(Scenario.from_link("dimensions=2&particles=100&duration=1&electorate.shape=camps"))
    header, _, second = islice(tables.density_rows(run), 3)
    assert header == ["time", "opinion_x", "opinion_y", "density"]
    assert second == [0, run.grid[0, 0], run.grid[1, 1], run.density[0, 0, 1]]
