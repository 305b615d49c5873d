from PySide6.QtWidgets import QFileDialog

from tests.records.lab import MOLD, REVIEWER, WAX, spoil, store, tamper
from tests.ui.helpers import find, press, texts
from tests.ui.history.looking import click_row, rows, type_in


def wait_for(qtbot, window, words):
    qtbot.waitUntil(lambda: words in texts(window), timeout=60_000)


def test_the_first_reviewer_needs_nobody_and_the_second_needs_the_first(window, records):
    window.app.go("test", test_id=store(records, MOLD))
    press(window, "Sign")
    assert "Signing needs a reviewer" in texts(window)
    assert window.focusWidget() is find(window, "Name")
    page = window.screen_now
    type_in(page, "Name", REVIEWER.name, enter=True)
    press(page, "Make reviewer")
    type_in(page, "New passphrase", REVIEWER.passphrase)
    type_in(page, "New passphrase again", "a slip", enter=True)
    assert "differ" in texts(page)
    type_in(page, "New passphrase again", REVIEWER.passphrase, enter=True)
    assert records.people.reviewers() == [REVIEWER.name]

    type_in(page, "Name", "Reviewer 2", enter=True)
    press(page, "Make reviewer")
    for name in ("New passphrase", "New passphrase again"):
        type_in(page, name, "another long phrase")
    press(page, "Confirm")
    assert "not the passphrase of Reviewer 1" in texts(page)
    type_in(page, "Their passphrase", REVIEWER.passphrase, enter=True)
    assert "Reviewer 2 | ✓ Reviewer" in rows(page, "People")

    press(page, "End reviewer role")
    type_in(page, "Their passphrase", REVIEWER.passphrase, enter=True)
    press(page, "Retire")
    assert "Reviewer 2" not in records.people.operators()
    press(page, "Bring back")
    assert "Reviewer 2 | Operator" in rows(page, "People")


def test_backing_up_to_a_chosen_folder_and_restoring(qtbot, window, tmp_path, monkeypatch):
    bench = window.app.bench
    store(bench.records, MOLD)
    window.app.go("settings", page="backups")
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *args: str(tmp_path / "share"))
    press(window, "Choose folder")
    wait_for(qtbot, window, "the copy was checked")
    assert len(list(tmp_path.glob("share/*-manual.sqlite"))) == 1
    store(bench.records, WAX)
    click_row(window, "Backups", "By hand")
    press(window, "Restore the chosen backup")
    assert len(list(bench.records.tests())) == 2
    press(window, "Restore")
    wait_for(qtbot, window, "The backup was restored")
    window.app.go("tests")
    assert len(rows(window.screen_now, "Tests")) == 1


def test_a_damaged_backup_is_not_restored(qtbot, window, records, monkeypatch):
    store(records, MOLD)
    spoil(copy := records.back_up())
    window.app.go("settings", page="backups")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *args: (str(copy), ""))
    press(window, "Restore from a file")
    press(window, "Restore")
    wait_for(qtbot, window, "is not a sound backup")
    assert len(list(records.tests())) == 1


def test_verifying(qtbot, window, records):
    store(records, MOLD)
    window.app.go("settings", page="backups")
    press(window, "Verify the records")
    wait_for(qtbot, window, "The records are in order")
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '8051', '8052')")
    press(window, "Verify the records")
    wait_for(qtbot, window, "NOT in order")
