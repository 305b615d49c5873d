import pytest

from benchapp.records import people
from tests.records.lab import bench


@pytest.fixture(autouse=True)
def quick_scrypt(monkeypatch):
    monkeypatch.setattr(people, "COST", {"n": 16, "r": 8, "p": 1})


@pytest.fixture
def records(home):
    with bench(home) as records:
        yield records


@pytest.fixture
def other(tmp_path):
    with bench(tmp_path / "other", "Bench 2") as records:
        yield records
