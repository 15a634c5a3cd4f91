"""Reading surveys and fitting through a real server."""

import http.client
import io
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import psutil
import pytest
import requests
from servers import HANG_SECONDS, Dashboard, has_ended, once

from cvdash import fit, read_survey
from cvdash.dashboard.app import create_server
from cvdash.server.settings import Settings

POLL = b"year,polviews,weight\n" + b"2004,1,1\n2004,4,2\n2004,99,1\n2014,7,1\n2014,4,1\n"
ENDLESS_FIT = {"dataset": "anes", "media": True, "noise": True}
# In this server's jobs, that fit gets halfway and stays there. So it can end only by being ended.
ENDLESS_CHILD = """
import threading
from cvdash.server.jobs import __main__, tasks
fit = tasks.fit
tasks.fit = lambda **given: given["progress"](0.5) or threading.Event().wait() if given["noise"] else fit(**given)
__main__.main()
"""


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="module")
def server(scratch):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TMPDIR", str(scratch))
        dashboard = Dashboard(max_upload_mb=2)
    dashboard.after(f"from cvdash.server import jobs; jobs._COMMAND = (jobs._COMMAND[0], '-c', {ENDLESS_CHILD!r})")
    with dashboard:
        yield dashboard


def read(server, data, **corrections):
    return requests.post(
        f"{server.url}/ui/survey", json.dumps(corrections).encode() + b"\n" + data, timeout=HANG_SECONDS
    )


def start_fit(server, body):
    return requests.post(f"{server.url}/ui/fit", json=body, stream=True, timeout=HANG_SECONDS)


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


@pytest.fixture
def new_worker(server):
    """The old one may not yet have noticed that an earlier test hung up on its fit."""
    assert requests.get(f"{server.url}/health", timeout=HANG_SECONDS).ok
    (old,) = server.workers()
    old.kill()
    once(lambda: has_ended(old))


@pytest.fixture
def endless_fit(server, new_worker):
    """The response, its further lines and its process."""
    with start_fit(server, ENDLESS_FIT) as response:
        stream = lines(response)
        assert next(line for line in stream if line["progress"] > 0)["progress"] < 1
        (child,) = jobs(server)
        yield response, stream, child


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
    chunked = requests.post(f"{server.url}/ui/survey", iter([b"{}\n", padded, padded]), timeout=HANG_SECONDS)
    for refused in (read(server, padded + b"\n"), chunked):
        assert refused.status_code == 413
        assert "limit of 2 MB" in refused.json()["error"]["message"]


def announce_upload(server, size, first=b""):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=HANG_SECONDS)
    connection.putrequest("POST", "/ui/survey")
    connection.putheader("Content-Length", size)
    connection.endheaders(first)
    return connection


def test_a_large_file_is_refused_before_it_is_sent(server):
    connection = announce_upload(server, 10**9)
    assert connection.getresponse().status == 413
    connection.close()


class StalledBody(io.RawIOBase):
    """Gives its bytes, and then nothing more until it is abandoned."""

    def __init__(self, data):
        self._data, self.all_read, self.abandoned = io.BytesIO(data), threading.Event(), threading.Event()

    def readinto(self, buffer):
        if count := self._data.readinto(buffer):
            return count
        self.all_read.set()
        self.abandoned.wait()
        return 0


def test_few_large_files_are_held_at_once_and_abandoned_ones_give_way():
    app, large, bodies, stalled = create_server(Settings(max_upload_mb=2)), b"%PDF".ljust(500_000), [], []

    def status(data):
        return app.test_client().post("/ui/survey", data=b"{}\n" + data).status_code

    def stall_after(size):
        bodies.append(StalledBody(b"{}\n".ljust(size)))
        environ = {"wsgi.input": bodies[-1], "CONTENT_LENGTH": "2000000"}
        stalled.append(clients.submit(app.test_client().post, "/ui/survey", environ_overrides=environ))
        assert bodies[-1].all_read.wait(HANG_SECONDS)

    with ThreadPoolExecutor(7) as clients:
        try:
            for _ in range(5):
                stall_after(400_000)
            assert status(large) == 400, "Uploads that stall early hold little, and keep no one out."
            for _ in range(2):
                stall_after(1_900_000)
            assert (status(large), status(POLL)) == (503, 200)
        finally:
            for body in bodies:
                body.abandoned.set()
    assert [each.result().status_code for each in stalled] == [400] * 7
    assert status(large) == 400


def test_an_upload_that_is_cut_off_is_refused(server):
    connection = announce_upload(server, 10**6, b"{}\n" + POLL)
    connection.sock.shutdown(socket.SHUT_WR)
    assert connection.getresponse().status == 400
    connection.close()


def test_a_file_leaves_no_trace(server, scratch):
    before = set(scratch.rglob("*"))
    for data in (b"zebra,polviews\nzebra,1\n", b"zebra,b\n" + b"1,2\n" * 300_000, workbook([["zebra"]])[:900]):
        assert read(server, data, missing=["zebra"]).headers["Cache-Control"] == "no-store"
    assert set(scratch.rglob("*")) == before
    assert "zebra" not in server.log.read_text()


@pytest.mark.slow
def test_a_fit_reports_progress_and_only_a_bundled_one_is_kept(server, new_worker):
    expected = {"result": as_sent(fit("pew").to_dict())}
    own = {key: read_survey("pew").to_dict()[key] for key in ("edges", "waves")}
    for body, kept in (({"dataset": "pew"}, True), ({"survey": own}, False)):
        *progress, last = lines(start_fit(server, body))
        done = [line["progress"] for line in progress]
        assert (last, done, done[0]) == (expected, sorted(done), 0)
        with start_fit(server, body) as again:
            assert (next(lines(again)) == expected) == kept


def test_others_are_served_during_a_fit_and_hanging_up_ends_it(server, endless_fit):
    response, _, child = endless_fit
    assert child.nice() > 0
    assert read(server, POLL).ok
    assert read(server, POLL + b"2014,2,1\n" * 50_000).ok
    assert requests.post(f"{server.url}/ui/view", json={"link": ""}, timeout=HANG_SECONDS).ok
    assert start_fit(server, ENDLESS_FIT).status_code == 503
    response.close()
    once(lambda: has_ended(child))


def test_a_fit_is_cancelled_by_its_id_while_its_connection_stays_open(server, new_worker):
    def cancel(job_id):
        assert requests.post(f"{server.url}/ui/fit/cancel", json={"id": job_id}, timeout=HANG_SECONDS).ok

    cancel("another's")
    with start_fit(server, ENDLESS_FIT | {"id": "mine"}) as response:
        stream = lines(response)
        assert next(line for line in stream if line["progress"] > 0)
        (child,) = jobs(server)
        cancel("mine")
        assert list(stream)[-1]["error"]["message"] == "The fit was cancelled."
        once(lambda: has_ended(child))


def test_a_fit_whose_process_dies_says_so_and_gives_its_place_back(server, endless_fit):
    _, stream, child = endless_fit
    child.kill()
    assert "could not finish" in list(stream)[-1]["error"]["message"]
    with start_fit(server, ENDLESS_FIT) as another:
        assert another.ok


def test_a_fit_does_not_outlive_its_worker(endless_fit):
    *_, child = endless_fit
    worker = child.parent()
    worker.kill()
    once(lambda: has_ended(worker) and has_ended(child))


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
