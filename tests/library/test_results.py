"""Results as tables, arrays, figures and short lines of text."""

import dataclasses
import io
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import cvdash
from cvdash import InputError, Scenario
from cvdash.cli import main
from cvdash.engine import voters_key

PLANE = "dimensions=2&particles=100&duration=5"
SURVEY = "year,ideology\n" + "".join(f"{year},{answer}\n" for year in (2000, 2004) for answer in "1234455677")


def run(link):
    return cvdash.simulate(Scenario.from_link(link))


def sweep(link, **vary):
    return cvdash.sweep(Scenario.from_link(link), vary)


TABLES = {
    "run ?duration=5": lambda: run("duration=5").to_dataframe(),
    "run ?candidates=0": lambda: run("candidates=0").to_dataframe(),
    f"run {PLANE}": lambda: run(PLANE).to_dataframe(),
    "run smoothing=0.5 --density": lambda: run("smoothing=0.5").to_dataframe(density=True),
    "sweep --vary loyalty=1:1.2:2 --vary time_step=0.1:5:2": (
        lambda: sweep("", loyalty=[1, 1.2], time_step=[0.1, 5]).to_dataframe()
    ),
    f"sweep {PLANE} --vary loyalty=1:2:2": lambda: sweep(PLANE, loyalty=[1, 2]).to_dataframe(),
    "threshold --vary loyalty=1:1.2 --scan 3": (
        lambda: cvdash.thresholds(Scenario(), "loyalty", 1, 1.2, scan=3).to_dataframe()
    ),
    "threshold --vary loyalty=2:3 --scan 3": lambda: cvdash.thresholds(
        Scenario(), "loyalty", 2, 3, scan=3
    ).to_dataframe(),
    "survey pew": lambda: cvdash.read_survey("pew").to_dataframe(),
    "fit pew": lambda: cvdash.fit("pew").to_dataframe(),
    "election 1980": lambda: cvdash.fit_election(1980).to_dataframe(),
}


@pytest.mark.parametrize("command", TABLES)
def test_a_dataframe_is_its_commands_csv(command, capsys):
    assert main([*command.split(), "--format", "csv"]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out), dtype={"wave": str})
    if "cell" in printed:
        printed = printed.sort_values("cell", ignore_index=True)
    pd.testing.assert_frame_equal(TABLES[command](), printed, rtol=1e-12, atol=1e-15)


def test_the_density_in_the_plane_is_by_x_and_then_by_y():
    result = run(f"{PLANE}&smoothing=1&electorate.shape=camps")
    table = result.to_dataframe(density=True)
    row = table.iloc[np.ravel_multi_index((3, 1, 2), result.density.shape)]
    expected = [result.time[3], result.grid[0, 1], result.grid[1, 2], result.density[3, 1, 2]]
    assert row.to_dict() == dict(zip(["time", "opinion_x", "opinion_y", "density"], expected, strict=True))


def test_a_dataframe_has_names_as_they_are():
    assert run("candidates.0.name==1%2B1").to_dataframe()["name"][0] == "=1+1"


def test_a_dataset_has_each_cell_at_its_values():
    dataset = sweep("", time_step=[0.1, 5], loyalty=[1.2, 1, 1.05]).to_xarray()
    final = run("time_step=0.1&loyalty=1").final
    cell = dataset.sel(time_step=0.1, loyalty=1)
    assert dataset.positions.dims == ("time_step", "loyalty", "candidate")
    assert cell.positions.values == pytest.approx(final.positions)
    assert (cell.outcome, cell.error, cell.winner, cell.clusters) == ("apart", "", final.winner, len(final.clusters))
    assert list(dataset["name"].values) == ["Left", "Right"]
    assert dataset.sel(time_step=5).turnout.isnull().all()
    assert "time_step" in dataset.error.sel(time_step=5, loyalty=1).item()


def test_a_dataset_in_the_plane_and_one_without_candidates():
    swept = sweep(PLANE, loyalty=[1, 2])
    assert swept.to_xarray().positions.sel(loyalty=2, candidate=0, axis="y") == swept.cells[1].positions[0][1]
    for link in ("candidates=0", f"{PLANE}&candidates=0"):
        dataset = sweep(link, open_mindedness=[0.2, 0.5]).to_xarray()
        assert dataset.sizes["candidate"] == 0
        assert dataset.winner.isnull().all()


def test_a_diagram_has_each_candidates_ending():
    swept = sweep("", loyalty=[1], time_step=[0.1, 5, 0.05])
    assert swept.plot().data[1].y == (swept.cells[0].positions[1], None, swept.cells[2].positions[1])
    swept = sweep(PLANE, loyalty=[1, 2])
    assert [trace.y[0] for trace in swept.plot().data] == np.ravel(swept.cells[0].positions).tolist()
    assert sweep("candidates=0", open_mindedness=[0.3, 2]).plot().data[0].y == (3, 1)


def test_a_map_has_the_first_path_across():
    swept = sweep("", loyalty=[1.2, 1, 0.9], open_mindedness=[0.3, 0.35])
    (turnout,) = swept.plot("turnout").data
    assert list(turnout.x) == [0.9, 1, 1.2]
    assert turnout.z[1][2] == swept.cells[1].turnout
    together = next(trace for trace in swept.plot().data if trace.name == "together")
    assert np.isfinite(together.z[0]).tolist() == [False, False, True]
    with pytest.raises(InputError, match="Did you mean winner"):
        swept.plot("winer")
    with pytest.raises(InputError, match="3 vary"):
        sweep("duration=1", loyalty=[1, 2], open_mindedness=[0.2, 0.3], smoothing=[0.1, 0.2]).plot()


def test_a_surveys_plot_has_its_wave_and_its_credit():
    survey = cvdash.read_survey("pew")
    figure = survey.plot(2017)
    assert list(figure.data[0].customdata) == survey.waves[-1].weights
    assert "Pew Research Center bears" in figure.layout.title.subtitle.text.replace("<br>", " ")
    assert cvdash.read_survey(SURVEY.encode()).plot().layout.title.text == "ideology"
    with pytest.raises(cvdash.SurveyError, match="no wave 1900"):
        survey.plot(1900)


def test_reprs_are_short_and_results_can_be_pickled():
    found, survey = cvdash.thresholds(Scenario(), "loyalty", 1, 1.2, scan=3), cvdash.read_survey("gss")
    results = [survey, survey.scenario(), cvdash.fit("pew"), found, found.thresholds[0], run(PLANE), run(PLANE).final]
    for result in [*results, sweep("duration=1", loyalty=np.linspace(1, 2, 50)), cvdash.fit_election(2020)]:
        assert len(repr(result)) < 200
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


def test_scenarios_whose_reprs_are_cut_alike_have_different_keys():
    long = cvdash.read_survey("gss").scenario().with_changes({"candidates.0.charisma": 0.1})
    other = long.with_changes({"stubbornness": 0.1})
    assert repr(long) == repr(other)
    assert repr(voters_key(long)) != repr(voters_key(other))


def test_a_sweep_from_before_it_knew_its_scenario_still_works():
    swept = sweep("", loyalty=[1])
    old = pickle.loads(pickle.dumps(swept))
    del vars(old)["scenario"]
    assert old == swept == cvdash.Sweep(swept.axes, swept.cells)
    with pytest.raises(InputError, match="has no scenario"):
        old.to_dataframe()
    assert dataclasses.replace(old, scenario=Scenario()).to_dataframe().equals(swept.to_dataframe())


@pytest.mark.parametrize(("library", "method"), [("pandas", "to_dataframe"), ("xarray", "to_xarray")])
def test_a_missing_library_is_named(library, method, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=rf"{method}\(\) needs {library}.*pip install {library}"):
        getattr(sweep("", loyalty=[1]), method)()


def test_importing_loads_no_library_that_is_not_yet_needed():
    code = "import sys, cvdash; print(*{'pandas', 'xarray', 'plotly', 'dash', 'scipy.optimize'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []


def test_the_command_has_the_packages_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"cvdash {cvdash.__version__}\n"
