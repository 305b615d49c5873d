import re
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from benchapp.records.model import Status
from benchapp.ui.sync import syncer
from benchapp.ui.sync.status import SyncStatus
from tests.records.lab import DRYING, OPERATOR, WAX, bench, store, weighed
from tests.ui.helpers import find, press, texts

PATIENCE = 120_000


def syncing():
    return [thread for thread in threading.enumerate() if thread.name == "sync"]


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(syncer, "LOOK_SECONDS", 0.05)
    yield
    for thread in syncing():
        thread.join()


@pytest.fixture
def other(tmp_path):
    with bench(tmp_path / "other", "Bench 2") as records:
        yield records


@pytest.fixture
def opened(open_window, qtbot):
    def opened(url="", **options):
        window = open_window(f'[sync]\nurl = "{url}"\n', **options)
        qtbot.waitUntil(lambda: window.findChild(SyncStatus) is not None, timeout=PATIENCE)
        return window

    return opened


@pytest.fixture
def until_said(qtbot):
    def until_said(window, words):
        status = window.findChild(SyncStatus)
        qtbot.waitUntil(lambda: status.isVisible() and words in said(window), timeout=PATIENCE)

    return until_said


def said(window):
    return window.findChild(SyncStatus).findChild(QPushButton).text()


def test_it_syncs_on_opening_and_soon_after_a_reading(lab, other, opened, until_said, qtbot):
    test = store(other, DRYING)
    lab.sync(other)
    window = opened(lab.url())
    until_said(window, "Synced")
    records = window.app.bench.records
    assert records.test(test).status is Status.IN_OVEN

    records.record(test, [weighed("tins.1.dry", "121.02")], OPERATOR)
    qtbot.waitUntil(
        lambda: lab.rows("SELECT status FROM benchapp.tests") == [("finished",)], timeout=PATIENCE
    )


def test_it_rests_until_the_minutes_are_over_and_then_tells_the_screens(
    lab, other, opened, until_said, qtbot, monkeypatch
):
    window = opened(lab.url(), operator="")
    until_said(window, "Synced")
    test = store(other, WAX)
    lab.sync(other)
    with qtbot.assertNotEmitted(window.app.records_changed, wait=400):
        pass
    now = syncer.monotonic
    with qtbot.waitSignal(window.app.records_changed, timeout=PATIENCE):
        monkeypatch.setattr(syncer, "monotonic", lambda: now() + 5 * 60)
    assert window.app.bench.records.summary(test)


def test_a_failure_is_shown_with_the_last_success_and_leads_to_the_reason(
    lab, opened, until_said, monkeypatch, home
):
    with bench(home) as records:
        lab.sync(records)
    monkeypatch.setenv("PGPASSWORD", "s3cret")
    window = opened(lab.url())
    until_said(window, "Wrong password")
    assert re.fullmatch(r"Wrong password \(synced [-:\d]+\)", said(window))
    press(window, said(window))
    assert "Nothing is lost" in texts(window)
    assert "s3cret" not in texts(window)

    monkeypatch.delenv("PGPASSWORD")
    press(window, "Sync now")
    until_said(window, "Synced")


def test_the_window_works_and_closes_while_the_server_is_silent(proxy, opened, open_window, qtbot):
    proxy.hold_at = b"SET idle"
    window = opened(proxy.url)
    qtbot.waitUntil(proxy.holding.is_set, timeout=PATIENCE)
    test = store(window.app.bench.records, WAX)
    assert window.app.bench.records.test(test).status is Status.FINISHED
    job = window.findChild(syncer.Syncer).job
    open_window.close(window)
    assert job.thread.is_alive()
    assert job.stop.is_set()
    proxy.release.set()


def test_an_address_is_given_and_taken_away(lab, opened, until_said, qtbot, home):
    window = opened()
    status = window.findChild(SyncStatus)
    window.app.go("settings", page="sync")
    assert "Sync is off" in texts(window)
    assert not status.isVisible()
    press(window, "Sync now")
    assert "address first" in texts(window)

    address = find(window, "Database address")
    qtbot.keyClicks(address, lab.url())
    window.app.records_changed.emit()
    qtbot.keyClick(address, Qt.Key.Key_Return)
    until_said(window, "Synced")
    assert lab.url() in (home / "bench.toml").read_text()
    assert "Last synced on" in texts(window)
    assert len(lab.ids()) == 1  # the operator

    address.clear()
    qtbot.keyClick(address, Qt.Key.Key_Return)
    assert not status.isVisible()


def test_a_password_is_not_saved(lab, opened, qtbot, home):
    window = opened()
    window.app.go("settings", page="sync")
    qtbot.keyClicks(find(window, "Database address"), lab.url("bench:s3cret"))
    press(window, "Sync now")
    assert "holds a password" in texts(window)
    assert "s3cret" not in texts(window) + (home / "bench.toml").read_text()
    assert not syncing()


def test_a_simulated_bench_shows_nothing_and_starts_nothing(lab, opened, home):
    bench(home, simulated=True).close()
    window = opened(lab.url())
    window.app.go("settings", page="sync")
    window.findChild(syncer.Syncer).start()
    assert "never sync" in texts(window)
    assert not window.findChild(SyncStatus).isVisible()
    assert not syncing()


def test_the_window_does_not_load_psycopg():
    script = "import sys, benchapp.ui.sync.status, benchapp.ui.sync.page; sys.exit('psycopg' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
