"""Takes a label's code out of the keystrokes, wherever the cursor stands, before any field can act on it."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from benchapp.bench.codes import PREFIX

_PAUSE_MS = 1000  # a scanner never waits this long between keys
_ENDINGS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab)


class Scanner(QObject):
    scanned = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._typed = ""
        self._last = 0
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def _follow(self, _: QWidget | None, focus: QWidget | None) -> None:
        """An open list of choices is a window of its own, which takes every key."""
        if focus and focus.inherits("QComboBoxListView"):
            focus.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.timestamp() - self._last > _PAUSE_MS:
            self._typed = ""
        self._last = event.timestamp()
        if not self._typed.startswith(PREFIX):
            self._typed = (self._typed + event.text().upper())[-len(PREFIX) :]
            if self._typed != PREFIX:
                return False
            if popup := QApplication.activePopupWidget():
                popup.close()
            _take_back(len(PREFIX) - 1)
        elif event.key() in _ENDINGS or event.text() == "\n":
            code, self._typed = self._typed, ""
            self.scanned.emit(code)
        else:
            self._typed += event.text()
        return True


def _take_back(letters: int) -> None:
    """The first letters reached the field before they could be known for a code."""
    focus = QApplication.focusWidget()
    editor = focus if isinstance(focus, QLineEdit) or focus is None else focus.findChild(QLineEdit)
    if editor is None or not editor.text()[: editor.cursorPosition()].upper().endswith(PREFIX[:letters]):
        return
    # Undo also brings back a selection that the letters replaced, but would take earlier typing with it.
    if len(editor.text()) == letters and editor.isUndoAvailable():
        while editor.isUndoAvailable() and editor.text() and PREFIX.startswith(editor.text().upper()):
            editor.undo()
    else:
        for _ in range(letters):
            editor.backspace()
