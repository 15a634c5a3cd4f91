"""Queues, refusals and priorities. The clock is the test's own."""

import threading
from types import SimpleNamespace

import pytest

from cvdash.server import pools
from cvdash.server.pools import Busy, Pool


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, monotonic=lambda: clock.now)
    monkeypatch.setattr(pools, "time", clock)
    return clock


@pytest.fixture
def release():
    event = threading.Event()
    yield event
    event.set()


def occupy(pool, release):
    began = threading.Event()
    work = pool.start(lambda: began.set() or release.wait())
    began.wait()
    return work


def test_work_that_has_waited_too_long_is_shed_and_gives_its_place_back(clock, release):
    pool = Pool(1, 1, 5)
    first, second = occupy(pool, release), pool.start(int)
    clock.now += 6
    release.set()
    first.result()
    with pytest.raises(Busy):
        second.result()
    assert [work.result() for work in (pool.start(int), pool.start(str))] == [0, ""]


@pytest.mark.parametrize(("seconds", "accepted"), [(0.001, 100), (0.1, 16), (1, 2)])
def test_the_longer_tasks_take_the_sooner_more_are_refused(clock, release, seconds, accepted):
    pool, queue = Pool(1, 100, 3), []
    for _ in range(200):
        pool.run(lambda: setattr(clock, "now", clock.now + seconds))
    occupy(pool, release)
    with pytest.raises(Busy):
        queue.extend(pool.start(int) for _ in range(101))
    assert len(queue) == accepted


def test_background_work_waits_for_a_backlog_to_clear(clock, release, monkeypatch):
    monkeypatch.setattr(pools, "_LONGEST_DEFERRAL", 600)
    quick, order, deferred = Pool(1, 1, 600), [], threading.Semaphore(0)
    slow, spare = (Pool(1, 0, longest_wait, behind=quick) for longest_wait in (600, 300))
    wait = quick._no_queue.wait
    monkeypatch.setattr(quick._no_queue, "wait", lambda seconds: deferred.release() or wait(seconds))
    occupy(quick, release)
    quick.start(lambda: order.append("slider"))
    chunk, strip = slow.start(lambda: order.append("map")), spare.start(lambda: order.append("strip"))
    assert all(deferred.acquire(timeout=120) for _ in range(2))
    clock.now += 301
    release.set()
    chunk.result()
    with pytest.raises(Busy):
        strip.result()
    assert order == ["slider", "map"]
