"""What a page can do to a run's timeline, and what it is told."""

import csv
import io
from dataclasses import replace

import numpy as np
import pytest
from replies import refusal, unpack

from cvdash import Scenario, simulate, sweep
from cvdash.analysis import story
from cvdash.charts import outcomes
from cvdash.cli import main
from cvdash.dashboard.explore.pin import differences
from cvdash.export import formats
from cvdash.scenario import identity

PIVOT = Scenario.from_preset("pivot")
SPOILER = Scenario.from_preset("late_spoiler")


def link(scenario):
    return scenario.to_link("").removeprefix("?")


def with_timeline(*entries, **fields):
    return Scenario(timeline=[dict(zip(("time", "path", "value"), each, strict=True)) for each in entries], **fields)


@pytest.fixture
def ask(client):
    return lambda scenario, time=0, **body: client.post("/ui/view", json={"link": link(scenario), "from": time, **body})


@pytest.fixture
def view(ask):
    def viewed(scenario, time=0, **body):
        response = ask(scenario, time, **body)
        assert response.status_code == 200, response.text
        return unpack(response.data)

    return viewed


def test_a_change_keeps_the_past_and_a_drag_makes_one_entry(view):
    before, once = view(Scenario()), view(Scenario(), 20, changes={"loyalty": 2})
    twice = view(Scenario.from_link(once["link"]), 20, changes={"loyalty": "1,5"})
    assert twice["scenario"]["timeline"] == [{"time": 20, "path": "loyalty", "value": 1.5}]
    past = before["time"] <= 20
    assert twice["positions"][past] == pytest.approx(before["positions"][past], abs=1e-3)
    assert (len(before["final"]["groups"]), len(twice["final"]["groups"])) == (2, 1)
    assert [(mark["time"], mark["label"]) for mark in twice["marks"]] == [(20, "Loyalty → 1.5")]


def test_each_stage_has_its_own_settings_and_turnout(view):
    early, late = view(with_timeline((20, "loyalty", 0.2)))["stages"]
    assert (early["values"], late["values"]) == ({}, {"loyalty": 0.2})
    for stage, loyalty in ((early, 1.1), (late, 0.2)):
        distance = np.linspace(0, stage["turnout"]["farthest"], len(stage["turnout"]["chance"]))
        assert stage["turnout"]["chance"] == pytest.approx(np.exp(-((distance / loyalty) ** 2) / 2), abs=1e-6)


def test_who_runs_is_known_in_a_stage_that_has_no_frame(view):
    brief = Scenario().with_changes({"candidates.1.enters": 10.01, "candidates.1.leaves": 10.02})
    assert [stage["running"] for stage in view(brief)["stages"]] == [[True, False], [True, True], [True, False]]


def test_a_newcomer_enters_at_the_time_and_can_still_be_placed(view):
    entered = Scenario.from_link(view(Scenario(), 35, add="candidates")["link"])
    placed = view(entered, 35, changes={"candidates.2.start": -0.6})
    assert (placed["values"]["candidates.2.enters"], placed["scenario"]["timeline"]) == (35, [])
    line = [trace for trace in placed["pathsFigure"]["data"] if trace.get("meta") == "candidate"][2]
    assert (line["x"][0], line["x"][-1], line["y"][0]) == pytest.approx((35, 50, -0.6))


def test_an_outlet_opens_at_the_time_and_moves_by_coordinate(view):
    plane = Scenario(dimensions=2, particles=100, duration=10)
    opened = Scenario.from_link(view(plane, 4, add="media")["link"])
    moved = view(opened, 4, changes={"media.0.position": [0.3, opened.media[0].position[1]]})
    assert moved["values"]["media.0.strength"] == 0
    assert [(each["path"], each["value"]) for each in moved["scenario"]["timeline"]] == [
        ("media.0.strength", 0.1),
        ("media.0.position.0", 0.3),
    ]


def test_a_change_that_is_given_another_setting_takes_that_settings_value(view):
    changed = view(with_timeline((20, "loyalty", 50)), changes={"timeline.0.path": "open_mindedness"})
    assert changed["values"]["timeline.0.value"] == 0.3
    assert changed["fields"]["timeline.0.value"]["slider"] == [0, 1.5, 0.01]


@pytest.mark.parametrize(
    ("time", "body", "field", "words"),
    [
        (20, {"changes": {"candidates.0.start": 0}}, "candidates.0.start", "cannot change during a run"),
        (20, {"changes": {"noise": 0.001}}, "noise", "from one value over 0 to another"),
        (20, {"changes": {"loyalty": -1}}, "loyalty", "from 0.01 to 100"),
        (20, {"changes": {"candidates.7.charisma": 1}}, "candidates.7.charisma", "does not exist"),
        (20, {"remove": "candidates.0"}, "candidates", "would change the run before t = 20"),
        (50, {"changes": {"loyalty": 1}}, "from", "lasts from 0 to 50"),
        ("soon", {"changes": {"loyalty": 1}}, "from", "lasts from 0 to 50"),
        (0, {"changes": {"timeline.0.time": -1}}, "timeline.0.time", "from 0 to 5,000"),
        (0, {"remove": "candidates.1"}, "candidates", "Remove that change first"),
    ],
)
def test_a_refusal_names_its_cause(ask, time, body, field, words):
    named, message = refusal(ask(with_timeline((10, "candidates.1.charisma", 0.1)), time, **body))
    assert named == field
    assert words in message


def test_what_is_set_for_the_end_is_said_never_to_happen(view, capsys):
    late = with_timeline((50, "candidates.1.charisma", 1))
    words = "The run ends at t = 50, so the change to {} at t = 50 never happens."
    words += " Move it earlier, or lengthen the duration."
    in_code = words.format("candidates.1.charisma")
    assert simulate(late).to_dict()["warnings"] == [{"field": "timeline.0.time", "message": in_code}]
    assert [warning["message"] for warning in view(late)["warnings"]] == [words.format("“Right’s charisma”")]
    main(["run", late.to_link("")])
    assert capsys.readouterr().err.count(in_code) == 1


def test_late_entries_and_exits_share_one_warning():
    (warning,) = simulate(Scenario().with_changes({"candidates.0.leaves": 70, "candidates.1.enters": 60})).warnings
    assert warning.field == "candidates.1.enters"
    assert "Right’s entry at t = 60 never happens. The same goes for 1 more event." in warning.message


@pytest.mark.parametrize("day", [20, 20.13])
def test_a_tied_primary_is_not_told_as_a_win(day):
    twins = PIVOT.with_changes({"primary": day, "candidates.2.start": -0.2, "candidates.2.opportunism": 1})
    twins = twins.with_changes({"candidates.0.fixed": True, "candidates.2.fixed": True})
    told = story.sentences(simulate(twins))[0]
    assert told.startswith(f"Left stays, as the first listed, after a tied primary at t = {day:.1f} and Right wins a")


def test_a_link_loses_only_its_bad_change(client):
    good = with_timeline((10, "loyalty", 2), (20, "stubbornness", 0.1), (30, "loyalty", 1), open_mindedness=0.25)
    repaired = client.post("/ui/repair_link", json={"link": link(good).replace("stubbornness", "particles")}).json
    assert "cannot change during a run" in repaired["notice"]
    assert Scenario.from_link(repaired["link"]) == with_timeline(
        (10, "loyalty", 2), (30, "loyalty", 1), open_mindedness=0.25
    )


def test_shares_in_a_primary_are_of_the_partys_own_voters(view):
    shown = view(PIVOT)
    own, whole = shown["primaryShares"], shown["shares"]
    assert len(own) == (shown["time"] < 20).sum()
    # The electorate is symmetric, and by then the parties are far apart, so each has half of all the votes.
    assert own[-1] == pytest.approx(2 * whole[len(own) - 1], abs=0.005)
    home, left, *_ = shown["sharesFigure"]["data"]
    assert left["y"] == pytest.approx([*own[:, 0], *whole[len(own) :, 0]])
    assert home["x"][0] == 20


@pytest.mark.parametrize(
    ("scenario", "opening", "grouping"),
    [
        (PIVOT, "Left and Right win the primaries at t = 20.0. Left and Right end together", "together, without Far"),
        (
            SPOILER.with_changes({"candidates.2.leaves": 45}),
            "Far left enters at t = 35.0 and drops out at t = 45.0. Left and Right have not met",
            "apart, without Far left",
        ),
        (Scenario().with_changes({"candidates.0.leaves": 30}), "Left drops out at t = 30.0. Right ends", "Right runs"),
        (Scenario().with_changes({"candidates.*.leaves": 5}), "Left and Right drop out at t = 5.0. The vot", "nobody"),
        (Scenario().with_changes({"candidates.1.enters": 49.99}), "Right enters at t = 50.0. Left and Right", "apart"),
    ],
)
def test_the_words_are_about_those_who_run(scenario, opening, grouping):
    run = simulate(scenario)
    assert story.sentence(run).startswith(opening)
    assert story.grouping(scenario, run.final).startswith(grouping)


def test_a_map_draws_no_position_for_one_who_is_not_running():
    early, never = sweep(SPOILER, {"candidates.2.enters": [35, 60]}).cells
    shown = [outcomes.describe(SPOILER, cell, "candidates.2.enters") for cell in (early, never)]
    assert [each["heights"][2] for each in shown] == [early.positions[2], None]
    assert shown[0]["grouping"].color != shown[1]["grouping"].color


def test_exports_say_who_was_not_running(capsys):
    rows = csv.DictReader(io.StringIO("".join(formats.FORMATS["csv"].write(simulate(SPOILER), False))))
    assert {(float(row["time"]) >= 35, row["running"]) for row in rows if row["candidate"] == "2"} == {
        (False, "False"),
        (True, "True"),
    }
    main(["sweep", "late_spoiler", "--vary", "candidates.2.enters=40:60:2", "--format", "csv"])
    assert {row["running_2"] for row in csv.DictReader(io.StringIO(capsys.readouterr().out))} == {"True", "False"}
    main(["run", "pivot"])
    assert [line.split()[:2] for line in capsys.readouterr().out.splitlines() if line.endswith("not running")] == [
        ["Far", "left"],
        ["Far", "right"],
    ]


def test_the_exported_script_has_the_timeline():
    run, names = simulate(Scenario.from_preset("propaganda")), {}
    exec("".join(formats.FORMATS["python"].write(run, False)), names)
    assert names["run"].final == run.final


def test_the_pins_line_and_a_maps_axis_follow_a_change_up_the_list():
    pinned = with_timeline((10, "stubbornness", 0.1), (20, "loyalty", 2))
    live = with_timeline((25, "loyalty", 2))
    assert list(differences(pinned, live)) == [
        "removed “Stubbornness → 0.1” at t = 10",
        "Time of change 1 (Loyalty) 20 → 25",
    ]
    assert [identity.follow(f"timeline.{k}.time", pinned, live) for k in (0, 1)] == [None, "timeline.0.time"]


def test_an_ending_has_one_name_whichever_side_each_of_a_pair_is_on():
    scenario = Scenario.from_link("candidates=3")
    final = simulate(scenario).final
    labels = {story.grouping(scenario, replace(final, groups=[pair, [1]])) for pair in ([0, 2], [2, 0])}
    assert labels == {"Left and Middle together"}
