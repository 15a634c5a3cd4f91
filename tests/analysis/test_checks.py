import json
from dataclasses import replace

import chance
import pytest

from cvdash import Effort, InputError, Scenario, ScenarioError, SimulationError, check, simulate
from cvdash.analysis import checks, jumps
from cvdash.cli import main
from cvdash.model import electorate
from cvdash.model.effort import Cancelled
from cvdash.model.outcome import farthest_move

FRAGILE = chance.scenario(130)


def test_the_default_run_holds():
    result = check(Scenario())
    assert result.holds is True
    assert result.final == simulate(Scenario()).final
    assert result.finer_scenario == Scenario(particles=1600)
    assert 0 < result.moved < 1e-3
    assert repr(result).startswith("<Check: holds with 1,600 particles")
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["finer_final"] == result.finer_final.to_dict()


def test_an_ending_that_hangs_on_the_particles_is_caught_though_it_has_no_warning():
    run, finer = simulate(FRAGILE), simulate(FRAGILE.with_changes({"particles": 4 * FRAGILE.particles}))
    assert run.warnings == []
    assert farthest_move(run.final, finer.final) > 0.02
    result = check(FRAGILE)
    assert result.holds is False
    assert result.sentence.startswith("The outcome does not hold: with 800 particles and shorter steps, ")
    assert "ends 0.32 away" in result.sentence


def test_a_coarse_fixed_step_is_halved_and_caught():
    stiff = "open_mindedness=0.27&loyalty=0.13&candidates.0.opportunism=2&candidates.1.opportunism=0.3&time_step=0.1"
    result = check(Scenario.from_link(stiff))
    assert (result.holds, result.finer_scenario.time_step) == (False, 0.05)


def test_without_candidates_the_camps_are_the_outcome():
    assert check(Scenario(candidates=[])).holds
    result = check(chance.scenario(72).with_changes({"candidates": 0}))
    assert result.sentence.endswith("voters end in three camps and not five camps.")
    assert not result.holds


def test_in_the_plane():
    assert check(Scenario(dimensions=2, particles=400)).holds
    assert not check(Scenario(dimensions=2, particles=10)).holds


@pytest.mark.parametrize(("dimensions", "particles", "limit"), [(1, 60_000, 200_000), (2, 20_000, 40_000)])
def test_particles_stop_at_their_limit(dimensions, particles, limit):
    scenario = Scenario(dimensions=dimensions, particles=particles, duration=0.01, open_mindedness=0)
    assert check(scenario).finer_scenario.particles == limit


def test_a_server_can_bound_it():
    assert checks.compare(Scenario(), Effort(), 1000).finer_scenario.particles == 1000
    assert "as many particles (no more are allowed)" in checks.compare(Scenario(), Effort(), 400).sentence
    assert checks.estimated_work(Scenario(), 400) < checks.estimated_work(Scenario()) / 2
    with pytest.raises(SimulationError, match=r"could not be checked with 1,600 particles.*work limit"):
        checks.compare(Scenario(), Effort(most_work=2))
    cancelled = Effort()
    cancelled.cancel()
    with pytest.raises(Cancelled):
        checks.compare(Scenario(), cancelled)


def test_it_needs_a_scenario():
    with pytest.raises(ScenarioError, match="must be a Scenario"):
        check({"loyalty": 1})


def test_the_command(capsys):
    assert main(["run", "--check"]) == 0
    assert capsys.readouterr().out.endswith(f"\n{check(Scenario())}\n")
    assert main(["run", FRAGILE.to_link(), "--check", "--format", "json"]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["check"] == check(FRAGILE).to_dict()
    assert "does not hold" in printed.err
    assert main(["run", "--check", "--format", "csv"]) == 0
    printed = capsys.readouterr()
    assert ("holds" in printed.out, "holds" in printed.err) == (False, True)


@pytest.mark.parametrize("dimensions", [1, 2])
def test_a_poll_keeps_its_people(dimensions):
    poll = Scenario(dimensions=dimensions, particles=400, sample=30, seed=3, duration=1)
    finer = check(poll).finer_scenario
    coarse, fine = (electorate.particles(each)[1] for each in (poll, finer))
    # Each particle has become four, which hold the same people.
    parts = fine.reshape(400, 4).sum(axis=1) if dimensions == 1 else fine.reshape(20, 2, 20, 2).sum(axis=(1, 3))
    assert parts.ravel() == pytest.approx(coarse, abs=1e-12)


def test_a_poll_that_no_histogram_can_hold_is_not_checked_with_other_people():
    wide = Scenario.from_link("dimensions=2&particles=100&sample=50&electorate.shape=camps&electorate.camps.0.spread=5")
    assert checks.estimated_work(wide) > 0
    with pytest.raises(InputError, match="cannot be kept with more particles"):
        check(wide)


TWINS = Scenario.from_link("choice=soft&candidates.1.opportunism=1")


def mirrored_endings(scenario, meets=1):
    one = replace(simulate(scenario).final, positions=[-0.5, 0.4], shares=[0.5, 0.3], groups=[[0], [1]], winner=0)
    one = replace(one, meets=meets, motion="settled")
    return one, replace(one, positions=[0.4, -0.5], shares=[0.3, 0.5], winner=1)


@pytest.mark.parametrize(
    ("changes", "meets", "holds"),
    [
        ({}, 1, True),
        ({}, 0, False),
        ({"candidates.1.opportunism": 0.9}, 1, False),
        ({"candidates.*.conviction": 0.1}, 1, False),
        ({"timeline": [{"time": 9, "path": "candidates.0.valence", "value": 0.1}]}, 1, False),
    ],
)
def test_alike_candidates_who_have_met_may_change_places(changes, meets, holds, monkeypatch):
    # Which way they part depends on the machine's rounding, so the two endings are given.
    scenario = TWINS.with_changes(changes)
    endings = iter(mirrored_endings(scenario, meets))
    monkeypatch.setattr(checks.engine, "final", lambda *_: next(endings))
    result = check(scenario)
    assert (result.holds, "Left and Right are alike and change places" in result.sentence) == (holds, holds)
    assert result.moved == pytest.approx(0 if holds else 0.9)


def test_an_exchange_of_alike_candidates_is_no_threshold():
    one, other = mirrored_endings(TWINS)

    def run(scenario, changes):
        return [one if scenario.with_changes(change).loyalty < 1.1 else other for change in changes]

    searches = (jumps.Search(TWINS, "loyalty", 1, 1.2, run, exchange=exchange) for exchange in (True, False))
    assert [len(search.among([1, 1.2])) for search in searches] == [0, 1]
