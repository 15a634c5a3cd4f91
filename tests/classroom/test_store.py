"""One suite for both stores, and then the faults that each has of its own."""

import re
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial

import pytest
import redis
from classes import ROOMS, OverHttp, Person, Teacher
from servers import ROOT, Dashboard, Redis, has_ended, once

from cvdash.classroom import limits
from cvdash.classroom.errors import ConflictError, StoreError
from cvdash.classroom.store.redis import RedisStore
from cvdash.classroom.store.sqlite import SqliteStore
from cvdash.dashboard.app import create_server
from cvdash.server import room_access
from cvdash.server.settings import Settings

LATER = time.time() + 3600


def another(storage):
    """The same store, as a second worker has it."""
    return RedisStore(storage["rooms_url"]) if "rooms_url" in storage else SqliteStore(storage["data_dir"])


def test_records_are_kept_by_room(store):
    assert store.create("ONE", {"a:1": "x", "a:2": "é", "b": "z"}, LATER)
    assert store.create("TWO", {"a:3": "y"}, LATER)
    assert not store.create("ONE", {"b": "other"}, LATER)
    assert store.read("ONE", ["b", "a:3", "a:2"]) == ["z", None, "é"]
    assert store.scan("ONE", "a:") == {"a:1": "x", "a:2": "é"}
    before = store.count()
    store.delete("ONE")
    assert (store.scan("ONE", ""), store.scan("TWO", ""), store.count()) == ({}, {"a:3": "y"}, before - 1)


def test_a_change_that_fails_leaves_nothing(store):
    def change(changes):
        changes.write("a", "new")
        changes.remove("b")
        raise KeyError

    store.create("FAILS", {"a": "old", "b": "old"}, LATER)
    with pytest.raises(KeyError):
        store.update("FAILS", change)
    assert store.scan("FAILS", "") == {"a": "old", "b": "old"}


def test_no_change_is_lost_between_workers(store, storage):
    def add_one(changes):
        changes.write("count", str(int(changes.read(["count"])[0]) + 1))

    store.create("RACE", {"count": "0"}, LATER)
    workers = [store, another(storage), another(storage)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda turn: workers[turn % 3].update("RACE", add_one), range(150)))
    assert store.read("RACE", ["count"]) == ["150"]


@contextmanager
def busy(batcher):
    """Keeps its thread, so that requests wait."""
    done = threading.Event()
    batcher._thread.submit(done.wait)
    try:
        yield
    finally:
        done.set()


def test_reads_that_wait_together_each_get_their_own_rooms_records(store):
    assert store.create("HERE", {"a": "1", "b": "2"}, LATER)
    assert store.create("THERE", {"a": "3"}, LATER)
    asked = [("HERE", ["a", "b"]), ("THERE", ["b", "a"]), ("HERE", ["c", "b"]), ("NONE", ["a"])]
    with ThreadPoolExecutor(4) as pool, busy(store._reads):
        outcomes = [pool.submit(store.read, *each) for each in asked]
        once(lambda: len(store._reads._waiting) == 4)
    assert [each.result() for each in outcomes] == [["1", "2"], [None, "3"], [None, "2"], [None]]


def test_an_update_that_is_refused_for_waiting_too_long_is_never_applied(store, monkeypatch):
    store.create("SLOW", {"a": "1"}, LATER)
    with monkeypatch.context() as patched, busy(store._updates):
        patched.setattr("cvdash.classroom.store.batching._LONGEST_WAIT_SECONDS", 0.01)
        with pytest.raises(StoreError, match="not answering"):
            store.update("SLOW", lambda changes: changes.write("a", "2"))
    assert store.update("SLOW", lambda changes: changes.read(["a"])) == ["1"]


def test_updates_that_wait_together_see_each_other_and_are_refused_singly(store):
    def add(number, changes):
        total = int(changes.read(["total"])[0]) + number
        changes.write("total", str(total))
        changes.write(f"seen:{number}", str(len(changes.scan("seen:"))))
        if number == 10:
            raise ConflictError("Not this one.")
        return total

    store.create("BATCH", {"total": "0"}, LATER)
    with ThreadPoolExecutor(3) as pool, busy(store._updates):
        outcomes = []
        for number in (1, 10, 100):
            outcomes.append(pool.submit(store.update, "BATCH", partial(add, number)))
            once(lambda: len(store._updates._waiting) == len(outcomes))
    assert (outcomes[0].result(), str(outcomes[1].exception()), outcomes[2].result()) == (1, "Not this one.", 101)
    assert store.scan("BATCH", "") == {"total": "101", "seen:1": "0", "seen:100": "1"}


def test_only_the_teachers_acts_keep_a_room_alive(teacher, store, monkeypatch):
    monkeypatch.setattr(limits, "LIFETIME_SECONDS", -1)
    (student,) = teacher.students(1)
    assert teacher.state()["members"] == student.state()["members"] == 1
    before = store.count()
    teacher.refused(404, "PUT", "/lock")
    student.refused(404, "GET")
    assert (store.count(), store.scan(teacher.code, "")) == (before - 1, {})


def test_a_room_from_a_later_version_is_refused_and_left_alone(teacher, store):
    later = store.read(teacher.code, ["room"])[0].replace('"version":1', '"version":2')
    store.update(teacher.code, lambda changes: changes.write("room", later))
    assert "another version" in teacher.stranger.refused(503, "POST", "/members")
    assert store.scan(teacher.code, "") == {"room": later}


@pytest.mark.slow
def test_no_answer_is_lost_to_a_killed_worker_or_a_restart(storage):
    with Dashboard(workers=2, **storage) as server:
        teacher = Teacher.of_a_new_room(OverHttp(server.url))
        teacher.start("opinions")
        students = teacher.gather([-1, -1, 1])
        killed = once(lambda: len(server.workers()) == 2 and server.workers())
        for worker in killed:
            worker.kill()
        once(lambda: all(map(has_ended, killed)))
        teacher.gather([1, 1])
        server.stop()
        server.start()
        students[0].answer(0)
        assert teacher.reveal()["counts"] == [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 3]


def client_with(**settings):
    return create_server(Settings(**settings)).test_client()


def test_any_replica_can_take_any_request(teacher, storage):
    elsewhere = Teacher(client_with(**storage), teacher.code, teacher.token)
    elsewhere.start("opinions")
    teacher.gather([-1, -1])
    elsewhere.gather([1, 1, 1])
    assert teacher.reveal() == elsewhere.state()["results"]
    assert teacher.state()["answers"] == 5


def on_disk(folder):
    return b"".join(path.read_bytes() for path in folder.iterdir())


def test_sqlite_keeps_no_trace_of_what_is_deleted(tmp_path):
    teacher = Teacher.of_a_new_room(client_with(data_dir=tmp_path))
    teacher.start("opinions", issues=[{"question": "A secret question?"}])
    students = teacher.gather([0.123456789] * 5)
    assert b"0.123456789" in on_disk(tmp_path)
    assert not any(person.token.encode() in on_disk(tmp_path) for person in (teacher, *students))
    assert b"127.0.0.1" not in on_disk(tmp_path)
    teacher.reveal()
    assert b"0.123456789" not in on_disk(tmp_path)
    teacher.do("DELETE")
    assert b"secret question" not in on_disk(tmp_path)


def test_sqlite_deletes_expired_rooms_at_the_next_request(tmp_path):
    SqliteStore(tmp_path).create("OLD", {"room": "long ago"}, time.time() - 1)
    client_with(data_dir=tmp_path).get("/health")
    assert b"long ago" not in on_disk(tmp_path)


def test_a_full_disk_gives_a_clear_error_and_loses_nothing(tmp_path):
    client = client_with(data_dir=tmp_path)
    teacher = Teacher.of_a_new_room(client)
    with client.application.extensions[room_access.EXTENSION].store._connection("write") as db:
        # SQLite treats this limit exactly as it does a full disk.
        db.execute("PRAGMA max_page_count = 1")
    joined = next(count for count in range(500) if teacher.stranger.send("POST", "/members").status_code != 200)
    assert "disk is full" in teacher.stranger.refused(507, "POST", "/members")
    assert teacher.state()["members"] == joined


def test_tables_from_a_later_version_are_refused(tmp_path):
    store = SqliteStore(tmp_path)
    with closing(sqlite3.connect(store.path)) as db:
        db.execute("PRAGMA user_version = 2")
    with pytest.raises(StoreError, match="newer version"):
        store.check()


@pytest.mark.parametrize(
    ("settings", "status", "cause"), [({}, 503, "CVDASH_DATA_DIR"), ({"rooms": "off"}, 404, "turned off")]
)
def test_without_rooms_the_page_says_why_and_the_rest_works(tmp_path, settings, status, cause):
    (tmp_path / "a file").touch()
    client = client_with(data_dir=tmp_path / "a file" / "data", **settings)
    refusal = client.post(ROOMS)
    assert (refusal.status_code, cause in refusal.json["error"]["message"]) == (status, True)
    page = client.get("/class").text
    assert (cause in page, "Open a room" in page) == (True, False)
    assert client.post("/api/v1/run", json={}).status_code == 200


@pytest.mark.tools
def test_a_redis_that_is_full_or_evicts_or_is_down_gives_a_clear_error():
    with Redis() as server, closing(redis.Redis.from_url(server.url)) as admin:
        teacher = Teacher.of_a_new_room(client_with(rooms_url=server.url))
        teacher.students(2)
        admin.config_set("maxmemory", 1)
        assert "Redis is full" in teacher.stranger.refused(507, "POST", "/members")
        assert teacher.state()["members"] == 2
        teacher.do("DELETE")
        admin.config_set("maxmemory", "100mb", "maxmemory-policy", "allkeys-lru")
        assert "noeviction" in teacher.client.post(ROOMS).json["error"]["message"]
        server.stop()
        assert "CVDASH_ROOMS_URL" in Person(teacher.client, teacher.code, "x").refused(503, "GET")


@pytest.mark.tools
def test_redis_as_compose_runs_it_survives_being_killed_and_forgets_opinions():
    server = Redis()
    (flags,) = re.findall(r"\[redis-server, (.*noeviction.*)\]", (ROOT / "compose.yaml").read_text())
    server.command += [flag.strip('"') for flag in flags.split(", ")]
    with server, closing(redis.Redis.from_url(server.url)) as admin:
        teacher = Teacher.of_a_new_room(client_with(rooms_url=server.url))
        teacher.start("opinions")
        teacher.gather([0.123456789] * 5)
        server.stop()
        assert b"0.123456789" in on_disk(server.folder / "appendonlydir")
        server.start()
        once(lambda: not admin.info("persistence")["loading"])
        assert sum(teacher.reveal()["counts"]) == 5
        once(lambda: not admin.info("persistence")["aof_rewrite_in_progress"])
        assert b"0.123456789" not in on_disk(server.folder / "appendonlydir")
