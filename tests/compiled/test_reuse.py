"""What makes the compiled engine fast changes no result: cached voters, and merged particles."""

import gc
import tracemalloc

import numpy as np
import pytest

from cvdash import Effort, Scenario, SimulationError, engine, simulate, sweep
from cvdash.compiled import voter_cache
from cvdash.compiled.entries import paper
from cvdash.compiled.voters import arrays

OTHER_CANDIDATES = {"loyalty": 0.7, "candidates": 3, "candidates.1.name": "Ada", "system": "borda", "choice": "soft"}
PLANE = "dimensions=2&particles=400&duration=40"
VOTERS = [
    "",
    "interaction=step&mean_power=0&stubbornness=0.02&media=1",
    "time_step=0.2",
    "noise=0.001&duration=10",
    "noise=0.001&stubbornness=0.1&duration=5&time_step=0.1",
    "timeline=1&timeline.0.time=20&timeline.0.path=open_mindedness&timeline.0.value=0.6",
    PLANE,
    PLANE + "&time_step=0.5",
]


@pytest.fixture(autouse=True)
def _empty_cache():
    voter_cache.clear()
    yield
    voter_cache.clear()


def everything(scenario):
    return simulate(scenario).to_dict(density=scenario.dimensions == 1)


def fresh(scenario):
    found = everything(scenario)
    voter_cache.clear()
    return found


@pytest.mark.parametrize("link", VOTERS)
def test_other_candidates_get_the_same_run_without_solving_the_voters(link, monkeypatch):
    first = Scenario.from_link(link)
    second = first.with_changes(OTHER_CANDIDATES)
    expected = fresh(second)
    simulate(first)
    monkeypatch.delattr(paper, "step_voters")
    assert everything(second) == expected
    assert engine.voters_key(first) == engine.voters_key(second)


@pytest.mark.parametrize(
    "link",
    [
        *(
            "open_mindedness=0.31",
            "smoothing=0.03",
            "duration=49",
            "interaction=step",
            "mean_power=2",
            "collision=stop",
        ),
        *("candidates.0.charisma=0.1", "sample=100", "candidates.1.enters=5"),
        "timeline=1&timeline.0.time=0&timeline.0.path=stubbornness&timeline.0.value=0.1",
        "timeline=1&timeline.0.time=0&timeline.0.path=candidates.0.charisma&timeline.0.value=0.1",
    ],
)
def test_what_changes_the_voters_is_not_served_from_the_cache(link):
    changed = Scenario.from_link(link)
    expected = fresh(changed)
    simulate(Scenario())
    assert everything(changed) == everything(changed) == expected
    assert engine.voters_key(changed) != engine.voters_key(Scenario())


@pytest.mark.parametrize("link", [PLANE, PLANE + "&candidates.0.charisma=0.1", PLANE + "&time_step=0.5"])
def test_a_sweeps_cell_is_the_run_to_the_last_bit(link):
    scenario = Scenario.from_link(link)
    expected = fresh(scenario.with_changes({"candidates.0.start.1": 0.2, "loyalty": 0.7}))["final"]
    assert sweep(scenario, {"candidates.0.start.1": [0.2], "loyalty": [0.5, 0.7]}).cells[1].to_dict() == expected


@pytest.mark.parametrize("link", [*VOTERS[:6], "collision=stop", "candidates.0.charisma=0.1"])
def test_voters_that_are_too_large_to_keep_are_solved_again_and_change_nothing(link, monkeypatch):
    expected = fresh(Scenario.from_link(link))
    monkeypatch.setattr("cvdash.runs.voter_record._MOST_BYTES", 0)
    monkeypatch.setitem(voter_cache.MOST_BYTES, 1, 100_000)
    monkeypatch.setattr(arrays, "_STEPS_PER_BLOCK", 7)
    again = everything(Scenario.from_link(link))
    assert np.array(again.pop("density")) == pytest.approx(np.array(expected.pop("density")), abs=1e-9)
    assert again == expected


def test_writing_to_a_runs_arrays_spoils_no_later_run():
    expected = fresh(Scenario())
    for _ in range(2):
        run = simulate(Scenario())
        run.density[:] = run.grid[:] = run.positions[:] = 0
    assert everything(Scenario()) == expected


def test_compiled_code_keeps_none_of_a_runs_arrays_alive():
    def bytes_in_use_after_more_runs():
        for _ in range(20):
            simulate(Scenario())
            voter_cache.clear()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = bytes_in_use_after_more_runs()
        assert bytes_in_use_after_more_runs() - before < 200_000
    finally:
        tracemalloc.stop()


def test_the_cache_does_not_decide_whether_a_run_fails():
    expected = fresh(Scenario(candidates=[]))
    for _ in range(2):
        with pytest.raises(SimulationError):
            engine.final(Scenario(candidates=[]), Effort(most_work=0.3))
        assert everything(Scenario(candidates=[])) == expected


def test_the_oldest_entries_give_way_and_the_lines_do_not_push_out_the_planes():
    voter_cache.keep(2, "plane", voter_cache.Entry([], None, None, 0, 1))
    for key in range(5):
        voter_cache.keep(1, key, voter_cache.Entry([], None, None, 0, voter_cache.MOST_BYTES[1] * 3 // 10))
    assert [key for key in range(5) if voter_cache.find(1, key)] == [2, 3, 4]
    assert voter_cache.find(2, "plane")


@pytest.mark.parametrize("link", ["loyalty=1.12", "open_mindedness=0.6&loyalty=0.4", "particles=10000&loyalty=1"])
def test_merging_particles_moves_no_result(link, monkeypatch):
    merged = simulate(Scenario.from_link(link))
    voter_cache.clear()
    monkeypatch.setattr(arrays, "_merging_cell", lambda *_: 0.0)
    apart = simulate(Scenario.from_link(link))
    assert merged.final.positions == pytest.approx(apart.final.positions, abs=2e-5)
    assert merged.final.shares == pytest.approx(apart.final.shares, abs=2e-5)
    assert merged.positions == pytest.approx(apart.positions, abs=1e-3)
    assert 0 < np.abs(merged.density - apart.density).max() < 2e-4 * apart.density.max()
