"""Maps, jumps and strips, which pages ask for in parts."""

import math

import pytest
from replies import refusal

from cvdash import Scenario, simulate
from cvdash.analysis import cells
from cvdash.dashboard.maps.choice import REMOVED, Choice, variable_paths
from cvdash.dashboard.page import Address
from cvdash.scenario import lists


def every_part(client, path, body):
    first = client.post(path, json={**body, "part": 0}).json
    return [first, *(client.post(path, json={**body, "part": part}).json for part in range(1, first["parts"]))]


def test_a_map_gives_each_cell_once_and_coarse_ones_first(client):
    parts = every_part(client, "/ui/map", {"link": "", "axes": ["loyalty=0.8:1.3:9", "open_mindedness=0.2:0.4:5"]})
    cells = {cell["number"]: cell for part in parts for cell in part["cells"]}
    assert sum(len(part["cells"]) for part in parts) == len(cells) == 45
    assert [part["stride"] for part in parts] == sorted((part["stride"] for part in parts), reverse=True)
    loyalties, minds = (axis["values"] for axis in parts[0]["axes"])
    for row, column in ((0, 0), (3, 4), (8, 2)):
        run = simulate(Scenario(loyalty=loyalties[row], open_mindedness=minds[column]))
        assert cells[row * 5 + column]["positions"] == pytest.approx(run.final.positions, abs=1e-3)


def test_a_cell_that_fails_spoils_no_other(client):
    body = {"link": "stubbornness=5&open_mindedness=10", "axes": ["time_step=0.05:10:2"]}
    cells = [cell for part in every_part(client, "/ui/map", body) for cell in part["cells"]]
    assert ["error" in cell for cell in cells] == [False, True]


def test_the_jump_in_loyalty_is_found(client):
    parts = every_part(client, "/ui/jumps", {"link": "", "axes": ["loyalty=1.1:1.12:9"]})
    (jump,) = [jump for part in parts for jump in part["jumps"]]
    assert 1.10 < jump["value"] < 1.11
    assert jump["below"]["gap"] > 0.1
    assert jump["above"]["gap"] == 0
    bands = [band for part in parts for band in part["bands"]]
    assert [band["from"] for band in bands[1:]] == [band["to"] for band in bands[:-1]]
    assert next(band["from"] for band in bands if band["label"] == "together") == pytest.approx(jump["value"], abs=2e-5)
    body = {"link": "", "axes": ["loyalty=1.1:1.12:9"], "jumps": [jump["summary"]]}
    (threshold,) = client.post("/ui/thresholds", json=body).json["thresholds"]
    assert threshold["label"] == "they end together above γ = 1.102"


def test_a_map_in_the_plane_says_which_way_the_voters_are_divided(client):
    parts = every_part(client, "/ui/map", {"link": "dimensions=2&axes.1=Abortion", "axes": ["loyalty=0.5:1.25:4"]})
    cells = sorted((cell for part in parts for cell in part["cells"]), key=lambda cell: cell["number"])
    labels, colors = zip(*(cell["grouping"] for cell in cells), strict=True)
    assert labels == ("left from right", "divided on Abortion", "never settle", "together")
    assert len(set(colors)) == 4
    assert parts[0]["about"]["rows"][1] == "Abortion"
    left, right = cells[0]["positions"]
    assert (cells[0]["heights"], cells[2]["heights"]) == ([*left, *right], None)
    assert cells[0]["gap"] == pytest.approx(math.dist(left, right))


@pytest.mark.parametrize(
    ("query", "spans", "offered"),
    [
        ("", ["loyalty=0.9:1.3:161"], "candidates.0.start"),
        ("candidates=0&color=nonsense", ["open_mindedness=0.1:0.5:161"], "noise"),
        ("candidates.0.color=3&y=noise::0.5:7", ["loyalty=0.9:1.3:101", "noise=0:0.5:7"], "duration"),
        ("dimensions=2", ["loyalty=0.4:1.2:41"], "candidates.1.start.1"),
        ("dimensions=2&x=smoothing", ["smoothing=0.02:0.2:41"], "particles"),
    ],
)
def test_the_page_reads_its_axes_from_the_link(query, spans, offered):
    address = Address(query=query)
    scenario = Scenario.from_link(address.link)
    choice, paths = Choice.at(address, scenario), list(variable_paths(scenario))
    assert (choice.spans, choice.coloring) == (spans, "grouping")
    assert offered in paths
    assert not {"version", "dimensions", "candidates", "candidates.0.color"} & set(paths)
    assert scenario.dimensions == 1 or not {"noise", "candidates.0.start"} & set(paths)


def test_a_strip_marks_that_jump_wherever_its_slider_stands(client):
    here, there = (client.post("/ui/strip", json={"link": link, "path": "loyalty"}) for link in ("", "loyalty=2"))
    assert here.json == there.json
    assert any(1.10 < band["from"] < 1.11 for band in here.json["bands"])


def test_a_strip_that_would_cost_too_much_is_empty(client):
    assert client.post("/ui/strip", json={"link": "particles=20000", "path": "loyalty"}).json == {"bands": []}


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("/ui/map", {"axes": [], "part": 0}, "axes"),
        ("/ui/map", {"axes": ["loyalty=1:2:3"] * 3, "part": 0}, "axes"),
        ("/ui/map", {"axes": ["loyalty=1:2:3"] * 2, "part": 0}, "loyalty"),
        ("/ui/map", {"axes": ["loyalty=2:1:3"], "part": 0}, "loyalty"),
        ("/ui/map", {"axes": ["gradient=1:2:3"], "part": 0}, "gradient"),
        ("/ui/map", {"axes": ["loyalty=1:2:3"], "part": 99}, "part"),
        ("/ui/map", {"axes": ["loyalty=1:2:3"], "part": True}, "part"),
        ("/ui/jumps", {"axes": ["loyalty=1:2:3"], "part": -1}, "part"),
        ("/ui/thresholds", {"axes": ["loyalty=1:2:3"], "jumps": [[1, "they regroup"]]}, "jumps"),
        ("/ui/strip", {"path": "time_step"}, "path"),
        ("/ui/strip", {"path": "media.0.strength"}, "media.0.strength"),
    ],
)
def test_a_bad_request_names_its_field(client, path, body, field):
    assert refusal(client.post(path, json={"link": "", **body}))[0] == field


def test_the_planes_first_jump_is_found_under_the_default_limits(client):
    body = {"link": "dimensions=2", "axes": ["loyalty=0.4:1.2:41"], "part": 1}
    assert [jump["value"] for jump in client.post("/ui/jumps", json=body).json["jumps"]] == [
        pytest.approx(0.56, abs=0.01)
    ]


def test_a_search_that_runs_out_of_work_keeps_its_bands_and_says_where(client, monkeypatch):
    # It allows the part's scan, and nothing more.
    monkeypatch.setattr(cells.Budget, "spend", lambda budget, scenarios: len(scenarios) > 2)
    part = client.post("/ui/jumps", json={"link": "", "axes": ["loyalty=1:1.32:33"], "part": 2}).json
    assert part["jumps"] == []
    assert [band["label"] for band in part["bands"]][-1] == "together"
    assert "to 1.11 needs more work" in part["unlocated"]


def test_digits_follow_the_range(client):
    body = {"link": "", "axes": ["loyalty=1.1018:1.1024:161"]}
    (axis,) = client.post("/ui/map", json={**body, "part": 0}).json["axes"]
    assert len(set(axis["texts"])) == 161
    summary = [1.1021534, "they end together", "above", [0, 1], [[0], [1]], [[0, 1]]]
    (threshold,) = client.post("/ui/thresholds", json={**body, "jumps": [summary]}).json["thresholds"]
    assert (threshold["short"], threshold["label"]) == ("γ = 1.10215", "they end together above γ = 1.10215")


@pytest.mark.parametrize(
    ("link", "path", "removed", "expected"),
    [
        ("candidates=3", "candidates.1.opportunism", "candidates.0", "candidates.0.opportunism"),
        ("candidates=3", "candidates.0.start", "candidates.2", "candidates.0.start"),
        ("candidates=3", "candidates.0.start", "candidates.0", REMOVED),
        ("dimensions=2", "candidates.1.start.1", "candidates.0", "candidates.0.start.1"),
        ("media=2&media.1.position=0.4", "media.1.strength", "media.0", "media.0.strength"),
        ("candidates=3", "candidates.nonsense", "candidates.0", "candidates.nonsense"),
    ],
)
def test_an_axis_stays_with_its_entry_when_another_is_removed_and_put_back(link, path, removed, expected):
    before = Scenario.from_link(link)
    after = lists.without(before, removed)
    choice = Choice.at(Address(query=f"x={path}:0:0.4:21"), before)
    moved = choice.following(before, after)
    assert moved.spans == [f"{expected}=0:0.4:21"]
    assert moved.following(after, before).spans == choice.spans
