"""The reference cases. `expected` is converged in time; `published` is what the authors' notebook gives."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import cvdash
from cvdash import Scenario

FOLDER = Path(__file__).parents[1] / "reference"
CASES = {
    case.get("name", f"{kind}{number}"): case
    for kind in ("paper", "hard", "extensions")
    for number, case in enumerate(json.loads((FOLDER / f"{kind}.json").read_text()))
}
PUBLISHED = [name for name, case in CASES.items() if "published" in case]


def sequence(events):
    return [(event["kind"], event["between"]) for event in events]


def cases_in(*names):
    return [
        pytest.param(case, id=f"{name}{number}")
        for name in names
        for number, case in enumerate(json.loads((FOLDER / f"{name}.json").read_text()))
    ]


@pytest.fixture(params=["compiled", pytest.param("plain", marks=pytest.mark.slow)])
def simulate(request):
    return partial(cvdash.simulate, engine=request.param)


@pytest.mark.parametrize("name", CASES)
def test_converged_values(name, simulate):
    run, expected = simulate(Scenario.from_dict(CASES[name]["scenario"])).to_dict(), CASES[name]["expected"]
    final = run["final"]
    assert final["positions"] == pytest.approx(expected.get("positions", []), abs=2e-3)
    assert final["voter_mean"] == pytest.approx(expected["voter_mean"], abs=1e-4)
    assert final["voter_variance"] == pytest.approx(expected["voter_variance"], rel=0.01, abs=1e-4)
    assert run["warnings"] == []
    if "shares" in expected:
        assert final["shares"] == pytest.approx(expected["shares"], abs=5e-3)
        assert sequence(run["events"]) == sequence(expected["events"])
        for event, wanted in zip(run["events"], expected["events"], strict=True):
            assert event["time"] == pytest.approx(wanted["time"], abs=0.1 if event["kind"] == "meet" else 0.5)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_papers_own_numerics_give_its_figures(name, simulate):
    step = 0.05 if name.startswith("fig6") else 0.1
    run = simulate(Scenario.from_dict({**CASES[name]["scenario"], "particles": 100, "time_step": step})).to_dict()
    assert run["final"]["positions"] == pytest.approx(CASES[name]["published"]["positions"], abs=0.01)
    assert sequence(run["events"]) == sequence(CASES[name]["published"]["events"])
    assert run["warnings"] == []


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_panel_has_its_preset(name):
    assert Scenario.from_preset(name) == Scenario.from_dict(CASES[name]["scenario"])


@pytest.mark.parametrize(("name", "inner", "outer"), [("fig1a", 0.4184, 0.7478), ("fig1b", 0.4187, 0.7475)])
def test_figure_1_has_five_camps(name, inner, outer, simulate):
    final = simulate(Scenario.from_preset(name)).final
    assert [camp.position for camp in final.clusters] == pytest.approx([-outer, -inner, 0, inner, outer], abs=1e-4)
    assert final.winner is None
    if name == "fig1b":
        weights = [camp.weight for camp in final.clusters]
        assert weights == pytest.approx([0.0122, 0.1805, 0.6148, 0.1805, 0.0122], abs=1e-4)


@pytest.mark.parametrize(
    ("loyalty", "left"), [(1, -0.8493), (1.5, -0.6635), (1.6429, -0.5319), (1.7143, 0.8642), (2, 0.8998)]
)
def test_the_fixed_electorate_of_the_earlier_model(loyalty, left, simulate):
    scenario = Scenario(
        open_mindedness=0,
        loyalty=loyalty,
        turnout="exponential",
        electorate={"shape": "camps", "camps": [{"center": -1, "spread": 0.5}, {"center": 1, "spread": 0.5}]},
        candidates=[{"start": -1, "opportunism": 1}, {"start": 2, "opportunism": 0}],
        duration=100,
        particles=800,
    )
    assert simulate(scenario).final.positions[0] == pytest.approx(left, abs=0.01)


@pytest.mark.parametrize("case", cases_in("interactions", "plane"))
def test_other_interactions_and_means_and_the_plane(case, simulate):
    run, expected = simulate(Scenario.from_dict(case["scenario"])), case["expected"]
    assert run.positions[-1] == pytest.approx(np.array(expected["positions"]), abs=2e-3)
    assert run.final.shares == pytest.approx(expected["shares"], abs=5e-3)
    assert run.final.voter_mean == pytest.approx(expected["voter_mean"], abs=1e-3)
    assert run.final.voter_variance == pytest.approx(expected["voter_variance"], rel=0.01, abs=1e-4)
    assert run.warnings == [] or run.scenario.dimensions == 2


@pytest.mark.parametrize("case", cases_in("counts", "strategies", "timelines", "samples"))
def test_systems_strategies_timelines_and_samples(case, simulate):
    run, expected = simulate(Scenario.from_dict(case["scenario"])), case["expected"]
    final = run.final.to_dict()
    assert run.positions[-1] == pytest.approx(np.array(expected["positions"]), abs=2e-3)
    assert final["shares"] == pytest.approx(expected["shares"], abs=5e-3)
    assert final["voter_mean"] == pytest.approx(expected["voter_mean"], abs=1e-3)
    # The reference lists only the systems whose count was not close.
    for system, winner in expected["winners"].items():
        assert final["winners"][system] == cvdash.count(run, system).winner == winner
    assert final["winner"] == final["winners"][run.scenario.system]
    for name in {"seats", "running"} & expected.keys():
        assert final[name] == expected[name]
