"""Fixtures for every folder, and the rule that sorts the tests.

`make test` runs those that are marked neither `tools` nor `slow`, and `make test-all` runs them all. A test gets the
mark `tools` by itself, from its folder or its fixtures. Mark it `slow` if it takes more than about two seconds.
"""

import pytest
import servers
from servers import Dashboard, Nginx, Redis

from cvdash import engine

_TOOL_FIXTURES = {"redis_server", "nginx", "node"}


def pytest_sessionstart():
    """The tests run on the compiled engine, unless they name the plain one."""
    engine.wait_for_compiler(required=True)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(servers.ROOT / "tests" / "browser") or _TOOL_FIXTURES & set(item.fixturenames):
            item.add_marker("tools")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    # Otherwise a test that went round the fixtures would fail only on a machine that lacks the tool.
    servers.tools_allowed = item.get_closest_marker("tools") is not None


@pytest.fixture(scope="session", autouse=True)
def _temporary_data_folder(tmp_path_factory):
    """An app that a test makes with the default settings must not keep its rooms among the user's own."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("platformdirs.user_data_path", lambda *_, **__: tmp_path_factory.mktemp("data"))
        patch.delenv("CVDASH_DATA_DIR", raising=False)
        patch.delenv("CVDASH_ROOMS_URL", raising=False)
        yield


@pytest.fixture(scope="session")
def dashboard():
    with Dashboard() as running:
        yield running


@pytest.fixture(scope="module")
def redis_server():
    with Redis() as running:
        yield running


@pytest.fixture(scope="session")
def nginx():
    """The class, since each test has its own replicas to put behind it."""
    return Nginx


@pytest.fixture(scope="session")
def node():
    return servers.program("node")
