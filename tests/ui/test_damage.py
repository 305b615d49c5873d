"""Damage in a file that is too large to be read whole on opening."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from benchapp.records import database
from benchapp.ui import housekeeping
from tests.records.lab import MOLD, bench, spoil, store
from tests.ui.helpers import press, texts, visible


@pytest.fixture
def backup(home, monkeypatch):
    """Today's backup is made already, and a page that the window does not read has gone bad since."""
    monkeypatch.setattr(database, "_CHECK_UP_TO", 0)
    monkeypatch.setattr(housekeeping, "_FIRST_BACKUP_MS", 1)
    with bench(home) as records:
        store(records, MOLD)
        made = records.back_up_daily()
        ((page,),) = records.db.rows("SELECT rootpage FROM sqlite_master WHERE name = 'tests_by_boring'")
    spoil(home / "records.sqlite", page - 1)
    return made


def offer(qtbot, window):
    qtbot.waitUntil(lambda: bool(visible(window, QMessageBox)), timeout=30_000)
    return visible(window, QMessageBox)[0]


def test_it_is_found_after_the_start_and_the_backup_is_put_back(qtbot, open_window, backup, home):
    damaged = (home / "records.sqlite").read_bytes()
    window = open_window(operator="")
    box = offer(qtbot, window)
    assert backup.name in box.text()
    press(box, "Put the backup back")
    qtbot.waitUntil(lambda: "was put back" in texts(window), timeout=30_000)
    store(window.app.bench.records, MOLD)
    assert len(list(window.app.bench.records.tests())) == 2
    assert [kept.read_bytes() for kept in home.glob("records-replaced-*.sqlite")] == [damaged]


def test_a_pedal_only_closes_the_offer(qtbot, open_window, backup, home):
    window = open_window(operator="")
    QTest.keyClick(offer(qtbot, window).focusWidget(), Qt.Key.Key_Space)
    assert not visible(window, QMessageBox) and "nothing can be saved" in texts(window)


def test_with_no_good_backup_that_is_said(qtbot, open_window, backup):
    spoil(backup)
    box = offer(qtbot, open_window(operator=""))
    assert "No good backup" in box.text() and [button.text() for button in box.buttons()] == ["Close"]
