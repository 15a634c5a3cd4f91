"""What a page asks about a run in the plane, and the limits on it."""

import pytest
from replies import refusal, unpack

from cvdash import Scenario
from cvdash.engine import estimated_work
from cvdash.export.formats import FORMATS
from cvdash.server.settings import Settings

SMALL = "dimensions=2&particles=100&duration=5"
HUGE = "dimensions=2&particles=20000&stubbornness=0.1&duration=5000"


@pytest.mark.parametrize("more", ["candidates=0", "candidates=1", "candidates=8&media=1", "duration=1e-9"])
def test_any_number_of_candidates_has_a_view_and_a_landscape(client, more):
    body = {"link": f"{SMALL}&{more}"}
    view, landscape = (unpack(client.post(path, json=body).data) for path in ("/ui/view", "/ui/landscape"))
    count = len(view["scenario"]["candidates"])
    assert view["positions"].shape == (len(view["time"]), 2 * count)
    assert landscape["levels"].shape == (len(landscape["time"]), count * landscape["side"] ** 2)


def test_a_change_is_small_even_when_the_voters_never_merge(client):
    link = "dimensions=2&particles=2500&open_mindedness=0.9&stubbornness=0.02&candidates=8"
    answer = client.post("/ui/view", json={"link": link}, headers={"Accept-Encoding": "gzip"})
    assert answer.status_code == 200
    assert len(answer.data) < 300_000


@pytest.mark.parametrize("name", FORMATS)
def test_each_export_works_and_is_limited(client, name):
    assert client.post("/ui/export", json={"link": SMALL, "format": name}).status_code == 200
    assert "CVDASH_MAX_WORK" in refusal(client.post("/ui/export", json={"link": HUGE, "format": name}))[1]


def test_a_pin_and_the_density_count_toward_the_limit(client):
    pinned = {"link": SMALL, "format": "html", "pinned": HUGE}
    assert "CVDASH_MAX_WORK" in refusal(client.post("/ui/export", json=pinned))[1]
    # The run alone is just within the limit.
    links = (f"dimensions=2&stubbornness=0.1&particles=3600&duration={duration}" for duration in range(5000, 0, -50))
    link = next(link for link in links if sum(estimated_work(Scenario.from_link(link))) < Settings().max_work - 200)
    dense = {"link": link, "format": "csv", "density": True}
    assert "CVDASH_MAX_WORK" in refusal(client.post("/ui/export", json=dense))[1]


def test_a_landscape_that_costs_too_much_is_refused_though_its_run_is_not(client):
    body = {"link": "dimensions=2&particles=10000&open_mindedness=0&candidates=8&duration=10"}
    assert client.post("/ui/view", json=body).status_code == 200
    assert "CVDASH_MAX_WORK" in refusal(client.post("/ui/landscape", json=body))[1]
