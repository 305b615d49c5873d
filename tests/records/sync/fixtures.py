"""Fixtures for every test of sync, the command's and the window's too."""

import os

import pytest

from tests.records.sync import postgres
from tests.records.sync.proxy import Proxy

__all__ = ["cluster", "lab", "proxy"]


@pytest.fixture(scope="session")
def cluster():
    if not postgres.programs():
        give_up = pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip
        give_up("PostgreSQL's server programs (initdb, postgres) are not installed")
    with postgres.running_cluster() as cluster:
        yield cluster


@pytest.fixture
def lab(cluster, tmp_path, monkeypatch):
    for name in [name for name in os.environ if name.startswith("PG")]:
        monkeypatch.delenv(name)
    for name, value in postgres.client_environment(tmp_path).items():
        monkeypatch.setenv(name, value)
    lab = postgres.Lab(cluster)
    lab.make()
    return lab


@pytest.fixture
def proxy(lab):
    proxy = Proxy(lab)
    yield proxy
    proxy.close()
