import itertools
import signal
import threading
import tracemalloc
from contextlib import closing

import numpy as np
import pytest

from cvdash import InputError, Scenario, engine, simulate, sweep
from cvdash.analysis import axes, overview, sweeps
from cvdash.compiled import voter_cache

LOYALTIES = {"loyalty": [0.5, 1.1, 1.2]}


@pytest.fixture
def solved(monkeypatch):
    """The scenarios whose voters the engine solves, and does not find in its cache."""
    scenarios, final, find = [], engine.final, voter_cache.find

    def counted(scenario, *rest):
        scenarios.append(scenario)
        return final(scenario, *rest)

    def uncounted_if_found(*key):
        if entry := find(*key):
            scenarios.pop()
        return entry

    engine.wait_for_compiler()
    voter_cache.clear()
    monkeypatch.setattr(engine, "final", counted)
    monkeypatch.setattr(voter_cache, "find", uncounted_if_found)
    return scenarios


@pytest.mark.parametrize(
    ("link", "vary", "histories"),
    [
        ("", {**LOYALTIES, "open_mindedness": [0, 0.3]}, 2),
        ("", {"candidates.0.start": [-1, 1, 1.4], "candidates.1.opportunism": [0, 2]}, 1),
        ("time_step=0.1", LOYALTIES, 1),
        ("collision=pass&turnout=exponential", LOYALTIES, 1),
        ("candidates=3&collision=freeze", LOYALTIES, 1),
        ("media=1&stubbornness=0.02", {**LOYALTIES, "media.0.position": [-0.5, 0.3]}, 2),
        ("noise=0.001&duration=20", LOYALTIES, 1),
        ("noise=0.001&stubbornness=0.05&duration=10", LOYALTIES, 1),
        ("", {"particles": [100, 200], "smoothing": [0.02, 0.05]}, 4),
        # Candidates who move the voters, or who end the run, cannot share them.
        ("candidates.0.charisma=0.1", LOYALTIES, 3),
        ("", {**LOYALTIES, "candidates.1.charisma": [0, 0.2]}, 4),
        ("collision=stop", LOYALTIES, 3),
    ],
)
def test_a_cell_is_the_single_run_and_voters_are_shared_where_they_can_be(link, vary, histories, solved, monkeypatch):
    scenario = Scenario.from_link(link)
    found = sweep(scenario, vary, workers=1)
    assert len(solved) == histories
    monkeypatch.undo()
    combinations = (dict(zip(vary, values, strict=True)) for values in itertools.product(*vary.values()))
    assert found.cells == [simulate(scenario.with_changes(changes)).final for changes in combinations]


def test_the_number_of_workers_changes_nothing_and_progress_reaches_the_total():
    vary, told = {"loyalty": np.linspace(1, 1.2, 7), "open_mindedness": (0.2, 0.3), "duration": range(5, 20, 5)}, []
    found = sweep(Scenario(), vary, workers=3, progress=lambda *both: told.append(both))
    assert found == sweep(Scenario(), vary, workers=1)
    assert [cell.time for cell in found.cells[:4]] == [5, 10, 15, 5]
    assert told == sorted(told)
    assert told[-1] == (42, 42)


def test_a_cell_that_fails_says_why_and_the_rest_go_on():
    refused, good, unstable = sweep(Scenario(), {"time_step": [1e-9, 0.1, 5]}).to_dict()["cells"]
    assert "5,000,000 steps" in refused["error"]
    assert good["groups"] == [[0], [1]]
    assert "overtake" in unstable["error"]


@pytest.mark.parametrize(
    ("vary", "field", "words"),
    [
        ({"loyality": [1]}, "loyality", "Did you mean loyalty"),
        ({"candidates.2.start": [1]}, "candidates.2.start", "does not exist"),
        ({"candidates": [2]}, "candidates", "cannot be varied"),
        ({"loyalty": []}, "loyalty", "empty"),
        ({"loyalty": 1.1}, "loyalty", "must be a list"),
        ({"loyalty": "12"}, "loyalty", "must be a list"),
        ({"loyalty": [1, 2, 200]}, "loyalty", "is 200, but must be a number from 0.01 to 100"),
        ({"time_step": [None]}, "time_step", "None"),
        ({"loyalty": [1] * 4000, "duration": [1] * 4000}, "vary", "16,000,000 cells"),
        ({}, "vary", "Nothing is varied"),
    ],
)
def test_a_bad_sweep_is_refused_by_name_before_any_work(vary, field, words, solved):
    with pytest.raises(InputError, match=words) as caught:
        sweep(Scenario(), vary)
    assert (caught.value.field, solved) == (field, [])


@pytest.mark.parametrize("call", [simulate, lambda scenario: sweep(scenario, LOYALTIES)])
def test_a_dictionary_is_told_how_to_become_a_scenario(call):
    with pytest.raises(InputError, match="from_dict"):
        call({"loyalty": 1})


@pytest.mark.parametrize(
    ("text", "values"),
    [("loyalty=0.1:0.4:4", [0.1, 0.2, 0.3, 0.4]), ("particles=10:12:9", [10, 11, 12]), ("noise=0:0:1", [0])],
)
def test_a_range_lands_on_round_values(text, values):
    assert axes.parse_span(Scenario(), text).axis(Scenario()).values == values


@pytest.mark.slow
def test_memory_does_not_grow_as_a_huge_sweep_goes_on(monkeypatch):
    # Otherwise a cell that is being computed just as we look would add 3 MB of room for its steps.
    monkeypatch.setattr("cvdash.compiled.voters.arrays._NUMBERS_PER_BLOCK", 4000)
    scenario = Scenario(candidates=[], particles=10, duration=2)
    varied = axes.all_listed(scenario, {"duration": np.linspace(2, 3, 10_000), "loyalty": np.linspace(1, 2, 100)})
    tracemalloc.start()
    try:
        with closing(sweeps.stream(scenario, varied, 1, None)) as chunks:
            held = []
            for _ in itertools.islice(chunks, 12):
                # That cache has a limit of its own, which so few cells do not reach.
                voter_cache.clear()
                held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    # A million cells' places alone would take hundreds of megabytes, and keeping these chunks another 3.
    assert held[-1] < 5e6
    assert min(held[-4:]) < max(held[:4]) + 3e5


def test_ctrl_c_reaches_cells_that_would_take_minutes():
    endless = Scenario(particles=20_000, time_step=1e-5)
    before, handler = threading.active_count(), signal.signal(signal.SIGINT, signal.default_int_handler)
    engine.wait_for_compiler()
    press = threading.Timer(0.3, signal.pthread_kill, (threading.get_ident(), signal.SIGINT))
    press.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            sweep(endless, LOYALTIES)
    finally:
        press.join()
        signal.signal(signal.SIGINT, handler)
    assert threading.active_count() <= before


@pytest.mark.parametrize("sizes", [(2,), (40,), (33, 50), (100, 3)])
def test_a_map_covers_each_cell_once_from_coarse_to_fine(sizes):
    vary = {path: np.linspace(0.2, 1, size) for path, size in zip(("loyalty", "open_mindedness"), sizes, strict=False)}
    plan = overview.Plan(Scenario(), axes.all_listed(Scenario(), vary))
    strides, chunks = zip(*map(plan.chunk, range(plan.parts)), strict=True)
    assert list(strides) == sorted(strides, reverse=True)
    places = sorted(itertools.chain(*chunks))
    assert [place.number for place in places] == list(range(np.prod(sizes)))
    assert [tuple(place.changes.values()) for place in places] == list(itertools.product(*vary.values()))


def test_the_strip_under_a_slider_finds_the_two_stops_beside_a_jump():
    along = dict(overview.along_slider(Scenario(), "loyalty", (0.05, 3, 0.01), engine.Effort()))
    assert len(along) <= overview.STRIP_RUNS
    assert [len(along[value].groups) for value in (1.1, 1.11)] == [2, 1]
