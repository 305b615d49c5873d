"""The pedal and a typed reading go where the operator thinks that they do."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.ui.bench_rig import Hands
from tests.ui.helpers import find, texts


def test_dismissing_a_notice_leaves_the_cursor_at_the_reading(typing):
    typing.start_wax()
    window = typing.window
    window.app.notify("The backup is made.")
    dismiss = find(window, "Dismiss")
    at = dismiss.mapTo(window, dismiss.rect().center())
    QTest.mouseClick(window.windowHandle(), Qt.MouseButton.LeftButton, pos=at)
    assert "The backup is made." not in texts(window)
    typing.keys("412.6")
    assert typing.test.inputs["moist_mass"].value == "412.6"


def test_neither_the_pedal_nor_a_reading_answers_who_is_at_the_bench(open_window, qtbot):
    hands = Hands(qtbot, open_window(operator=""))
    bench = hands.window.app.bench
    for name in ("Ana", "Ben"):
        bench.records.people.add_operator(name)
    hands.window.app.need_operator()
    hands.pedal()
    hands.keys("412.6")
    assert (bench.operator, bench.records.people.operators()) == ("", ["Ana", "Ben"])
    hands.key(Qt.Key.Key_Tab)
    hands.key(Qt.Key.Key_Tab)
    hands.pedal()
    assert bench.operator == "Ben"
