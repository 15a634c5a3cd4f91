import pytest
from servers import Dashboard


@pytest.fixture(scope="session")
def dashboard():
    with Dashboard() as running:
        yield running
