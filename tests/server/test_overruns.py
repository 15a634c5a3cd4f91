"""A run that outlasts its estimate gives way to the quick ones. benchmarks/load.py times this."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from flask import Flask
from servers import HANG_SECONDS, once

from cvdash import Cancelled, Scenario, simulate
from cvdash.dashboard.app import create_server
from cvdash.server import client, pools
from cvdash.server.pools import Busy, Pool
from cvdash.server.routes import api
from cvdash.server.settings import Settings


def ask(pool, work):
    with Flask(__name__).test_request_context():
        return pool.run(work, key="long")


@pytest.fixture
def users():
    with ThreadPoolExecutor(2) as threads:
        yield threads


class LongRun:
    """The first time, it lasts until it is stopped."""

    def __init__(self):
        self.threads = []

    def __call__(self):
        self.threads.append(threading.current_thread())
        if len(self.threads) == 1:
            once(lambda: client.stop_flag()[0])
        if client.stop_flag()[0]:
            raise Cancelled
        return "long"


def test_a_long_run_gives_its_thread_to_one_that_waits_and_ends_in_the_slower_pool(users):
    slower = Pool(1, 0, HANG_SECONDS)
    quick, long = Pool(1, 1, HANG_SECONDS, overrun=(0, slower)), LongRun()
    answer = users.submit(ask, quick, long)
    once(lambda: long.threads)
    quick_thread = quick.run(threading.current_thread)
    assert answer.result() == "long"
    assert long.threads == [quick_thread, slower.run(threading.current_thread)]


def test_a_long_run_that_was_then_refused_does_not_hold_up_the_quick_ones_again(users):
    slower, release = Pool(1, 0, HANG_SECONDS), threading.Event()
    quick, long = Pool(1, 1, HANG_SECONDS, overrun=(0, slower)), LongRun()
    other = slower.start(lambda: release.wait(HANG_SECONDS))
    refused = users.submit(ask, quick, long)
    once(lambda: long.threads)
    quick.run(int)
    with pytest.raises(Busy):
        refused.result()
    release.set()
    other.result()
    assert ask(quick, long) == "long"
    assert long.threads[1:] == [slower.run(threading.current_thread)]


def test_a_long_run_that_nobody_waits_behind_is_left_alone():
    quick = Pool(1, 1, HANG_SECONDS, overrun=(0, Pool(1, 0, HANG_SECONDS)))
    assert not ask(quick, lambda: threading.Event().wait(0.1) or client.stop_flag()[0])


def test_a_run_that_was_stopped_and_started_again_is_right(users, monkeypatch):
    monkeypatch.setattr(pools, "_QUICK_SECONDS", 0)
    server, record, tries = create_server(Settings()), api.record, []
    quick = server.extensions["cvdash"].pools.quick
    quick._longest_wait = HANG_SECONDS
    monkeypatch.setattr("cvdash.server.service.Service.admit", lambda *_: quick)

    def outlasting(scenario, effort):
        tries.append(scenario.loyalty)
        if tries.count(scenario.loyalty) == 1:
            once(lambda: effort.stop[0])
        return record(scenario, effort)

    monkeypatch.setattr(api, "record", outlasting)
    answers = {
        loyalty: users.submit(server.test_client().post, "/api/v1/run", json={"loyalty": loyalty})
        for loyalty in (1.05, 1.15)
    }
    once(lambda: len(tries) == 2)
    # It stays in the pool, so that the backlog lasts until both have given way.
    quick.start(lambda: once(lambda: len(tries) == 4))
    for loyalty, answer in answers.items():
        assert answer.result().json["final"] == simulate(Scenario(loyalty=loyalty)).final.to_dict()
    assert sorted(tries) == [1.05, 1.05, 1.15, 1.15]
