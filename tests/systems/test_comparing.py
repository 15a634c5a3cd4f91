"""The Systems page's panels, and maps that are coloured by any system's winner."""

import html
import re

import numpy as np
import pytest

import cvdash
from cvdash import Scenario
from cvdash.dashboard.app import create_server
from cvdash.dashboard.maps.choice import EXAMPLES
from cvdash.lessons.claims import Claim
from cvdash.model.systems import SYSTEMS
from cvdash.scenario.presets import PRESETS
from cvdash.server.settings import Settings

SPOILER, SQUEEZE = PRESETS["spoiler"].link, PRESETS["squeeze"].link


@pytest.fixture(scope="module")
def client():
    return create_server(Settings()).test_client()


def panel(client, link, name):
    answer = client.post("/ui/systems", json={"link": link, "panel": name})
    assert answer.status_code == 200, answer.json
    return answer.json["html"]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<svg.*?</svg>|<[^>]*>", " ", markup)).split())


def opened(markup):
    return [Scenario.from_link(html.unescape(link)) for link in re.findall(r'href="([^"]*)"', markup)]


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize(
    "link", [SPOILER + "&duration=5", "dimensions=2&particles=100&candidates=3&duration=10"], ids=["line", "plane"]
)
def test_a_panel_says_what_happens_in_the_two_runs_that_it_links_to(client, link, system):
    markup = panel(client, link, system)
    still, playing = map(cvdash.simulate, opened(markup))
    assert still.scenario.system == playing.scenario.system == system
    assert (still.positions == still.positions[0]).all()
    assert (playing.positions[-1] != playing.positions[0]).any()
    assert {each.strategy for each in playing.scenario.candidates} == {"win"}
    for run, text in zip((still, playing), words(markup).split(" › ")[1:], strict=True):
        count = cvdash.count(run)
        assert text.startswith("A tie" if count.winner is None else count.names[count.winner])
        if count.winner is not None:
            distance = np.linalg.norm(run.positions[-1, count.winner] - count.median_voter)
            assert float(re.search(r"(\S+) from median", text)[1]) == pytest.approx(distance, abs=0.006)


def test_the_summary_says_who_wins_where_and_who_may_move(client):
    said = words(panel(client, SPOILER, "summary"))
    assert "under plurality and proportional representation, Right wins; under the other five, Left wins" in said
    assert "all are set free" in said
    assert "Right will not move" in words(panel(client, "candidates.1.fixed=true", "summary"))
    assert opened(panel(client, "candidates.1.fixed=true", "borda"))[1].candidates[1].fixed


def test_a_tie_has_a_distance_too(client):
    assert "Standing still › A tie 1.00 from median" in words(panel(client, "", "plurality"))


@pytest.mark.parametrize(
    "link",
    [
        "candidates=0",
        "candidates=1",
        "collision=stop&candidates.0.start=1",
        "collision=pass&time_step=0.5",
        "gradient=published&candidates=3",
        "noise=0.001&duration=5",
        "duration=1e-300",
        "candidates.1.charisma=0.5&candidates.1.reach=1",
        "loyalty=0.01&candidates.0.start=-9&candidates.1.start=9",
        "candidates.0.leaves=5&candidates.1.enters=60",
        "candidates=3&candidates.2.enters=10&choice=soft&primary=5&candidates.0.party=left&candidates.1.party=left",
        "sample=10&dimensions=2&particles=100&duration=5",
    ],
)
def test_any_scenario_gets_its_panels(client, link):
    assert words(panel(client, link, "summary"))
    for system in ("runoff", "proportional"):
        markup = panel(client, link, system)
        assert len(opened(markup)) == (0 if link == "candidates=0" else 2), words(markup)
        assert not re.search(r"\b(nan|inf)\b", markup)


def test_a_run_beyond_the_limit_is_named_and_the_rest_is_given(client):
    eight = "dimensions=2&candidates=8&duration=400"
    markup = panel(client, eight, "instant_runoff")
    assert re.search("Standing still › .* from median Playing to win is not computed.*CVDASH_MAX_WORK", words(markup))
    assert len(opened(markup)) == 1
    assert len(opened(panel(client, eight, "approval"))) == 2


def test_names_stay_text_and_an_unknown_panel_is_refused(client):
    link = 'candidates.0.start=0&candidates.0.name="><img src=x>'
    for name in ("summary", "approval"):
        assert "<img" not in panel(client, link, name)
        assert '"><img src=x>' in words(panel(client, link, name))
    refused = client.post("/ui/systems", json={"link": "", "panel": "bord"})
    assert (refused.status_code, refused.json["error"]["field"]) == (400, "panel")


def test_a_map_counts_the_other_systems_only_on_request(client):
    body = {"link": SQUEEZE, "axes": ["candidates.0.start=-0.25:0:2", "candidates.2.start=0.2:1:2"], "part": 0}
    assert "borda" not in client.post("/ui/map", json=body).json["cells"][0]
    cell = client.post("/ui/map", json=body | {"all_systems": True}).json["cells"][0]
    assert [cell[name][0] for name in ("winner", "borda", "upset")] == ["Right wins", "Middle wins", "Middle loses"]


def test_a_sweep_is_plotted_by_any_systems_winner():
    starts = {"candidates.0.start": [-0.6, -0.25], "candidates.2.start": [0.2, 0.21]}
    swept = cvdash.sweep(Scenario.from_link(SQUEEZE), starts)
    legends = {color: [trace.name for trace in swept.plot(color).data] for color in ("plurality", "borda", "upset")}
    assert legends == {
        "plurality": ["Right wins"],
        "borda": ["Middle wins"],
        "upset": ["the Condorcet winner wins", "Middle loses"],
    }


@pytest.mark.parametrize("label", EXAMPLES)
def test_the_maps_examples_are_within_the_limits(client, label):
    preset, settings = EXAMPLES[label]
    axes = [f"{path}={ends}:101" for path, ends in re.findall(r"[xy]=([^:]*):([^&]*)", settings)]
    body = {"link": PRESETS[preset].link, "axes": axes, "part": 0, "all_systems": True}
    seen = {cell["upset"][0] for cell in client.post("/ui/map", json=body).json["cells"]}
    assert "the Condorcet winner wins" in seen
    assert any(each.endswith(" loses") for each in seen)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        ("winners.borda=1", "winners.borda=2"),
        ("seats.1=22", "seats.1=23"),
        ("gap=0.45", "gap=0.25"),
        ("count.rounds.0.out.0=1", "count.rounds.0.out.0=1?candidates.0.start=-0.5"),
        ("count.tied=false", "count.tied=true"),
    ],
)
def test_a_lesson_can_claim_a_count(true, false):
    faults = [Claim.read("so", text, Scenario.from_link(SQUEEZE)).fault() for text in (true, false)]
    assert faults[0] is None
    assert "is not so" in faults[1]
