import contextlib
import threading

import pytest

from cvdash.dashboard.app import create_server
from cvdash.server.pools import Busy
from cvdash.server.settings import Settings


@pytest.fixture(scope="session")
def client():
    """The app in this process, with the default settings."""
    return create_server(Settings()).test_client()


@pytest.fixture
def fill(client):
    """Fills the named pools of `client`'s app for the length of a `with` block."""

    @contextlib.contextmanager
    def full(*names):
        release, held = threading.Event(), []
        for name in names:
            pool = getattr(client.application.extensions["cvdash"].pools, name)
            with contextlib.suppress(Busy):
                while len(held) < 1000:
                    held.append(pool.start(release.wait))
        try:
            yield
        finally:
            release.set()
            for work in held:
                work.exception()

    return full
