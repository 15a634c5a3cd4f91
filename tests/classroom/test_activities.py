"""The three activities, through the public routes."""

import csv
import io

import pytest
from classes import Teacher
from jsonschema import validate

import cvdash
from cvdash.classroom.campaign import Campaign
from cvdash.server.pools import Busy

FLAT = {"electorate": {"shape": "uniform"}, "loyalty": 100}
DOWNS = {
    "electorate": {"shape": "camps", "camps": [{"center": -0.5, "weight": 0.6}, {"center": 0.5, "weight": 0.4}]},
    "loyalty": 100,
}


def exported(teacher):
    return list(csv.DictReader(io.StringIO(teacher.send("GET", "/export.csv").text)))


def test_the_class_becomes_the_electorate(teacher):
    teacher.start("opinions")
    students = teacher.gather([-1, -0.95, 0.09, 0.1, 0.5, 1])
    students[4].answer(1)
    students[5].do("DELETE", "/answer")
    for person in (teacher, students[0]):
        assert {"members": 6, "answers": 5, "results": None}.items() <= person.state().items()
    assert students[1].state()["you"] == {"answered": True}
    assert exported(teacher) == []

    results = teacher.reveal()
    counts, scenario = [2, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1], cvdash.Scenario.from_dict(results["scenario"])
    assert results["counts"] == list(scenario.electorate.weights) == counts
    assert cvdash.Scenario.from_link(results["link"]) == scenario
    assert students[0].state()["results"] == teacher.reveal() == results
    assert [int(row["count"]) for row in exported(teacher)] == counts
    students[0].refused(409, "PUT", "/answer", {"value": 0})


def test_reveal_keeps_only_the_counts_and_needs_five(teacher, store):
    teacher.start("opinions")
    teacher.gather([0.31] * 4)
    assert "5 or more" in teacher.refused(409, "POST", "/reveal")
    teacher.refused(409, "POST", "/finish")
    teacher.gather([0.31])
    teacher.reveal()
    assert store.scan(teacher.code, "answer:") == {}


def test_a_phone_is_told_where_its_dot_went(teacher):
    candidates = [{"name": "Ada", "start": -1, "fixed": True}, {"name": "Bo", "start": 1, "fixed": True}]
    candidates.insert(0, {"name": "Gone", "start": -0.7, "fixed": True, "leaves": 10})
    teacher.start("opinions", scenario={"candidates": candidates, "open_mindedness": 0.6})
    student, *_ = teacher.gather([-0.8, -0.8, -0.8, -0.6, 1])
    teacher.reveal()
    # The two bins on the left meet at their mean, (3 × −0.727 − 0.545) / 4. The third is out of their reach.
    assert "ends at −0.68, <strong>nearest to Ada" in student.screen()
    assert "ends at 0.91, <strong>nearest to Bo" in student.screen()


def test_two_issues(teacher):
    teacher.start("opinions", issues=[{"low": "Few", "high": "Many"}, {}])
    student, *_ = teacher.gather([[-1, 1]] * 4 + [[0, -1]])
    student.refused(400, "PUT", "/answer", {"value": 0})
    scenario = teacher.reveal()["scenario"]
    weights = scenario["electorate"]["weights"]
    assert (scenario["axes"][0], weights[0][10], weights[5][0], sum(map(sum, weights))) == ("Few ↔ Many", 4, 1, 5)
    assert student.screen().count("Your dot ends") == 2


@pytest.mark.parametrize("value", [1.01, "0.3", None, True, [0, 0], {}, 10**400])
def test_a_bad_answer_is_refused_and_the_last_one_stays(teacher, value):
    teacher.start("opinions")
    (student,) = teacher.gather([0])
    assert "value is" in student.refused(400, "PUT", "/answer", {"value": value})
    assert teacher.state()["answers"] == 1


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"kind": "quiz"}, "one of opinions"),
        ({"kind": "opinions", "issue": []}, "Did you mean issues?"),
        ({"kind": "opinions", "issues": [{}] * 3}, "one issue or two"),
        ({"kind": "opinions", "issues": [{"low": "x" * 29}]}, "issues.0.low"),
        ({"kind": "opinions", "issues": [{}], "scenario": "dimensions=2"}, "has two issues"),
        ({"kind": "opinions", "scenario": "noise=0.01"}, "no noise"),
        ({"kind": "opinions", "scenario": {"particles": 100_000}}, "CVDASH_MAX_PARTICLES"),
        ({"kind": "prediction", "step": "jump/nuge"}, "Did you mean jump/nudge?"),
        ({"kind": "campaign", "system": "lottery"}, "one of plurality"),
        ({"kind": "campaign", "size": 6}, "from 2 to 5"),
        ({"kind": "campaign", "scenario": "dimensions=2"}, "one issue"),
    ],
)
def test_bad_settings_are_named(teacher, settings, cause):
    assert cause in teacher.refused(400, "PUT", "/activity", settings)
    assert teacher.state()["activity"] is None


def test_a_late_answer_cannot_land_on_the_next_question_and_results_stay(teacher):
    teacher.start("opinions")
    student, *_ = teacher.gather([0] * 5)
    first = teacher.reveal()
    teacher.start("opinions")
    student.answer(1, activity=2)
    teacher.start("opinions")
    student.refused(409, "PUT", "/answer", {"value": 0, "activity": 2})
    teacher.refused(409, "POST", "/reveal", {"activity": 2})
    assert teacher.state()["answers"] == 0
    history = [(each["phase"], each["results"]) for each in teacher.do("GET", "/activities")["activities"]]
    assert history == [("finished", first), ("abandoned", None), ("open", None)]


def test_a_prediction_in_a_teachers_own_lesson(teacher):
    teacher.start("prediction", step="own/guess")
    wrong, right, _ = teacher.gather([0, 1, 1])
    wrong.refused(400, "PUT", "/answer", {"value": 2})
    teacher.refused(409, "POST", "/finish")
    assert wrong.state()["results"] is None
    assert "<math" in wrong.screen()
    assert "try" not in wrong.screen()
    assert teacher.reveal() == wrong.state()["results"] == {"tally": [1, 2], "right": None}
    assert "watch the run" in right.screen()
    assert "what happens" not in right.screen()
    assert teacher.do("POST", "/finish")["results"]["right"] == 1
    assert "You were right" in right.screen()
    assert "Something else happened" in wrong.screen()
    rows = [(row["choice"], row["count"], row["right"]) for row in exported(teacher)]
    assert rows == [("'=No", "1", "False"), ("Yes, as here", "2", "True")]


def test_the_teachers_text_stays_text(teacher):
    words = '=1+1"><img src=x>'
    scenario = {"candidates": [{"name": words, "start": 0}]}
    teacher.start("opinions", issues=[{"question": words, "low": words, "high": words}], scenario=scenario)
    student, *_ = teacher.gather([0] * 5)
    asked = student.screen()
    teacher.reveal()
    for screen in (asked, student.screen()):
        assert ("<img" in screen, "&quot;&gt;&lt;img" in screen) == (False, True)
    assert exported(teacher)[0]["question"].startswith("'=1+1")


def test_a_campaign_counts_each_race_and_hides_the_voters_until_the_end(teacher):
    students = teacher.students(4)
    teacher.start("campaign", scenario=FLAT, size=2, rounds=2)
    seats = [student.state()["you"]["race"] for student in students]
    assert len({race["names"][race["seat"]] for race in seats}) == 4
    for student, race in zip(students, seats, strict=True):
        student.answer([-0.5, 0.1][race["seat"]], round=1)
    assert students[0].state()["results"] is None
    assert set(teacher.reveal()) == set(students[0].state()["results"]) == {"places", "counts"}
    assert {row["median"] for row in exported(teacher)} == {""}
    students[0].refused(409, "PUT", "/answer", {"value": 0, "round": 1})
    teacher.refused(409, "POST", "/reveal", {"round": 1})

    # No one answers, so all stay. The border is at −0.2, in voters who are spread evenly from −1 to 1.
    results = teacher.reveal()
    for outcome in students[0].state()["you"]["race"]["rounds"]:
        assert (outcome["places"], outcome["winner"]) == ([-0.5, 0.1], 1)
        assert outcome["shares"] == pytest.approx([0.4, 0.6], abs=0.002)
    assert results["medians"] == pytest.approx([0, 0], abs=0.002)
    assert dict(zip(results["places"], results["counts"][1], strict=True))[-0.5] == 2
    assert len(exported(teacher)) == 8
    students[0].refused(409, "PUT", "/answer", {"value": 0})


@pytest.mark.parametrize(("system", "winner"), [("plurality", 0), ("instant_runoff", 0), ("condorcet", 1)])
def test_the_system_decides_a_round(teacher, system, winner):
    """The one in the middle has the fewest first preferences, and would beat either rival alone."""
    students = teacher.students(3)
    teacher.start("campaign", scenario=FLAT, size=3, system=system)
    for student in students:
        student.answer([-0.3, 0, 0.5][student.state()["you"]["race"]["seat"]])
    teacher.reveal()
    (outcome,) = students[0].state()["you"]["race"]["rounds"]
    assert (outcome["shares"], outcome["winner"]) == (pytest.approx([0.425, 0.2, 0.375], abs=0.002), winner)


def test_the_models_pair_finds_the_median(teacher):
    teacher.start("campaign", scenario=DOWNS, rounds=2)
    teacher.reveal()
    assert teacher.reveal()["model"] == [[-0.9, 0.8], pytest.approx([-0.304, -0.304], abs=0.002)]


def test_robots_fill_a_short_race_and_a_latecomer_takes_one_over(teacher):
    (student,) = teacher.students(1)
    teacher.start("campaign", scenario=FLAT, size=2, rounds=3)
    student.answer(-1)
    teacher.reveal()
    teacher.reveal()
    last = student.state()["you"]["race"]["rounds"][-1]
    assert last["robots"] == [False, True]
    assert last["places"][1] < -0.8, "The robot should have closed in on its rival."

    latecomer, watcher = teacher.students(2)
    assert latecomer.state()["you"]["race"]["place"] == last["places"][1]
    assert "watching" in watcher.refused(409, "PUT", "/answer", {"value": 0})
    assert "watching" in watcher.screen()
    latecomer.answer(0.5)
    teacher.reveal()
    assert student.state()["you"]["race"]["rounds"][-1]["places"] == [-1, 0.5]


def test_voters_drift_only_if_asked_to(teacher):
    pulled = DOWNS | {"media": [{"position": 0.5, "strength": 0.2, "reach": 2}]}
    medians = []
    for drift in (False, True):
        teacher.start("campaign", scenario=pulled, rounds=3, drift=drift)
        teacher.reveal()
        medians.append(teacher.do("POST", "/finish")["results"]["medians"])
    assert medians[0] == pytest.approx([-0.307] * 3, abs=0.003)
    assert medians[0][0] == medians[1][0] < medians[1][1] - 0.1


def test_a_round_that_was_cut_short_is_carried_on(teacher, monkeypatch):
    (student,) = teacher.students(1)
    teacher.start("campaign", rounds=2)
    student.answer(0.25)

    def fail(*_):
        raise Busy

    with monkeypatch.context() as patch:
        patch.setattr(Campaign, "compute", fail)
        teacher.refused(503, "POST", "/reveal")
    student.refused(409, "PUT", "/answer", {"value": 0})
    teacher.reveal()
    assert [outcome["places"][0] for outcome in student.state()["you"]["race"]["rounds"]] == [0.25]


def test_a_rehearsal_has_labelled_students_who_answer_everything(client):
    teacher = Teacher.of_a_new_room(client, rehearsal=True)
    (student,) = teacher.students(1)
    description = client.get("/api/v1/openapi.json").json
    for kind, reveals in (("opinions", 1), ("prediction", 1), ("campaign", 2)):
        teacher.start(kind)
        for _ in range(reveals):
            assert {"members": 31, "simulated": 30, "answers": 30}.items() <= teacher.state().items()
            teacher.reveal()
            validate(student.state(), description | {"$ref": "#/components/schemas/Room"})
        assert "simulated students" in student.screen()
    rows = {(row["kind"], row["rehearsal"]) for row in exported(teacher)}
    assert rows == {("opinions", "True"), ("prediction", "True"), ("campaign", "True")}
