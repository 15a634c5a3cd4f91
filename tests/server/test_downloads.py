"""Exports with the density: whole, in bounded memory, charged, and ended when the client leaves."""

import contextlib
import gzip
import itertools
import json
import tracemalloc

import pytest
import requests
from replies import refusal
from servers import HANG_SECONDS, Dashboard, once

from cvdash import Scenario, engine, simulate
from cvdash.dashboard.app import create_server
from cvdash.export import tables
from cvdash.export.formats import FORMATS
from cvdash.server.settings import Settings

LINE = {"link": "", "format": "csv", "density": True}
PLANE = {**LINE, "link": "dimensions=2&particles=100"}
# The export never ends. It leaves a file when it is closed.
ENDLESS = """
import pathlib
from cvdash.export import tables

def endless(run):
    try:
        while True:
            yield "0,0,0\\n" * 1000
    finally:
        pathlib.Path("closed").touch()

tables.density_csv = endless
"""


@pytest.mark.parametrize("encoding", ["gzip", "identity"])
def test_a_stream_holds_the_whole_run(client, encoding):
    def text(path, body):
        answer = client.post(path, json=body, headers={"Accept-Encoding": encoding})
        assert answer.content_length is None
        return (gzip.decompress(answer.data) if encoding == "gzip" else answer.data).decode()

    run = simulate(Scenario())
    whole = run.to_dict(density=True)
    assert json.loads(text("/api/v1/run?density=true", {})) == whole
    assert text("/ui/export", {**LINE, "format": "json"}).split(",") == (json.dumps(whole) + "\n").split(",")
    assert text("/ui/export", LINE).splitlines(keepends=True) == list(tables.csv_lines(tables.density_rows(run)))


def test_the_planes_table_is_written_as_any_other_is():
    run = simulate(Scenario.from_link(PLANE["link"]))
    lines = "".join(itertools.islice(FORMATS["csv"].write(run, True), 3)).splitlines(keepends=True)
    assert lines == list(itertools.islice(tables.csv_lines(tables.density_rows(run)), 1 + 2 * run.density[0].size))


@pytest.mark.parametrize("name", ["csv", "json"])
def test_the_text_is_never_in_memory_whole(client, name):
    tracemalloc.start()
    try:
        with client.post("/ui/export", json={**PLANE, "format": name}) as answer:
            sizes = [len(chunk) for chunk in itertools.islice(answer.response, 5)]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert len(sizes) == 5
    assert max(sizes) < 1e6
    assert peak < 40e6


def test_writing_is_charged_by_the_number_of_values():
    strict = create_server(Settings(max_work=700)).test_client()
    assert strict.post("/ui/export", json=LINE).text.startswith("time,")
    assert strict.post("/ui/export", json={**PLANE, "density": False}).status_code == 200
    assert "CVDASH_MAX_WORK" in refusal(strict.post("/ui/export", json=PLANE))[1]
    assert "CVDASH_MAX_WORK" in refusal(strict.post("/api/v1/run?density=1", json={"dimensions": 2}))[1]


def test_the_largest_density_that_version_1_0_sent_is_still_sent(client, monkeypatch):
    # It charged 1,000 for any density in the plane, and so accepted a run of up to the limit less that.
    monkeypatch.setattr(engine, "estimated_work", lambda _scenario: (Settings().max_work - 1000, 0))
    with client.post("/ui/export", json={**PLANE, "link": PLANE["link"] + "&duration=200"}) as response:
        assert response.status_code == 200


def test_only_a_few_downloads_are_open_at_once_and_they_keep_no_thread_of_a_pool(client):
    with contextlib.ExitStack() as unread:
        for _ in range(4):
            assert unread.enter_context(client.post("/ui/export", json=LINE)).status_code == 200
        refusal(client.post("/ui/export", json=LINE), 503)
        assert client.post("/ui/export", json={**LINE, "density": False}).status_code == 200
    assert client.post("/ui/export", json=LINE).text.startswith("time,")


@pytest.mark.slow
@pytest.mark.parametrize("has_fork", [True, False], ids=["gunicorn", "waitress"])
def test_an_export_ends_when_its_client_leaves(has_fork):
    with Dashboard().after(f"{ENDLESS}\nfrom cvdash.server import serving; serving._HAS_FORK = {has_fork}") as server:
        with requests.post(f"{server.url}/ui/export", json=LINE, stream=True, timeout=HANG_SECONDS) as answer:
            assert next(answer.iter_content(6)) == b"0,0,0\n"
        once((server.folder / "closed").exists)
        assert "Traceback" not in server.log.read_text()
