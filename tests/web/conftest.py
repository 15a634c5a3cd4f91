import contextlib
import threading

import pytest

from cvdash.web.app import create_server
from cvdash.web.lanes import Busy
from cvdash.web.settings import Settings


@pytest.fixture(scope="session")
def client():
    """The app in this process, with the default settings."""
    return create_server(Settings()).test_client()


@pytest.fixture
def fill(client):
    """Fills the named lanes of `client`'s app for the length of a `with` block."""

    @contextlib.contextmanager
    def full(*names):
        release, held = threading.Event(), []
        for name in names:
            lane = getattr(client.application.extensions["cvdash"].lanes, name)
            with contextlib.suppress(Busy):
                while len(held) < 1000:
                    held.append(lane.start(release.wait))
        try:
            yield
        finally:
            release.set()
            for work in held:
                work.exception()

    return full
