"""What holds on every screen: the keyboard reaches it, a reader can name it, and it fits a small laptop."""

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QTabBar, QWidget

from benchapp.ui.app import Screen
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.widgets import button, column, label, scroll
from benchapp.ui.routes import ROUTES
from tests.report.specimens import store
from tests.ui.bench_rig import Hands
from tests.ui.helpers import find, visible

SMALL_LAPTOP = 1092, 560  # 1366 x 768 at 125 %


def pages(window):
    """Goes to each screen, and to each of its tabs."""
    test_id = store(window.app.bench.records).id
    own = {"labels": {"test_ids": [test_id]}, "wizard": {"method": "d2167"}}
    for name, route in ROUTES.items():
        window.app.go(name, **({} if route.tab else own.get(name, {"test_id": test_id})))
        QApplication.processEvents()
        yield name
        for bar in visible(window.screen_now, QTabBar)[:1]:
            for tab in filter(bar.isTabVisible, range(1, bar.count())):
                bar.setCurrentIndex(tab)
                yield f"{name}, {bar.tabText(tab)}"


def tab_stops(hands):
    stops = []
    while (focus := QApplication.focusWidget()) not in stops:
        stops.append(focus)
        hands.key(Qt.Key.Key_Tab)
    return stops


def test_tab_reaches_every_button_and_every_stop_has_a_name(typing):
    window, faults = typing.window, []
    for page in pages(window):
        buttons = [each for each in visible(window, QAbstractButton) if each.isEnabled()]
        stops = tab_stops(typing)
        faults += [
            f"{page}: the cursor is on a {type(stop).__name__} without a name"
            for stop in stops
            if isinstance(stop, Screen) or not (stop.accessibleName() or isinstance(stop, QAbstractButton))
        ]
        faults += [
            f"{page}: Tab passes {each.text()!r} by"
            for each in buttons
            if each.accessibleName() and each not in stops
            if not isinstance(each.parent(), QTabBar)
        ]
    assert not faults, "\n".join(faults)


def test_tab_leads_from_a_weighing_to_the_steps_and_the_way_out(typing):
    typing.start_wax()
    names = [stop.accessibleName() for stop in tab_stops(typing)]
    assert names[0] == "Type the reading"
    assert {"Steps", "Labels", "Leave (Esc)"} <= set(names)


def test_no_table_scrolls_sideways_on_a_small_laptop(typing):
    typing.window.resize(*SMALL_LAPTOP)
    wide = [
        f"{page}: {table.accessibleName()}"
        for page in pages(typing.window)
        for table in visible(typing.window, Table)
        if table.horizontalHeader().length() > table.viewport().width()
    ]
    assert not wide


@pytest.mark.parametrize("size", [(1366, 700), SMALL_LAPTOP])
def test_a_steps_drawing_is_seen_whole(typing, size):
    typing.window.resize(*size)
    typing.start_wax()
    drawing = find(typing.window, "Drawing: Moist mass")
    assert drawing.height() >= 100
    assert drawing.parentWidget().rect().contains(drawing.geometry())


def test_a_long_name_gives_way_before_a_number(qtbot):
    table = Table("Tests", ["Name", "Method", "Mass"], stretch=1, names=[0])
    qtbot.addWidget(table)
    table.resize(420, 200)
    table.show()
    table.fill([(1, ["<b>" + "A long name " * 9, "A long method " * 9, "12345.678 g"])])
    assert table.horizontalHeader().length() == table.viewport().width()
    assert table.columnWidth(2) >= table.sizeHintForColumn(2)
    assert "&lt;b&gt;A long name" in table.item(0, 0).toolTip()


@pytest.mark.parametrize(("pause_ms", "presses"), [(400, 1), (8, 0)])
def test_enter_presses_a_button_unless_a_machine_typed_it(qtbot, pause_ms, presses):
    pressed = []
    widget = button("Void", lambda: pressed.append(1))
    qtbot.addWidget(widget)
    for key, text, moment in ((Qt.Key.Key_7, "7", 5000), (Qt.Key.Key_Return, "\r", 5000 + pause_ms)):
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, text)
        event.setTimestamp(moment)
        QApplication.sendEvent(widget, event)
    assert len(pressed) == presses


@pytest.mark.parametrize(("lines", "policy"), [(2, Qt.FocusPolicy.NoFocus), (40, Qt.FocusPolicy.TabFocus)])
def test_text_that_runs_out_of_view_takes_the_cursor(qtbot, lines, policy):
    page = QWidget()
    qtbot.addWidget(page)
    area = scroll(column(*(label("A check") for _ in range(lines))))
    page.setLayout(column(area))
    page.resize(300, 200)
    page.show()
    qtbot.waitUntil(lambda: area.focusPolicy() == policy)


def test_the_cursor_returns_to_its_field_after_a_name_is_given(open_window, qtbot):
    hands = Hands(qtbot, open_window(operator=""))
    hands.window.app.go("wizard", method="d2216")
    hands.keys("24-117")
    hands.key(Qt.Key.Key_0, Qt.KeyboardModifier.ControlModifier)
    hands.keys("Operator 2")
    hands.keys("B-4")
    assert hands.window.app.bench.operator == "Operator 2"
    assert find(hands.window, "Boring").text() == "B-4"
