"""A step's drawing, scaled to fit, with its lines in the theme's text colour."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QWidget

from benchapp.assets import RESOURCES
from benchapp.ui.kit.theme import colours


class Drawing(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._svg = QSvgRenderer(self)
        self._name = ""

    def draw(self, name: str, description: str) -> None:
        self.setAccessibleName(f"Drawing: {description}")
        path = RESOURCES / "drawings" / f"{name}.svg"
        self.setVisible(path.is_file())
        if name != self._name and path.is_file():
            self._name = name
            self._svg.load(path.read_bytes().replace(b"currentColor", colours().text.encode()))
            self._svg.setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(250, 110)  # the least that is worth showing; it takes what more there is

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._svg.render(painter, QRectF(self.rect()))
