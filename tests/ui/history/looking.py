"""Reading and working the tables and boxes of these screens."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from benchapp.ui.kit.table import Table
from tests.ui.helpers import find


def rows(parent, name):
    table = find(parent, name, Table)
    cells = range(table.columnCount())
    return [" | ".join(table.item(row, cell).text() for cell in cells) for row in range(table.rowCount())]


def click_row(parent, name, words):
    """The last row that has the words."""
    table = find(parent, name, Table)
    item = table.item([n for n, row in enumerate(rows(parent, name)) if words in row][-1], 1)
    table.scrollToItem(item)
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(item).center())


def type_in(parent, name, text, enter=False):
    editor = find(parent, name)
    editor.clear()
    QTest.keyClicks(editor, text)
    if enter:
        QTest.keyClick(editor, Qt.Key.Key_Return)


def open_tab(parent, text):
    bar = find(parent, "Parts of the test")
    index = next(n for n in range(bar.count()) if bar.tabText(n) == text and bar.isTabVisible(n))
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
