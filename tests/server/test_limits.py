"""Limits of size, nesting and work; and shedding. benchmarks/refusals.py times the refusals."""

from types import SimpleNamespace

import pytest
import requests
from replies import refusal
from servers import HANG_SECONDS

from cvdash.dashboard.app import create_server
from cvdash.server import pools
from cvdash.server.settings import Settings

JSON_ROUTES = [
    "/api/v1/run",
    *(f"/ui/{name}" for name in ("view", "landscape", "repair_link", "export", "qr", "map", "jumps", "strip")),
]
# Each field is allowed; their product is not.
HEAVY = "particles=20000&duration=5000&time_step=0.01"


@pytest.mark.parametrize("path", JSON_ROUTES)
def test_size_and_nesting(client, path):
    assert "64,000 bytes" in refusal(client.post(path, json={"link": "x" * 64_000}), 413)[1]
    assert "12 levels" in refusal(client.post(path, data="[" * 50_000, content_type="application/json"))[1]


def test_a_callback_may_be_larger_but_is_limited_too(client):
    path = "/_dash-update-component"
    assert "4,000,000 bytes" in refusal(client.post(path, json={"output": "x" * 4_000_000}), 413)[1]
    assert "12 levels" in refusal(client.post(path, data="[" * 50_000, content_type="application/json"))[1]


def test_a_body_of_no_stated_length_is_limited_too(dashboard):
    def padded(size):
        return requests.post(f"{dashboard.url}/api/v1/run", iter([b"{}", b" " * (size - 2)]), timeout=HANG_SECONDS)

    assert padded(63_999).status_code == 200
    assert "64,000 bytes" in refusal(padded(64_001), 413)[1]


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        pytest.param(" " * 1_000_001, 413, "1,000,000 bytes", id="size"),
        pytest.param(" " * 20_000_001, 413, "20,000,000 bytes", id="size of an exported run"),
        pytest.param('{"a":' * 5000, 400, "12 levels", id="objects"),
        pytest.param("a = " + "[" * 5000, 400, "12 levels", id="arrays"),
        pytest.param("a." * 3000 + "a = 1", 400, "12 levels", id="dotted key"),
        pytest.param("x = {" + '"a" . ' * 3000 + "a = 1}", 400, "12 levels", id="quoted dotted key"),
    ],
)
def test_a_scenario_file(client, text, status, words):
    assert words in refusal(client.post("/ui/open", data=text), status)[1]


def test_a_long_link(client, dashboard):
    assert "32,000" in refusal(client.post("/ui/view", json={"link": "x" * 32_001}))[1]
    assert requests.get(f"{dashboard.url}/?{'x' * 32_000}", timeout=HANG_SECONDS).status_code == 200
    endless = requests.get(f"{dashboard.url}/?{'x' * 65_000}", timeout=HANG_SECONDS)
    assert 400 <= endless.status_code < 500
    assert "64000" in endless.text


@pytest.mark.parametrize(
    ("path", "body", "words"),
    [
        ("/api/v1/run", {"particles": 20_001}, "CVDASH_MAX_PARTICLES"),
        ("/api/v1/run", {"particles": 20_000, "duration": 5000, "time_step": 0.01}, "5,000 (CVDASH_MAX_WORK)"),
        ("/ui/view", {"link": HEAVY}, "CVDASH_MAX_WORK"),
        ("/ui/export", {"link": HEAVY, "format": "csv"}, "CVDASH_MAX_WORK"),
        ("/ui/landscape", {"link": "particles=20000&candidates=8&duration=200"}, "CVDASH_MAX_WORK"),
        ("/ui/map", {"link": "", "axes": ["particles=100:30000:5"], "part": 0}, "CVDASH_MAX_PARTICLES"),
        ("/ui/map", {"link": "particles=9000", "axes": ["duration=1:5000:5"], "part": 0}, "CVDASH_MAX_WORK"),
        ("/ui/map", {"link": "", "axes": ["loyalty=1:2:201", "noise=0:0.1:200"], "part": 0}, "40,000"),
        ("/ui/map", {"link": "", "axes": ["loyalty=1:2:1001"], "part": 0}, "1,000"),
        ("/ui/jumps", {"link": HEAVY, "axes": ["loyalty=1:2:9"], "part": 0}, "CVDASH_MAX_WORK"),
    ],
)
def test_too_much_work_is_refused_before_it_queues(client, fill, path, body, words):
    with fill("slow", "spare"):
        assert words in refusal(client.post(path, json=body))[1]


def test_the_limits_are_settings():
    strict = create_server(Settings(max_particles=100, max_map_cells=8)).test_client()
    assert strict.post("/api/v1/run", json={"particles": 100}).status_code == 200
    assert "allows 100" in refusal(strict.post("/api/v1/run", json={}))[1]
    body = {"link": "particles=50", "axes": ["loyalty=1:2:9"], "part": 0}
    assert "limit is 8" in refusal(strict.post("/ui/map", json=body))[1]


def test_a_full_server_sheds_new_work_serves_the_rest_and_recovers(client, fill):
    new = {"link": "loyalty=1.502"}
    client.post("/api/v1/run", json={"loyalty": 1.501})
    with fill("quick", "slow", "spare"):
        shed = client.post("/ui/view", json=new)
        assert "busy" in refusal(shed, 503)[1]
        assert int(shed.headers["Retry-After"]) >= 1
        assert client.post("/ui/strip", json={**new, "path": "open_mindedness"}).status_code == 204
        assert [client.post("/api/v1/run", json={"loyalty": each}).status_code for each in (1.501, 1.502)] == [200, 503]
        assert client.get("/").status_code == client.get("/healthz").status_code == 200
    assert client.post("/ui/view", json=new).status_code == 200


def test_the_more_are_turned_away_the_longer_they_are_asked_to_wait(monkeypatch):
    retries, now = pools.Retries(), [100.0]
    monkeypatch.setattr(pools, "time", SimpleNamespace(monotonic=lambda: now[0]))

    def waits(count):
        return [retries.next_wait() for _ in range(count)]

    flood = waits(1100)
    assert flood == sorted(flood)
    assert (flood[0], flood[-1]) == (1, 30)
    now[0] += 2
    assert waits(1) == [29]
    now[0] += 3
    assert waits(1) == [1]


def test_maps_cannot_crowd_a_slider_out(client, fill):
    with fill("slow"):
        refusal(client.post("/ui/map", json={"link": "", "axes": ["loyalty=1:2:7"], "part": 0}), 503)
        assert client.post("/ui/view", json={"link": "loyalty=1.503"}).status_code == 200


@pytest.mark.parametrize("link", ["particles=20000", "particles=20000&duration=2000"], ids=["medium", "large"])
def test_a_heavy_run_takes_no_thread_from_the_sliders(client, fill, link):
    with fill("medium", "slow"):
        refusal(client.post("/ui/view", json={"link": link}), 503)
        assert client.post("/ui/view", json={"link": "loyalty=1.504"}).status_code == 200


def test_pages_that_get_no_strip_are_told_to_come_back_half_a_second_apart(client, fill, monkeypatch):
    here = client.application.extensions["cvdash"]
    monkeypatch.setattr(here.pools, "strip_retries", pools.Pools().strip_retries)
    monkeypatch.setattr(pools, "time", SimpleNamespace(monotonic=lambda: 0.0))
    with fill("spare"):
        answers = [client.post("/ui/strip", json={"link": "noise=0.0123", "path": "loyalty"}) for _ in range(6)]
    assert {each.status_code for each in answers} == {204}
    assert [each.headers["Retry-After"] for each in answers] == ["1", "1", "2", "2", "3", "3"]
