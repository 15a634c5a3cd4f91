"""Changes during a run, entry and exit, primaries, carrying a run on, and a user's own strategies."""

import numpy as np
import pytest

import cvdash
from cvdash import InputError, Scenario, ScenarioError, SimulationError, simulate
from cvdash.scenario import lists

SOFT = Scenario(choice="soft", particles=100, smoothing=0.05, duration=10)


def change(time, path, value):
    return {"time": time, "path": path, "value": value}


@pytest.mark.parametrize(("loyalty", "groups"), [(1.1015, 2), (1.103, 1)])
@pytest.mark.parametrize("cut", [10, 25, 37.3])
def test_cutting_the_default_run_in_two_leaves_the_jump_where_it_is(loyalty, groups, cut):
    run = simulate(Scenario(loyalty=loyalty, duration=cut)).then({}, duration=50 - cut)
    assert (run.final.time, len(run.final.groups)) == (50, groups)


def test_a_run_that_is_carried_on_keeps_its_past_and_its_voters_origins():
    first = simulate(Scenario(stubbornness=0.05, duration=20))
    whole = first.then({"open_mindedness": 0, "stubbornness": 1, "candidates.*.opportunism": 0}, duration=30)
    assert [each.path for each in whole.scenario.timeline][2:] == [
        "candidates.0.opportunism",
        "candidates.1.opportunism",
    ]
    assert whole.positions[100].tolist() == first.final.positions
    assert whole.particles(50).positions == pytest.approx(first.particles(0).positions, abs=1e-4)
    assert simulate(Scenario.from_link(whole.scenario.to_link())).final == whole.final


@pytest.mark.parametrize(("loyalty", "groups"), [(2, 1), (0.8, 2)])
def test_hysteresis(loyalty, groups):
    assert len(simulate(Scenario(loyalty=loyalty)).then({"loyalty": 1.1}).final.groups) == groups


@pytest.mark.parametrize(
    ("changes", "duration", "field"),
    [
        ({"particles": 100}, 5, "particles"),
        ({"loyalty": 0}, 5, "loyalty"),
        ({}, 0, "duration"),
        ({"candidates.0.leaves": 3}, 5, "candidates.0.leaves"),
    ],
)
def test_what_cannot_be_carried_on_is_refused_by_name(changes, duration, field):
    with pytest.raises(ScenarioError) as refusal:
        simulate(SOFT).then(changes, duration=duration)
    assert refusal.value.field == field


def test_a_stopped_run_cannot_go_on():
    with pytest.raises(SimulationError, match="a meet has ended this run"):
        simulate(Scenario(collision="stop")).then()


@pytest.mark.parametrize(
    ("entry", "field", "words"),
    [
        (change(5, "smoothing", 0.1), "timeline.0.path", "cannot change during a run"),
        (change(5, "candidates.2.charisma", 0.1), "timeline.0.path", "candidates has 2 entries"),
        (change(-1, "loyalty", 1), "timeline.0.time", "from 0 to 5,000"),
        (change(5, "loyalty", 1000), "timeline.0.value", "the new loyalty, is 1000"),
        (change(5, "loyalty", None), "timeline.0.value", "must be a number"),
        (change(5, "noise", 0.01), "timeline.0.value", "only between values over 0"),
        (change(5, "candidates.0.valence", 0.1), "timeline.0.value", "Set choice to soft"),
    ],
)
def test_a_bad_entry_is_refused_by_name(entry, field, words):
    with pytest.raises(ScenarioError, match=words) as refusal:
        Scenario(timeline=[entry])
    assert refusal.value.field == field


@pytest.mark.parametrize(
    "link", ["candidates.0.strategy=win", "candidates.1.valence=0.1", "candidates.0.conviction=1", "primary=5"]
)
def test_what_needs_the_soft_choice_says_so(link):
    with pytest.raises(ScenarioError, match="Set choice to soft") as refusal:
        Scenario.from_link(link)
    assert refusal.value.field == link.partition("=")[0]


def test_a_timeline_survives_a_link_and_the_removal_of_another_candidate():
    entries = [
        change(5, "media.0.position", [0.2, -0.3]),
        change(6, "candidates.1.reach", None),
        change(7, "media.0.position.1", 1),
    ]
    scenario = Scenario(dimensions=2, media=[{"position": [0, 0]}], timeline=entries)
    assert Scenario.from_link(scenario.to_link()) == scenario
    assert lists.without(scenario, "candidates.0").timeline[1].path == "candidates.0.reach"
    with pytest.raises(ScenarioError, match="Right cannot be removed, since the timeline changes their reach at t = 6"):
        lists.without(scenario, "candidates.1")


def test_what_is_set_for_the_end_never_happens_and_entries_at_one_time_apply_in_order():
    late = Scenario(timeline=[change(50, "loyalty", 0.1)]).with_changes({"candidates.1.leaves": 50})
    assert simulate(late).final == simulate(Scenario()).final
    twice = Scenario(timeline=[change(0, "loyalty", 0.1), change(0, "loyalty", 2)])
    assert simulate(twice).final == simulate(Scenario(loyalty=2)).final


@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_one_who_is_not_running_keeps_their_place_and_has_nothing(engine):
    field = [
        {"start": 0.2, "enters": 4, "fixed": True},
        {"start": 0.2, "fixed": True},
        {"start": -1, "leaves": 6, "opportunism": 0.1},
    ]
    run = simulate(Scenario(candidates=field, duration=10, particles=100), engine=engine)
    assert [event.to_dict() for event in run.events] == [
        {"time": 4, "kind": "enter", "candidate": 0},
        {"time": 6, "kind": "leave", "candidate": 2},
    ]
    assert (run.final.running, run.final.groups, run.final.seats[2]) == ([True, True, False], [[1, 0]], 0)
    assert run.running.tolist() == [[time >= 4, True, time < 6] for time in run.time]
    assert not run.shares[~run.running].any()
    assert set(run.positions[run.time >= 6, 2]) == {run.final.positions[2]} != {-1}
    assert cvdash.count(run, time=3.99).running == [False, True, True]


def test_a_primary_keeps_one_of_each_party_and_lets_a_later_entrant_run():
    field = [
        {"start": start, "party": "left" if start < 0 else "right", "fixed": True}
        for start in (-0.9, -0.3, 0.3, 0.3, -0.5)
    ]
    field[4]["enters"] = 6
    run = simulate(SOFT.with_changes({"candidates": field, "primary": 5}))
    assert run.final.running == [False, True, True, False, True]


@pytest.mark.parametrize("link", ["choice=soft", "", "dimensions=2"])
def test_a_strategy_of_ones_own_gives_the_whole_velocity(link):
    scenario = Scenario.from_link(f"{link}&particles=100&duration=1&candidates.1.opportunism=7&candidates.0.fixed=true")
    run = simulate(scenario, strategies={1: lambda t, voters, weights, candidates: -candidates[1], 0: lambda *_: 1 / 0})
    assert run.positions[-1, 1] == pytest.approx(run.positions[0, 1] / np.e, abs=1e-4)
    assert (run.engine, run.warnings[0].field) == ("plain", "strategies")


@pytest.mark.parametrize(
    ("strategies", "words"),
    [
        ({2: len}, "there are 2 candidates"),
        ([len], "must map"),
        ({0: lambda *_: [1, 2]}, r"shape \(2,\)"),
        ({0: lambda *_: np.nan}, "NaN"),
        ({0: lambda *_: 1e9}, "beyond"),
    ],
)
def test_a_bad_strategy_is_a_clear_error(strategies, words):
    with pytest.raises(SimulationError, match=words) as refusal:
        simulate(SOFT, strategies=strategies)
    assert refusal.value.field == "strategies"


@pytest.mark.parametrize("link", ["loyalty=2", "choice=soft&candidates.0.valence=0.1", "dimensions=2&particles=400"])
def test_shares_at_the_candidates_own_places_are_their_shares(link):
    run = simulate(Scenario.from_link(link))
    for row in (0, 100, -1):
        assert cvdash.shares(run, run.positions[row], run.time[row]) == pytest.approx(run.shares[row], abs=1e-6)
    with pytest.raises(InputError, match="positions is"):
        cvdash.shares(run, [[1, 2, 3]])
    with pytest.raises(InputError, match="time is -1"):
        cvdash.shares(run, run.positions[0], -1)


@pytest.mark.parametrize("engine", ["plain", "compiled"])
def test_a_meet_that_stops_the_run_just_as_a_change_is_due_leaves_every_frame(engine):
    scenario = Scenario(collision="stop", time_step=0.5, particles=100, loyalty=2)
    end = simulate(scenario, engine=engine).final.time
    run = simulate(scenario.with_changes({"timeline": [change(end, "loyalty", 1)]}), engine=engine)
    assert run.final.time == run.time[-1] == end
    assert len(run.time) == len(run.positions) == len(run.shares) == len(run.running)
    assert cvdash.count(run).shares == run.final.shares
