"""Text that changes many times a second. Unlike a label it repaints without laying the window out again."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from benchapp.ui.kit.theme import Tone, colours


class Readout(QWidget):
    def __init__(self, name: str, pixels: int, width: int, *, on_flash: bool = False) -> None:
        super().__init__()
        self._on_flash = on_flash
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
        fit = min(self.width() / max(needed, 1), self.height() / self._size.height())
        if fit < 1:
            # A clipped number would be a wrong one.
            font = QFont(font)
            font.setPixelSize(max(int(font.pixelSize() * fit) - 1, 8))
        with QPainter(self) as painter:
            painter.setFont(font)
            c = colours()
            painter.setPen(QColor(c.on_strong if self._on_flash else c.of(tone) if tone else c.text))
            across = Qt.AlignmentFlag.AlignHCenter if self._on_flash else Qt.AlignmentFlag.AlignLeft
            painter.drawText(self.rect(), across | Qt.AlignmentFlag.AlignVCenter, text)
