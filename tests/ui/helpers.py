"""Finding and working widgets as an operator does: by what they say."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget

from benchapp.ui.kit.readout import Readout


def visible(parent, kind=QWidget):
    QApplication.processEvents()
    return [widget for widget in parent.findChildren(kind) if widget.isVisible()]


def find(parent, name, kind=QWidget):
    named = [widget for widget in visible(parent, kind) if widget.accessibleName() == name]
    assert named, f"Nothing called {name!r} is showing among: {texts(parent)}"
    return named[0]


def press(parent, text):
    buttons = visible(parent, QAbstractButton)
    found = [button for button in buttons if text in (button.text(), button.accessibleName())]
    assert found, f"No button {text!r} among {[button.text() for button in buttons]}"
    assert found[0].isEnabled(), f"{text!r} is disabled"
    QTest.mouseClick(found[0], Qt.MouseButton.LeftButton)


def texts(parent):
    """All the words on show, as one string."""
    return "\n".join(widget.text() for widget in visible(parent) if isinstance(widget, QLabel | Readout))
