"""The caches: bounded in bytes, shared through Redis, and never a source of a wrong answer."""

import pickle
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
import redis
import requests
from flask import Flask
from servers import HANG_SECONDS, Dashboard, once

from cvdash import Scenario, simulate
from cvdash.server import cache
from cvdash.server.cache import ResultCache
from cvdash.server.pools import Pool, Pools
from cvdash.server.service import Service
from cvdash.server.settings import Settings


def answers(**settings):
    return ResultCache(Flask(__name__), Settings(**settings))


def not_computed():
    pytest.fail("The answer should have come from a cache.")


def test_memory_is_bounded_in_bytes_and_the_least_recently_used_goes_first():
    kept = answers(cache_mb=1)
    for number in range(50):
        kept.get_or_compute(str(number), lambda: bytes(100_000))
        kept.get_or_compute("0", not_computed)
    assert [number for number in range(50) if kept.in_memory(str(number))] == [0, *range(41, 50)]


def test_tiny_entries_count_for_their_keys_too():
    kept = answers(cache_mb=1)
    for number in range(5000):
        kept.get_or_compute(str(number), lambda: b"x")
    assert 2000 < sum(kept.in_memory(str(number)) is not None for number in range(5000)) < 2**20 / 400


@pytest.mark.parametrize("cache_mb", [0, 1])
def test_an_answer_larger_than_the_cache_is_given_and_not_kept(cache_mb):
    kept = answers(cache_mb=cache_mb)
    assert len(kept.get_or_compute("large", lambda: bytes(2**21))) == 2**21
    assert kept.in_memory("large") is None


def test_a_class_that_asks_for_one_thing_does_not_have_it_computed_for_each():
    server, pool, computed = Flask(__name__), Pool(1, 20, HANG_SECONDS), []
    service = Service(Settings(), ResultCache(server, Settings()), Pools())
    all_have_asked = threading.Event()

    def compute():
        computed.append(all_have_asked.wait())
        return b"answer"

    def ask(_):
        with server.test_request_context():
            return service.answer("question", pool, compute, "text/plain").data

    with ThreadPoolExecutor(20) as students:
        answered = students.map(ask, range(20))
        once(lambda: pool._tasks == 20)
        all_have_asked.set()
        assert set(answered) == {b"answer"}
    assert len(computed) == 1


@pytest.fixture
def store(redis_server):
    with redis.Redis.from_url(redis_server.url) as connection:
        connection.flushall()
        connection.config_resetstat()
        yield connection


@pytest.fixture(scope="module")
def replicas(redis_server):
    """With the usual time-out, a busy machine could pass for a failure of Redis."""
    patient = f"from cvdash.server import cache; cache._REDIS_TIMEOUT = {HANG_SECONDS}"
    one, other = (Dashboard(redis_url=redis_server.url).after(patient) for _ in range(2))
    with one, other:
        yield one, other


def answers_rightly(server, loyalty):
    answer = requests.post(f"{server.url}/api/v1/run", json={"loyalty": loyalty}, timeout=HANG_SECONDS)
    assert answer.json()["final"]["shares"] == list(simulate(Scenario(loyalty=loyalty)).final.shares)
    return answer


def test_replicas_share_their_answers(replicas, store):
    answers_rightly(replicas[0], 1.234)
    store.config_resetstat()
    answers_rightly(replicas[1], 1.234)
    assert store.info("stats")["keyspace_hits"] == 1
    assert "cmdstat_set" not in store.info("commandstats")
    assert all(store.ttl(key) > 0 for key in store.scan_iter())


def test_redis_hanging_then_down(replicas, redis_server, caplog):
    hasty = answers(redis_url=redis_server.url)
    redis_server.process.send_signal(signal.SIGSTOP)
    try:
        assert [hasty.get_or_compute(key, key.encode) for key in "aba"] == [b"a", b"b", b"a"]
    finally:
        redis_server.stop()
    assert "Redis failed (TimeoutError)" in caplog.text
    try:
        answers_rightly(replicas[1], 0.53)
        assert requests.get(f"{replicas[1].url}/healthz", timeout=HANG_SECONDS).ok
    finally:
        redis_server.start()


def test_redis_is_left_alone_after_a_failure_and_then_tried_again(replica, redis_server, store, monkeypatch):
    kept, now = replica(), [100.0]
    monkeypatch.setattr(cache, "time", SimpleNamespace(monotonic=lambda: now[0]))
    redis_server.stop()
    try:
        assert kept.get_or_compute("while it is down", lambda: b"right") == b"right"
    finally:
        redis_server.start()
    kept.get_or_compute("just after", lambda: b"right")
    assert not store.keys()
    now[0] += 3
    kept.get_or_compute("later", lambda: b"right")
    assert len(store.keys()) == 1


def test_a_redis_that_was_never_there():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        kept = answers(redis_url=f"redis://127.0.0.1:{closed.getsockname()[1]}")
        assert (
            kept.get_or_compute("question", lambda: b"right")
            == kept.get_or_compute("question", not_computed)
            == b"right"
        )


@pytest.fixture
def replica(redis_server, store, monkeypatch):
    """Makes the cache of one more replica, in this process, patient enough for a busy machine."""
    monkeypatch.setattr(cache, "_REDIS_TIMEOUT", HANG_SECONDS)
    return lambda **settings: answers(redis_url=redis_server.url, **settings)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("An entry was unpickled.",)


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda entry, _: entry[:-1], id="cut short"),
        pytest.param(lambda entry, _: entry.replace(b"right", b"wrong"), id="altered"),
        pytest.param(lambda _, another: another, id="another question's"),
        pytest.param(lambda *_: b"", id="empty"),
        pytest.param(lambda *_: b"!" + pickle.dumps(Trap()), id="a pickle"),
    ],
)
def test_a_corrupt_entry_is_computed_again_and_mended(replica, store, spoil):
    replica().get_or_compute("another", lambda: b"other")
    another = store.getdel(store.randomkey())
    replica().get_or_compute("question", lambda: b"right")
    (key,) = store.keys()
    store.set(key, spoil(store.get(key), another))
    assert replica().get_or_compute("question", lambda: b"right") == b"right"
    assert replica().get_or_compute("question", not_computed) == b"right"


def test_a_full_redis_that_refuses_to_write(replica, store):
    store.config_set("maxmemory", 1)
    try:
        assert replica().get_or_compute("question", lambda: b"right") == b"right"
        assert not store.keys()
    finally:
        store.config_set("maxmemory", 0)


def test_another_release_or_other_limits_share_nothing(replica, monkeypatch):
    replica().get_or_compute("question", lambda: b"old")
    assert replica().get_or_compute("question", not_computed) == b"old"
    assert replica(max_work=200).get_or_compute("question", lambda: b"limited") == b"limited"
    monkeypatch.setattr(cache, "_code_version", lambda: "next")
    assert replica().get_or_compute("question", lambda: b"new") == b"new"
