"""Sweeps over choices, over every entry of a list, and over paths that are tied together."""

import csv
import io
import json

import numpy as np
import pytest

from cvdash import InputError, Scenario, simulate, sweep
from cvdash.cli import main

CAMPS = Scenario.from_link("electorate.shape=camps&duration=10")
LEFT, RIGHT = "electorate.camps.0.center", "electorate.camps.1.center"


def ending(changes):
    return simulate(CAMPS.with_changes(changes)).final


@pytest.mark.parametrize(
    ("vary", "changes"),
    [
        ({"interaction": ["step", "Tent"]}, [{"interaction": "step"}, {}]),
        ({"candidates.0.fixed": np.array([True, False])}, [{"candidates.0.fixed": True}, {}]),
        ({"candidates.*.opportunism": [2]}, [{"candidates.0.opportunism": 2, "candidates.1.opportunism": 2}]),
        ({(LEFT, RIGHT): np.array([[-0.2, 0.2], [-1, 1]])}, [{LEFT: -0.2, RIGHT: 0.2}, {LEFT: -1, RIGHT: 1}]),
        ({f"{LEFT}, {RIGHT}": [0.3]}, [{LEFT: 0.3, RIGHT: 0.3}]),
        ({("turnout", "loyalty"): [("exponential", 2)]}, [{"turnout": "exponential", "loyalty": 2}]),
    ],
)
def test_a_cell_is_the_single_run(vary, changes):
    swept = sweep(CAMPS, vary)
    assert swept.cells == list(map(ending, changes))
    assert swept.to_dataframe().columns.is_unique
    assert len(swept.plot().data[0].x) == swept.to_xarray().outcome.size == len(changes)


def test_tied_paths_have_a_column_each_and_one_dimension():
    swept = sweep(CAMPS, {(LEFT, RIGHT): [(-0.2, 0.2), (-0.6, 0.6)], "system": ["runoff", "borda", "approval"]})
    assert swept.to_dataframe().iloc[4, :3].to_dict() == {LEFT: -0.6, RIGHT: 0.6, "system": "borda"}
    cell = swept.to_xarray().sel({LEFT: -0.6, "system": "borda"})
    assert (cell[RIGHT], list(cell.positions)) == (0.6, swept.cells[4].positions)
    assert swept.plot("gap").data[0].y == ("Run-off", "Borda count", "Approval")


def test_a_sweep_over_seeds_is_drawn_as_chances():
    swept = sweep(Scenario(sample=1000), {"loyalty": [0.3, 1.1], "seed": range(10)})
    shares = {bars.name: bars.y for bars in swept.plot().data}
    assert shares["together"] == (0, sum(len(cell.groups) == 1 for cell in swept.cells[10:]) / 10)
    assert np.sum(list(shares.values()), axis=0) == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"system": ["best"]}, "system is 'best', but must be one of plurality"),
        ({(LEFT, RIGHT): [(1, 2, 3)]}, "one for each of 2 paths"),
        ({(LEFT, RIGHT): [(1, 20)]}, f"{RIGHT} is 20"),
        ({(LEFT, RIGHT): [0], LEFT: [0]}, "varied twice"),
        ({"media.*.reach": [1]}, "media has no entries"),
        ({"candidates.*.name": ["A"]}, "cannot be varied"),
        ({3: [1]}, "must be a path"),
    ],
)
def test_a_bad_axis_is_refused(vary, words):
    with pytest.raises(InputError, match=words):
        sweep(CAMPS, vary)


@pytest.mark.parametrize(
    ("words", "vary"),
    [
        ("--vary interaction", {"interaction": ["tent", "step", "exponential"]}),
        ("--vary system=borda,runoff --vary loyalty=1,3", {"system": ["borda", "runoff"], "loyalty": [1, 3]}),
        ("--vary candidates.*.opportunism=0:1:2", {"candidates.*.opportunism": [0, 1]}),
        (f"--vary {LEFT}=-0.2:-0.6:2 --with {RIGHT}=0.2:0.6:2", {(LEFT, RIGHT): [(-0.2, 0.2), (-0.6, 0.6)]}),
        (f"--vary {LEFT},{RIGHT}=0:1:2", {(LEFT, RIGHT): [0, 1]}),
    ],
)
def test_the_command_takes_the_same_axes(words, vary, capsys):
    def output(form):
        assert main(["sweep", CAMPS.to_link(), *words.split(), "--format", form]) == 0
        return capsys.readouterr().out

    expected = sweep(CAMPS, vary)
    assert json.loads(output("json")) == expected.to_dict()
    assert next(csv.reader(io.StringIO(output("csv")))) == list(expected.to_dataframe())
    assert len(output("summary").splitlines()) == len(expected.cells) + 3


def test_the_summary_of_a_sweep_over_systems_names_each_winner(capsys):
    assert main(["sweep", "squeeze", "--vary", "system=runoff,borda"]) == 0
    rows = [line.split()[:3] for line in capsys.readouterr().out.splitlines()[:3]]
    assert rows == [["system", "outcome", "winner"], ["runoff", "apart", "Right"], ["borda", "apart", "Middle"]]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("--vary loyalty=1:2:3 --with noise=0,0.1", "noise has 2 values and loyalty has 3"),
        ("--with loyalty=1:2:3 --vary noise=0", "--with must come after"),
        ("--vary system=1:2:3", "system cannot be varied over a range: it is one of plurality"),
        ("--vary loyalty", "PATH=FROM:TO:COUNT"),
    ],
)
def test_the_command_refuses_a_bad_axis(words, expected, capsys):
    assert main(["sweep", *words.split()]) == 2
    assert expected in capsys.readouterr().err
