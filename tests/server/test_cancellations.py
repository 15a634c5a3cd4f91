"""A request to cancel a fit may reach another process than the one that runs it."""

import os

import pytest
from flask import Flask

from cvdash.server.cache import ResultCache
from cvdash.server.jobs.cancellations import Cancellations
from cvdash.server.settings import Settings


@pytest.mark.filterwarnings("ignore:.*fork")
def test_another_worker_hears_of_it():
    cancellations, cache = Cancellations(), ResultCache(Flask(__name__), Settings())
    if (worker := os.fork()) == 0:
        try:
            cancellations.add("a", cache)
        finally:
            os._exit(0)
    os.waitpid(worker, 0)
    assert (cancellations.holds("a", cache), cancellations.holds("b", cache)) == (True, False)


def test_another_replica_hears_of_it_through_redis(redis_server):
    here, there = (ResultCache(Flask(__name__), Settings(redis_url=redis_server.url)) for _ in range(2))
    Cancellations().add("a", there)
    assert (Cancellations().holds("a", here), Cancellations().holds("b", here)) == (True, False)
