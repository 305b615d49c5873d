import pytest

from tests.records.lab import bench
from tests.records.sync.fixtures import *  # noqa: F403


@pytest.fixture
def desk(tmp_path):
    with bench(tmp_path / "desk", "Desk") as records:
        yield records
