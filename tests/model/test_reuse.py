"""What makes the line fast changes no result: kept histories, and merged particles."""

import numpy as np
import pytest

from cvdash import Scenario, simulate
from cvdash.model import history
from cvdash.model.effort import Effort
from cvdash.model.effort import SimulationError
from cvdash.engine import voters_key
from cvdash.model.line import merging, replay, voters
from cvdash.runs import record

OTHER_CANDIDATES = {"loyalty": 0.7, "candidates": [{"start": -0.3}, {"start": 0}, {"start": 0.4, "name": "Ada"}]}
VOTERS = [
    "",
    "interaction=step&mean_power=0&stubbornness=0.02&media=1",
    "time_step=0.2",
    "noise=0.001&duration=10",
    "noise=0.001&stubbornness=0.1&duration=5&time_step=0.1",
]


def everything(scenario):
    return simulate(scenario).to_dict(density=True)


@pytest.mark.parametrize("link", VOTERS)
def test_other_candidates_get_the_same_run_without_solving_the_voters(link, monkeypatch):
    first = Scenario.from_link(link)
    second = first.with_changes(OTHER_CANDIDATES)
    history.clear()
    fresh = everything(second)
    history.clear()
    simulate(first)
    usual = voters.of

    def from_history(*arguments, **keywords):
        made = usual(*arguments, **keywords)
        assert made.replay.known
        return made

    monkeypatch.setattr(voters, "of", from_history)
    assert everything(second) == fresh
    assert voters_key(first) == voters_key(second)


@pytest.mark.parametrize(
    "change",
    [
        *({name: value} for name, value in [("open_mindedness", 0.31), ("smoothing", 0.03), ("duration", 49)]),
        *({name: value} for name, value in [("interaction", "step"), ("mean_power", 2), ("collision", "stop")]),
        {"candidates.0.charisma": 0.1},
    ],
)
def test_what_changes_the_voters_is_not_served_from_a_history(change):
    changed = Scenario().with_changes(change)
    history.clear()
    fresh = everything(changed)
    history.clear()
    simulate(Scenario())
    assert everything(changed) == everything(changed) == fresh
    assert voters_key(changed) != voters_key(Scenario())


@pytest.mark.parametrize("link", [*VOTERS, "collision=stop", "candidates.0.charisma=0.1"])
def test_a_density_that_was_put_off_changes_nothing(link):
    scenario = Scenario.from_link(link)
    assert record(scenario, Effort(), density=False).to_dict(density=True) == everything(scenario)


def test_writing_to_a_runs_arrays_spoils_no_later_run():
    history.clear()
    kept = everything(Scenario())
    history.clear()
    for _ in range(2):
        run = simulate(Scenario())
        run.density[:] = run.grid[:] = 0
    assert everything(Scenario()) == kept


def test_a_history_that_is_unfinished_or_too_long_is_not_used(monkeypatch):
    history.clear()
    fresh = run_one(Scenario(), Effort())[0]
    history.clear()
    with pytest.raises(SimulationError):
        run_one(Scenario(), Effort(most_work=0.3))
    monkeypatch.setattr(replay, "LONGEST_BYTES", 100_000)
    assert run_one(Scenario(), Effort())[0] == run_one(Scenario(), Effort())[0] == fresh


@pytest.mark.parametrize("link", ["loyalty=1.12", "open_mindedness=0.6&loyalty=0.4", "particles=10000&loyalty=1"])
def test_merging_particles_moves_no_result(link, monkeypatch):
    scenario = Scenario.from_link(link)
    history.clear()
    merged = simulate(scenario)
    history.clear()
    with monkeypatch.context() as patch:
        patch.setattr(merging, "_WIDTH", 1e-12)
        apart = simulate(scenario)
    history.clear()
    assert merged.final.positions == pytest.approx(apart.final.positions, abs=2e-5)
    assert merged.final.shares == pytest.approx(apart.final.shares, abs=2e-5)
    assert merged.positions == pytest.approx(apart.positions, abs=1e-3)
    assert 0 < np.abs(merged.density - apart.density).max() < 2e-4 * apart.density.max()
