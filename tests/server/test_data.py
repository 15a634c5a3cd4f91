"""Reading surveys and fitting through a real server."""

import http.client
import io
import json
import os
import signal
import time

import openpyxl
import psutil
import pytest
import requests
from servers import Dashboard

from cvdash import fit, read_survey

POLL = b"year,polviews,weight\n" + b"2004,1,1\n2004,4,2\n2004,99,1\n2014,7,1\n2014,4,1\n"
SLOW_FIT = {"dataset": "anes", "media": True, "noise": True}


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def server(scratch):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TMPDIR", str(scratch))
        dashboard = Dashboard(max_upload_mb=2)
    with dashboard:
        yield dashboard


def read(server, data, **corrections):
    return requests.post(f"{server.url}/ui/survey", json.dumps(corrections).encode() + b"\n" + data, timeout=60)


def start_fit(server, body):
    return requests.post(f"{server.url}/ui/fit", json=body, stream=True, timeout=60)


def lines(response):
    return map(json.loads, response.iter_lines(1))


def as_sent(data):
    return json.loads(json.dumps(data))


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def jobs(server):
    return [each for worker in psutil.Process(server.process.pid).children() for each in worker.children()]


def until(condition):
    deadline = time.monotonic() + 30
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


@pytest.mark.parametrize(
    "data",
    [
        POLL,
        POLL + b"2014,2,0.5\n" * 100_000,
        workbook([["polviews"], [1], [7]]),
        workbook([["lrscale", "x" * 99]] + [[3, "y" * 99], [0], [10]] * 3000),
    ],
    ids=["small", "large", "workbook", "small workbook that unpacks to much"],
)
def test_a_file_is_read_as_the_library_reads_it(server, data):
    assert read(server, data, reverse=True).json() == as_sent(read_survey(data, reverse=True).to_dict())


@pytest.mark.parametrize("rows", [1, 50_000], ids=["small", "large"])
def test_a_question_comes_with_its_choices(server, rows):
    data = b"a,b\n" + b"1,1\n7,7\n" * rows
    error = read(server, data).json()["error"]
    assert (error["field"], error["choices"]) == ("column", ["a", "b"])
    assert error["question"] == "Which column holds the left–right answers?"
    assert [column["samples"] for column in error["found"]["columns"]] == [["1", "7"]] * 2
    assert read(server, data, column="b").json()["mean"] == 4


def test_a_path_or_a_table_s_name_is_only_text(server, tmp_path):
    (tmp_path / "poll.csv").write_bytes(POLL)
    for text in ("gss", str(tmp_path / "poll.csv")):
        assert "nothing under it" in read(server, text.encode()).json()["error"]["message"]
    assert start_fit(server, {"dataset": str(tmp_path / "poll.csv")}).json()["error"]["field"] == "dataset"
    for name in ("source", "limits"):
        assert "not a correction" in read(server, POLL, **{name: "gss"}).json()["error"]["message"]


def test_the_limit_is_exact_and_named(server):
    padded = POLL.ljust(2_000_000, b"\n")
    assert read(server, padded).json()["valid"] == 4
    chunked = requests.post(f"{server.url}/ui/survey", iter([b"{}\n", padded, padded]), timeout=60)
    for refused in (read(server, padded + b"\n"), chunked):
        assert refused.status_code == 413
        assert "limit of 2 MB" in refused.json()["error"]["message"]


def announce_upload(server, size, first=b""):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=20)
    connection.putrequest("POST", "/ui/survey")
    connection.putheader("Content-Length", size)
    connection.endheaders(first)
    return connection


def test_a_large_file_is_refused_before_it_is_sent(server):
    connection = announce_upload(server, 10**9)
    assert connection.getresponse().status == 413
    connection.close()


def test_few_large_files_are_held_at_once_and_abandoned_ones_give_way(server):
    large = b"%PDF".ljust(500_000)
    stalled = [announce_upload(server, 10**6, b"{}\n" + large) for _ in range(4)]
    until(lambda: read(server, large).status_code == 503)
    assert read(server, POLL).ok
    for connection in stalled:
        connection.close()
    until(lambda: read(server, large).status_code == 400)


def test_a_file_leaves_no_trace(server, scratch):
    before = set(scratch.rglob("*"))
    for data in (b"zebra,polviews\nzebra,1\n", b"zebra,b\n" + b"1,2\n" * 300_000, workbook([["zebra"]])[:900]):
        assert read(server, data, missing=["zebra"]).headers["Cache-Control"] == "no-store"
    assert set(scratch.rglob("*")) == before
    assert "zebra" not in server.log.read_text()


def test_a_fit_reports_progress_and_only_a_bundled_one_is_kept(server):
    expected = {"result": as_sent(fit("pew").to_dict())}
    own = {key: read_survey("pew").to_dict()[key] for key in ("edges", "waves")}
    for body, kept in (({"dataset": "pew"}, True), ({"survey": own}, False)):
        *progress, last = lines(start_fit(server, body))
        done = [line["progress"] for line in progress]
        assert (last, done, done[0]) == (expected, sorted(done), 0)
        with start_fit(server, body) as again:
            assert (next(lines(again)) == expected) == kept


def test_others_are_served_during_a_fit_and_hanging_up_ends_it(server):
    with until(lambda: start_fit(server, SLOW_FIT)) as response:
        stream = lines(response)
        assert next(line for line in stream if line["progress"] > 0)["progress"] < 1
        (child,) = jobs(server)
        assert child.nice() > 0
        child.suspend()
        assert read(server, POLL).ok
        assert read(server, POLL + b"2014,2,1\n" * 50_000).ok
        assert requests.post(f"{server.url}/ui/view", json={"link": ""}, timeout=60).ok
        assert start_fit(server, SLOW_FIT).status_code == 503
    # Suspended, it cannot have ended by finishing.
    until(lambda: not child.is_running())


def test_a_fit_whose_process_dies_says_so(server):
    with until(lambda: start_fit(server, SLOW_FIT)) as response:
        until(lambda: jobs(server))[0].kill()
        assert "could not finish" in list(lines(response))[-1]["error"]["message"]


def test_a_fit_does_not_outlive_its_worker(server):
    with until(lambda: start_fit(server, SLOW_FIT)) as response:
        stream = lines(response)
        next(line for line in stream if line["progress"] > 0)
        (child,) = jobs(server)
        used = [child.cpu_times().user]
        os.kill(child.ppid(), signal.SIGKILL)

        def ended():
            try:
                used.append(child.cpu_times().user)
                return child.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        until(ended)
    assert used[-1] - used[0] < 1


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "survey"),
        ({"dataset": "gss", "until": "1974"}, "until"),
        ({"dataset": "gss", "media": "yes"}, "media"),
        ({"dataset": "gss", "workers": 64}, "body"),
        ({"survey": {"edges": [-1, 0, 1], "waves": [{"weights": [1, 2]}]}}, "waves"),
        ({"survey": {"edges": [-1, 0, 1], "waves": [{"weights": [1, 2]}] * 201}}, "waves"),
    ],
)
def test_a_bad_fit_is_refused_before_it_starts(server, body, field):
    response = start_fit(server, body)
    assert (response.status_code, response.json()["error"]["field"]) == (400, field)
