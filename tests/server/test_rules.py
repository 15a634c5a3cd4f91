"""What the server tells a page about electoral systems, strategies and the soft choice."""

import itertools
import math

import pytest
from replies import unpack

from cvdash import Scenario, count, simulate
from cvdash.charts import outcomes
from cvdash.dashboard.explore.count import chamber, results
from cvdash.dashboard.trees import as_html
from cvdash.scenario import soft

FLAT = "electorate.shape=uniform&open_mindedness=0&loyalty=100&duration=1"
SQUEEZE = f"{FLAT}&candidates=3&candidates.*.fixed=true&candidates.0.start=-0.4&candidates.1.start=0.32"


def view(client, link, changes=None, **more):
    return client.post("/ui/view", json={"link": link, "changes": changes or {}, **more}, headers={"X-Labels": "1"})


@pytest.mark.parametrize(
    ("link", "changes", "more"),
    [
        ("", {"candidates.*.strategy": "win"}, {}),
        ("", {"candidates.1.valence": "0,1"}, {}),
        ("", {"candidates.0.conviction": 0.2}, {}),
        ("", {"primary": 0.5}, {}),
        ("", {"candidates.1.valence": 0.1}, {"from": 0.5}),
        ("dimensions=2&candidates.0.strategy=base", {"dimensions": 1}, {}),
    ],
)
def test_a_page_sets_the_soft_choice_and_says_so_once(client, link, changes, more):
    first = unpack(view(client, f"{link}&duration=1", changes, **more).data)
    assert (first["scenario"]["choice"], first["adjusted"]["message"]) == ("soft", soft.NOTICE)
    assert unpack(view(client, first["link"]).data)["adjusted"] is None


def test_a_system_alone_keeps_the_papers_choice_and_the_api_is_never_adjusted(client):
    assert unpack(view(client, FLAT, {"system": "borda"}).data)["scenario"]["choice"] == "nearest"
    answer = client.post("/api/v1/run", json={"candidates": [{"start": 0, "strategy": "win"}]})
    assert answer.json["error"]["message"].endswith("Set choice to soft.")


@pytest.mark.parametrize(
    ("link", "changes", "shown"),
    [
        (
            "choice=soft&candidates.0.strategy=win",
            {"choice": "nearest"},
            "Left’s strategy is “Play to win”, which needs the soft choice. Change that first.",
        ),
        (
            "collision=freeze",
            {"candidates.0.valence": 0.1},
            "When they collide must be set to “Move together” first, since this needs the soft choice.",
        ),
        (
            "gradient=published",
            {"choice": "soft"},
            "Gradient is “As published”, which needs the nearest choice. "
            "Set “Voters choose” to “The nearest, as in the paper”, or leave “Gradient” at “Exact”.",
        ),
    ],
)
def test_a_combination_is_refused_in_the_pages_words(client, link, changes, shown):
    assert view(client, link, changes).json["error"]["shown"] == shown


def test_a_link_that_lacks_only_the_soft_choice_opens_whole(client):
    def repaired(link):
        return client.post("/ui/repair_link", json={"link": link}).json

    opened = repaired("duration=1&candidates.*.strategy=base")
    assert opened["notice"] == soft.LINK_NOTICE
    assert Scenario.from_link(opened["link"]).candidates[1].strategy == "base"
    assert repaired("duration=1&choice=nearest&candidates.0.valence=0.1")["link"] == "duration=1&choice=nearest"


def test_the_marked_median_follows_the_counts(client):
    link = "media=1&media.0.position=0.6&media.0.reach=2"
    run, marked = simulate(Scenario.from_link(link)), unpack(view(client, link).data)["median"]
    assert marked[-1][0] > 0.3
    for frame in (0, 20, 90, 250):
        assert marked[frame][0] == pytest.approx(count(run, time=run.time[frame]).median_voter, abs=0.01)


def test_a_landscape_is_named_by_what_is_climbed(client):
    def climbs(strategies):
        return unpack(view(client, f"duration=1&choice=soft&{strategies}").data)["climbs"]

    assert climbs("")["axis"] == "Share if here"
    assert climbs("candidates.*.strategy=win")["axis"] == "Chance of winning"
    assert (
        "share that Left would get there; how near Right would be to the leader"
        in (climbs("candidates.1.strategy=leader")["about"])
    )


def test_each_way_of_joining_under_the_soft_choice_has_a_colour():
    scenario = Scenario.from_link("choice=soft&duration=1&candidates=3&candidates.*.fixed=true")
    endings = [
        scenario.with_changes({f"candidates.{k}.start": start for k, start in enumerate(starts)})
        for starts in ((0, 0, 1), (0, 1, 0), (1, 0, 0), (0, 0, 0), (-1, 0, 1))
    ]
    assert len({outcomes.COLORINGS["grouping"].of(each, simulate(each).final).color for each in endings}) == 5


def panel(link):
    scenario = Scenario.from_link(link)
    (markup,) = results.layout(scenario, count(simulate(scenario)))
    return as_html(markup.tree)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("system=runoff", "18.0% voted for Middle, and 0.0% now stay at home."),
        (
            "system=instant_runoff&candidates.0.start=-0.5&candidates.1.start=0.5",
            "Left and Right tie in the last round",
        ),
        ("system=instant_runoff&candidates.0.start=-0.6666667&candidates.1.start=0.6666667", "There was a tie"),
        ("system=condorcet", "Middle beats all the others."),
        ("system=borda", "Head to head"),
        ("system=approval&loyalty=3", "The systems disagree"),
        ("system=proportional", "Seats, from the left: Left 40, Middle 18, Right 42"),
        ("system=proportional&hurdle=0.2", "under the hurdle"),
        ("system=condorcet&candidates.0.enters=9&candidates.1.enters=9", "Of votes cast"),
        ("system=proportional&candidates.*.enters=9", "Nobody is running."),
    ],
)
def test_the_panel_shows_each_systems_count(more, words):
    shown = panel(f"{SQUEEZE}&{more}")
    assert words in shown
    assert "Voters are sincere" in shown


@pytest.mark.parametrize("total", [*range(1, 40), 100, 101, 299, 1000])
def test_a_chamber_has_every_seat_and_none_overlap(total):
    places, width = chamber.seating(total)
    assert len(places) == total
    nearby = (pair for first in range(total) for pair in itertools.product([places[first]], places[first + 1 :][:60]))
    assert all(math.dist(*pair) >= width for pair in nearby)
