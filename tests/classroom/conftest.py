from pathlib import Path

import pytest
from classes import Teacher

from cvdash.dashboard.app import create_server
from cvdash.server import room_access
from cvdash.server.settings import Settings

LESSONS = Path(__file__).parent / "lessons"


@pytest.fixture(scope="module", params=["sqlite", pytest.param("redis", marks=pytest.mark.tools)])
def storage(request, tmp_path_factory):
    """The settings that choose a store. Whatever depends on this is tested with both."""
    if request.param == "redis":
        return {"rooms_url": request.getfixturevalue("redis_server").url}
    return {"data_dir": tmp_path_factory.mktemp("rooms")}


@pytest.fixture(scope="module")
def app(storage):
    return create_server(Settings(**storage, lessons_dir=LESSONS))


@pytest.fixture
def store(app):
    return app.extensions[room_access.EXTENSION].store


@pytest.fixture
def client(app, request):
    """Each test has an address of its own, and so its own limits."""
    client = app.test_client()
    client.environ_base["REMOTE_ADDR"] = request.node.nodeid
    return client


@pytest.fixture
def teacher(client):
    return Teacher.of_a_new_room(client)
