import pytest


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def records(window):
    return window.app.bench.records
