from types import SimpleNamespace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPageRanges
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QProgressDialog

from benchapp.records.equipment.register import Register
from benchapp.ui.sheets import projects
from tests.report.specimens import pages, sign, store, text
from tests.ui.helpers import find, press, texts


@pytest.fixture
def picker(monkeypatch, tmp_path):
    """Stands in for the file picker, which answers with `path`."""
    state = SimpleNamespace(path=tmp_path / "out.pdf", offered="")

    def pick(parent, title, offered, kinds):
        state.offered = offered
        return str(state.path), kinds

    monkeypatch.setattr(QFileDialog, "getSaveFileName", pick)
    return state


def test_a_sheet_is_previewed_kept_current_and_saved(open_window, picker):
    window = open_window(theme="dark")
    records = window.app.bench.records
    test = store(records, project="A/B: <1>")
    window.app.go("sheet", test_id=test.id)
    assert "Draft" in texts(window.screen_now)
    press(window, "Whole page")
    view = find(window, "Data sheet")
    image = view.viewport().grab().toImage()
    assert image.pixelColor(image.width() // 2, 22) == QColor("white")
    assert view.verticalScrollBar().maximum() == 0

    sign(records, test)
    window.app.records_changed.emit()
    assert "Signed" in texts(window.screen_now)
    press(window, "Save as PDF")
    assert "SIGNED" in text(picker.path) and f"Saved as {picker.path}" in texts(window)
    assert picker.offered.endswith(f"A B 1 B-2 004 A Density by wax displacement {test.id}.pdf")


def test_trouble_is_said_on_the_screen(open_window, picker, tmp_path):
    window = open_window('[lab]\nlogo = "gone.png"')
    window.app.go("sheet", test_id=store(window.app.bench.records).id)
    assert "gone.png was not found" in texts(window)
    picker.path = tmp_path / "nowhere" / "out.pdf"
    press(window, "Save as PDF")
    window.app.records_changed.emit()
    assert "There is no folder" in texts(window)
    window.app.go("sheet", test_id="ZZZZ-ZZZZ-ZZZZ")
    assert "There is no test" in texts(window) and not find(window, "Print").isEnabled()


def test_printing_sends_the_pages_that_were_asked_for(open_window, monkeypatch, tmp_path):
    def accept(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setPageRanges(QPageRanges.fromString("2"))
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", accept)
    window = open_window()
    window.app.go("sheet", test_id=store(window.app.bench.records, remarks="Much was seen. " * 300).id)
    press(window, "Print")
    (page,) = pages(tmp_path / "printed.pdf")
    assert "Page 2 of 2" in page and "Sent to" in texts(window)


def test_a_project_is_listed_plotted_and_saved(open_window, picker):
    window = open_window()
    window.app.go("projects")
    assert not find(window, "Save as PDF").isEnabled()
    records = window.app.bench.records
    tests = [store(records, boring=f"B-{n}") for n in range(1, 9)]
    store(records, "d4254-a", project="Other")
    window.app.records_changed.emit()
    find(window, "Project").setCurrentText("26-041")
    table = find(window, "Results")
    assert table.rowCount() == 8
    assert [table.item(0, n).text() for n in (0, 1, 4, 5, 6)] == ["B-1", "3.20 m", "21.42", "1.976", "1.627"]
    find(window, "Borings to plot").setCurrentText("B-7 to B-8")
    assert find(window, "Dry density against depth").accessibleDescription() == "B-7, B-8"
    press(window, "Save as PDF")
    assert all(test.id in text(picker.path) for test in tests)

    table.setCurrentCell(1, 0)
    QTest.keyClick(table, Qt.Key.Key_Return)
    assert tests[1].id in texts(window.screen_now)


def test_specimen_labels_are_ticked_and_counted(open_window, picker):
    window = open_window()
    records = window.app.bench.records
    done, waiting = store(records), store(records, tins=None)
    window.app.go("labels", test_ids=[done.id])
    assert "1 label on 1 sheet" in texts(window)
    choices = find(window, "What to label")
    QTest.mouseClick(
        choices.viewport(), Qt.MouseButton.LeftButton, pos=choices.visualItemRect(choices.item(1)).center()
    )
    find(window, "Copies of each").setCurrentText("2")
    find(window, "Start at label").setCurrentText("20")
    assert "4 labels on 2 sheets" in texts(window)
    press(window, "Save as PDF")
    first, second = pages(picker.path)
    assert (first.count(done.id), second.count(waiting.id)) == (2, 2)
    QTest.keyClick(choices, Qt.Key.Key_Space)
    assert "2 labels on 1 sheet" in texts(window)
    press(window, "None")
    assert not find(window, "Print").isEnabled()


def test_tins_come_from_the_register_or_are_typed_and_the_size_is_remembered(open_window, picker):
    window = open_window('[lab]\npaper = "Letter"')
    Register(window.app.bench.records).change.add("tin", "T1", {}, "Operator 1")
    window.app.go("labels", tins=[])
    assert "5160" in find(window, "Label size").currentText()
    find(window, "Label size").setCurrentText("Label printer, 62 × 29 mm")
    press(window, "All")
    QTest.keyClicks(find(window, "Other tins"), "007, T1")
    press(window, "Save as PDF")
    assert pages(picker.path) == ["Tin T1", "Tin 007"]

    open_window.close(window)
    window = open_window()
    window.app.go("labels", tins=["T1"])
    assert "62 × 29" in find(window, "Label size").currentText()


@pytest.mark.parametrize("stage", ["Laying out part 2 of 2", "Page 2 of "])
def test_a_long_summary_shows_its_progress_and_can_be_cancelled(open_window, picker, monkeypatch, stage):
    def cancel_at_stage(box, text):
        if text.startswith(stage):
            box.cancel()

    window = open_window()
    for number in range(45):
        store(window.app.bench.records, sample=str(number))
    window.app.go("projects")
    picker.path.write_text("an earlier one")
    monkeypatch.setattr(QProgressDialog, "setLabelText", cancel_at_stage)
    press(window, "Save as PDF")
    assert "Cancelled" in texts(window) and picker.path.read_text() == "an earlier one"


def test_a_large_project_is_listed_in_the_background_and_never_under_another_name(
    qtbot, open_window, monkeypatch
):
    monkeypatch.setattr(projects, "_AT_ONCE", 2)
    monkeypatch.setattr(projects, "_MOST_SHOWN", 2)
    window = open_window()
    for project in "AABBB":
        store(window.app.bench.records, project=project, boring=f"in {project}")
    window.app.go("projects", project="A")
    find(window, "Project").setCurrentText("B")
    table = find(window, "Results")
    qtbot.waitUntil(lambda: table.rowCount() > 0, timeout=30_000)
    assert [table.item(n, 0).text() for n in range(table.rowCount())] == ["in B", "in B"]
    assert "3 tests" in texts(window) and "The first 2 are listed" in texts(window)
