"""The box in which a reading is typed. It keeps the cursor, so it also gets the pedal and a typing cable."""

import time

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

_CABLE_SECONDS = 0.05  # a key; no person keeps this up


class TypingBox(QLineEdit):
    confirmed = Signal()  # Space, with nothing typed
    entered = Signal(str, bool)  # the text, and whether a cable typed it

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Type the reading")
        self.setMaxLength(40)
        self._began = 0.0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = self.text().strip()
        if event.key() == Qt.Key.Key_Space and not text:
            # A pedal that is held down must not answer the next question too.
            if not event.isAutoRepeat():
                self.confirmed.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if text and not event.isAutoRepeat():
                self.entered.emit(text, self._by_cable)
        else:
            if not text:
                self._began = time.monotonic()
            super().keyPressEvent(event)

    def focusNextPrevChild(self, next: bool) -> bool:
        """Some cables end their number with Tab."""
        if next and self.text().strip() and self._by_cable:
            self.entered.emit(self.text().strip(), True)
            return True
        return super().focusNextPrevChild(next)

    @property
    def _by_cable(self) -> bool:
        return time.monotonic() - self._began < _CABLE_SECONDS * len(self.text())
