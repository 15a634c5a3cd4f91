"""What “How sure is this?” asks of the server."""

import pytest
from replies import refusal

import cvdash
from cvdash.charts import polls
from cvdash.dashboard.app import create_server
from cvdash.server.settings import Settings


def ask(client, link, **more):
    return client.post("/ui/polls", json={"link": link, "part": 0, **more})


@pytest.mark.parametrize("link", ["seed=7", "collision=stop", "dimensions=2&particles=100&duration=5", "candidates=0"])
def test_a_draw_is_the_run_with_that_seed(client, link):
    draw = ask(client, link, people="300").json["draws"][1]
    run = cvdash.simulate(cvdash.Scenario.from_link(link).with_changes({"sample": 300, "seed": 1}))
    ends = [coordinate[-1] for path in draw["paths"] for coordinate in path]
    assert ends == pytest.approx(run.positions[-1].ravel(), abs=2e-3)
    assert draw["time"][-1] == pytest.approx(run.final.time, rel=1e-4)
    assert draw["outcome"][1] == run.final.winner


def test_a_candidate_has_no_path_until_they_enter(client):
    (path,) = ask(client, "candidates.1.enters=25").json["draws"][0]["paths"][1]
    assert (path[49], path[50]) == (None, 1)


@pytest.mark.parametrize(
    ("link", "people", "size"), [("", "", "1,000"), ("", "2,500", "2,500"), ("", "7", "10"), ("sample=40", "900", "40")]
)
def test_the_size_is_the_scenarios_or_else_the_given_one(client, link, people, size):
    words = client.post("/ui/polls_in_words", json={"link": link, "people": people, "outcomes": [["apart", 0]] * 2})
    assert words.json["endings"] == f"Ending: apart in 2 of 2 polls of {size} people."


def test_rare_endings_are_added_up_and_a_failed_run_has_no_winner():
    kinds = [("together", 0)] * 5 + [("apart", 1)] * 2 + [("met, then split", None), polls.FAILED, ("other", 0)]
    words = polls.in_words(cvdash.Scenario(sample=50), [polls.Outcome(*kind) for kind in kinds])
    assert words["endings"].endswith(
        "5 of 10 polls of 50 people; apart in 2; met, then split in 1; other endings in 2."
    )
    assert words["detail"] == "Left wins in 6, Right in 2, nobody in 1. The 95% interval for “together” is 24% to 76%."


@pytest.mark.parametrize("body", [{"people": "0"}, {"people": "1.5"}, {"people": 5}, {"part": -1}, {"part": 100}])
def test_a_bad_question_is_refused_by_name(client, body):
    assert refusal(ask(client, "", **body))[0] in body


@pytest.mark.parametrize("outcomes", [[], [1], [["apart"]], [["apart", "Left"]], "apart"])
def test_bad_outcomes_are_refused(client, outcomes):
    assert refusal(client.post("/ui/polls_in_words", json={"link": "", "outcomes": outcomes}))[0] == "outcomes"


@pytest.mark.slow
def test_a_costly_scenario_gets_fewer_polls_and_then_none():
    scenario = cvdash.Scenario(particles=8000, duration=500, sample=1000)
    work = sum(cvdash.engine.estimated_work(scenario))
    roomy, tight = (create_server(Settings(max_work=round(runs * work))).test_client() for runs in (6, 2))
    assert ask(roomy, scenario.to_link("")).json["total"] == 20
    assert "CVDASH_MAX_WORK" in refusal(ask(tight, scenario.to_link("")))[1]


@pytest.mark.slow
def test_huge_polls_are_few_and_come_one_at_a_time(client):
    answer = ask(client, "", people="10,000,000").json
    assert answer["parts"] == answer["total"] <= 20
