import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QTabWidget

from benchapp.assets import RESOURCES
from benchapp.exchange import importing
from benchapp.records.model import Status
from tests.exchange.sheets import WAX_HEADER, WAX_ROW, WAX_TABLE, read, results, saved
from tests.records.lab import MOLD, WAX, store
from tests.ui.helpers import find, press, texts


class Desk:
    """The screen, with the file pickers answered."""

    def __init__(self, window, qtbot, monkeypatch):
        self.window, self._qtbot, self._monkeypatch = window, qtbot, monkeypatch
        self.records = window.app.bench.records

    def open(self, page=0):
        self.window.app.go("transfer")
        self.window.screen_now.findChild(QTabWidget).setCurrentIndex(page)

    def wait(self):
        self._qtbot.waitUntil(lambda: not self.window.screen_now.holds(), timeout=60_000)

    def answer_picker(self, path):
        for picker in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, picker, lambda *_: (str(path), ""))

    def press(self, text, path=""):
        self.answer_picker(path)
        press(self.window.screen_now, text)
        self.wait()

    def choose(self, name, text):
        find(self.window, name).setCurrentText(text)
        self.wait()

    def rows(self, name):
        table = find(self.window, name)
        return [
            " | ".join(table.item(r, c).text() for c in range(table.columnCount()))
            for r in range(table.rowCount())
        ]


@pytest.fixture
def desk(open_window, qtbot, monkeypatch):
    desk = Desk(open_window(), qtbot, monkeypatch)
    desk.open()
    return desk


def test_a_file_is_shown_first_and_stored_on_request(desk, tmp_path):
    desk.press("Choose a file…", saved(tmp_path, WAX_TABLE))
    (row,) = desk.rows("Tests in the file")
    assert "007" in row and "Dry density 1.592 Mg/m³" in row and not list(desk.records.tests())
    desk.press("Import")
    (test,) = desk.records.tests()
    assert "Imported 1 test." in texts(desk.window) and desk.records.test(test.id).testers == ("Operator 1",)
    desk.press("Read again")
    assert "nothing to add" in texts(desk.window) and "On record" in desk.rows("Tests in the file")[0]


def test_a_schedule_plans_tests_and_lists_those_skipped(desk):
    desk.press("Choose a file…", RESOURCES / "samples/schedule.ags")
    assert "Particle Density" in find(desk.window, "Notes").toPlainText()
    desk.press("Import")
    assert desk.records.counts()[Status.PLANNED] == 5


def test_a_doubt_is_settled_from_a_list_for_that_file_alone(desk, tmp_path):
    path = saved(tmp_path, f"{WAX_HEADER},date\n{WAX_ROW},03/04/2026")
    desk.press("Choose a file…", path)
    assert "row 2, column K" in desk.rows("Errors in the file")[0] and "Set Dates above" in texts(desk.window)
    desk.choose("Dates", "Day first")
    desk.press("Import")
    assert [test.identity["date"] for test in desk.records.tests()] == ["2026-04-03"]
    desk.press("Choose a file…", path)
    assert "1 error" in texts(desk.window)


def test_a_file_that_is_no_table_says_so(desk, tmp_path):
    desk.press("Choose a file…", saved(tmp_path, "Dear lab,"))
    assert "has no header" in texts(desk.window)


def test_an_import_runs_beside_the_window_and_can_be_cancelled(desk, tmp_path, monkeypatch):
    desk.press("Choose a file…", saved(tmp_path, WAX_TABLE))
    go_on, real = threading.Event(), importing.store
    monkeypatch.setattr(importing, "store", lambda *arguments: go_on.wait(60) and real(*arguments))
    press(desk.window.screen_now, "Import")
    assert find(desk.window, "Progress") and desk.window.screen_now.holds()
    press(desk.window.screen_now, "Cancel")
    go_on.set()
    desk.wait()
    assert "Cancelled" in texts(desk.window) and not list(desk.records.tests())


def test_a_blank_table_is_saved_for_the_chosen_method(desk, tmp_path):
    desk.open(2)
    desk.answer_picker(tmp_path / "blank.csv")
    methods = find(desk.window, "Blank tables")
    methods.choose("d2167")
    QTest.keyClick(methods, Qt.Key.Key_Return)
    assert "final_volume" in (tmp_path / "blank.csv").read_text("utf-8")


def test_the_chosen_project_is_exported(desk, tmp_path):
    store(desk.records, WAX)
    store(desk.records, MOLD, project="Another")
    desk.window.app.records_changed.emit()
    desk.open(1)
    desk.choose("Project", "24-117")
    desk.press("Export…", tmp_path / "out")
    ((_, evaluation),) = read(tmp_path / "out.xlsx")
    assert results(evaluation)["dry_density"][0] == "1.592" and "Exported 1 test" in texts(desk.window)


def test_a_test_left_out_is_named_and_a_bad_day_is_refused(desk, tmp_path):
    store(desk.records, WAX)
    keyless = store(desk.records, MOLD)
    desk.open(1)
    desk.choose("Format", "AGS4")
    desk.press("Export…", tmp_path / "out.ags")
    assert "1 left out" in texts(desk.window) and keyless in find(desk.window, "Notes").toPlainText()
    find(desk.window, "From day").setText("soon")
    desk.press("Export…", tmp_path / "other.ags")
    assert "From day" in texts(desk.window) and not (tmp_path / "other.ags").exists()
