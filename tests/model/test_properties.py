"""What must hold for any accepted scenario, at default stepping."""

import json

import chance
import numpy as np
import pytest

from cvdash import Scenario, engine, simulate
from cvdash.model import electorate
from cvdash.model.effort import Effort

KINDS = pytest.mark.parametrize(("wide", "beyond"), [(False, False), (True, False), (False, True), (True, True)])


def mirrored(scenario):
    data = scenario.to_dict()
    shape = data["electorate"]
    for parts, name in ((data["candidates"], "start"), (data["media"], "position"), (shape.get("camps", []), "center")):
        for part in parts:
            part[name] *= -1
    if "edges" in shape:
        shape["edges"], shape["weights"] = [-edge for edge in shape["edges"][::-1]], shape["weights"][::-1]
    return Scenario.from_dict(data)


@KINDS
@pytest.mark.parametrize("seed", range(40))
def test_a_run_keeps_its_invariants(seed, wide, beyond):
    scenario = chance.scenario(seed, wide=wide, beyond=beyond)
    run = simulate(scenario)
    json.dumps(run.to_dict(density=True), allow_nan=False)
    assert (run.time[0], run.time[-1]) == (0, run.final.time)
    assert np.all(np.diff(run.time) > 0)
    assert run.positions[0].tolist() == [candidate.start for candidate in scenario.candidates]
    assert np.all((run.shares >= 0) & (run.shares <= 1))
    assert np.all(run.turnout <= 1)
    assert np.all(run.density >= 0)
    assert run.density.sum(axis=1) * (run.grid[1] - run.grid[0]) == pytest.approx(1, abs=2e-3)
    if scenario.collision != "pass":
        assert np.all(np.diff(run.positions[:, np.argsort(run.positions[0])]) >= 0)
    for index, candidate in enumerate(scenario.candidates):
        if candidate.fixed:
            assert np.all(run.positions[:, index] == candidate.start)

    final, _, voters, _ = engine.solve(scenario, Effort())
    assert final == run.final
    assert np.all(np.diff(voters.x) >= -1e-9)
    assert voters.w.sum() == pytest.approx(1)
    if not beyond:
        x, weight = electorate.particles(scenario)
        assert final.voter_mean == pytest.approx(weight @ x, abs=1e-8)
        assert final.voter_variance <= weight @ (x - weight @ x) ** 2 + 1e-9


@KINDS
@pytest.mark.parametrize("seed", range(100, 125))
def test_a_mirrored_scenario_gives_a_mirrored_run(seed, wide, beyond):
    scenario = chance.scenario(seed, wide=wide, beyond=beyond)
    final, image = simulate(scenario).final, simulate(mirrored(scenario)).final
    assert image.positions == pytest.approx([-position for position in final.positions], abs=2e-3)
    assert image.shares == pytest.approx(final.shares, abs=5e-3)
    assert image.voter_mean == pytest.approx(-final.voter_mean, abs=1e-3)


@pytest.mark.parametrize("seed", range(200, 240))
def test_tighter_tolerances_change_nothing_that_matters(seed):
    scenario = chance.scenario(seed)
    usual, tight = (engine.final(scenario, Effort(tolerance=factor)) for factor in (1, 0.01))
    assert usual.positions == pytest.approx(tight.positions, abs=2e-3)
    assert (usual.groups, usual.meets, usual.splits) == (tight.groups, tight.meets, tight.splits)


@KINDS
@pytest.mark.parametrize("seed", range(25))
def test_a_scenario_survives_a_link_and_a_file(seed, wide, beyond, tmp_path):
    scenario = chance.scenario(seed, wide=wide, beyond=beyond)
    assert Scenario.from_link(scenario.to_link("https://example.org/class/")) == scenario
    (tmp_path / "scenario.json").write_text(json.dumps(scenario.to_dict()))
    assert Scenario.from_file(tmp_path / "scenario.json") == scenario
