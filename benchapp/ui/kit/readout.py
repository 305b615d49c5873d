"""Text that changes many times a second. Unlike a label it repaints without laying the window out again."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from benchapp.ui.kit.theme import Tone, colours


class Readout(QWidget):
    def __init__(self, name: str, pixels: int, width: int) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._font = QFont(self.font())
        self._font.setPixelSize(pixels)
        self._font.setBold(True)
        self._font.setFeature(QFont.Tag("tnum"), 1)  # digits of one width, so that the number does not shake
        self._size = QSize(width, round(pixels * 1.25))
        self._shown: tuple[str, Tone | None] = ("", None)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._shown[0]

    def say(self, text: str, tone: Tone | None = None) -> None:
        if (text, tone) != self._shown:
            self._shown = text, tone
            self.setAccessibleDescription(text)
            self.update()

    def sizeHint(self) -> QSize:
        return self._size

    def minimumSizeHint(self) -> QSize:
        return QSize(self._size.width() // 2, self._size.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text, tone = self._shown
        font = self._font
        needed = QFontMetrics(font).horizontalAdvance(text)
        if needed > self.width():
            # A clipped number would be a wrong one.
            font = QFont(font)
            font.setPixelSize(max(font.pixelSize() * self.width() // needed - 1, 8))
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.setPen(QColor(colours().of(tone) if tone else colours().text))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, text)
