import pytest

from tests.records.lab import bench


@pytest.fixture
def records(home):
    with bench(home) as records:
        yield records
