"""What the operator watches from a metre away: the reading, its state in words, and its trace."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from benchapp.ui.kit.readout import Readout
from benchapp.ui.kit.theme import SIGNS, Tone
from benchapp.ui.kit.widgets import column, label, row
from benchapp.ui.wizard.trace import Trace

FLASH_MS = 1500


class Display(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.value = Readout("Live reading", 84, 400)
        self._state = Readout("State", 27, 400)
        self._message = label(wrap=True)
        self._message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._message.setMinimumHeight(58)
        self.trace = Trace()
        # Where height is short the number shrinks to fit, and its state stays readable.
        self.value.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.value.setMinimumHeight(44)
        words = column(self.value, self._state, (self._message, 1), spacing=0)
        self.setLayout(row((words, 1), (self.trace, 1), spacing=16))

    def message(self) -> str:
        return self._message.text()

    def say(self, words: str, message: str, tone: Tone) -> None:
        self._state.say(f"{SIGNS[tone]} {words[:1].upper()}{words[1:]}", tone)
        if message != self._message.text():
            self._message.setText(message)


class Flash(QFrame):
    """Covers its parent for a moment after a reading is saved, so that it is seen from across the room."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("flash")
        self._what = Readout("What was saved", 36, 400, on_flash=True)
        self._value = Readout("Saved value", 124, 400, on_flash=True)
        self.setLayout(column(None, self._what, self._value, None, spacing=0, margin=16))
        self._timer = QTimer(self, singleShot=True, interval=FLASH_MS)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def flash(self, what: str, value: str) -> None:
        self._what.say(f"{SIGNS['good']} {what}")
        self._value.say(value)
        self.show()
        self.raise_()
        self._timer.start()
