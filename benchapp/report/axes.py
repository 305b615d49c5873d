"""Scales with round ticks, and the frame and markers of a plot."""

from dataclasses import dataclass
from math import ceil, cos, floor, log10, pi, sin

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from benchapp.report.ink import CENTRE, PT, RIGHT, Ink, pen, write

#: Corners and the angle of the first. Series differ in shape as well as colour, so a photocopy still reads.
SHAPES = ((24, 0), (4, pi / 4), (3, -pi / 2), (4, 0), (3, pi / 2), (3, 0))


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: tuple[tuple[float, str], ...]

    @classmethod
    def around(cls, low: float, high: float, ticks: int = 5) -> "Scale":
        """From a round number at or below `low` to one at or above `high`, which must be greater."""
        power = floor(log10((high - low) / ticks))
        step = next(n * 10.0**power for n in (1, 2, 5, 10) if n * 10.0**power * ticks >= high - low)
        places = max(0, -floor(log10(step) + 1e-9))
        values = [n * step for n in range(floor(low / step + 1e-9), ceil(high / step - 1e-9) + 1)]
        return cls(values[0], values[-1], tuple((value, f"{value:.{places}f}") for value in values))

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Axes:
    box: QRectF
    across: Scale
    up: Scale
    downward: bool = False  # as a boring is drawn: the scale runs down, and the other stands on top

    def at(self, x: float, y: float) -> QPointF:
        down = self.up.share(y) if self.downward else 1 - self.up.share(y)
        return self.box.topLeft() + QPointF(self.across.share(x) * self.box.width(), down * self.box.height())

    def paint(self, painter: QPainter, ink: Ink, across: str, up: str) -> None:
        """Needs 34 pt left of the box, and 24 pt below it, or above if it is downward."""
        box = self.box
        ticks, title = (
            (box.top() - 12 * PT, box.top() - 23 * PT)
            if self.downward
            else (box.bottom() + 2 * PT, box.bottom() + 11 * PT)
        )
        for value, text in self.up.ticks:
            y = self.at(0, value).y()
            painter.setPen(pen(ink.line, 0.3))
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
            write(
                painter, QRectF(box.left() - 33 * PT, y - 5 * PT, 30 * PT, 10 * PT), text, 7, ink.muted, RIGHT
            )
        for value, text in self.across.ticks:
            x = self.at(value, 0).x()
            if self.downward:
                painter.setPen(pen(ink.line, 0.3))
                painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
            write(painter, QRectF(x - 20 * PT, ticks, 40 * PT, 10 * PT), text, 7, ink.muted, CENTRE)
        painter.strokePath(outline(box), pen(ink.muted))
        write(painter, QRectF(box.left(), title, box.width(), 10 * PT), across, 7, ink.text, CENTRE)
        painter.save()
        painter.translate(box.left() - 34 * PT, box.center().y())
        painter.rotate(-90)
        write(painter, QRectF(-100 * PT, 0, 200 * PT, 10 * PT), up, 7, ink.text, CENTRE)
        painter.restore()


def outline(box: QRectF) -> QPainterPath:
    path = QPainterPath()
    path.addRect(box)
    return path


def marker(painter: QPainter, at: QPointF, colour: str, fill: str, shape: int = 0) -> None:
    corners, first = SHAPES[shape]
    # Every shape gets about the same area.
    radius = 2.6 * PT * (2 * pi / corners / sin(2 * pi / corners)) ** 0.4
    angles = (first + 2 * pi * n / corners for n in range(corners))
    painter.setPen(pen(colour, 0.8))
    painter.setBrush(QColor(fill))
    painter.drawPolygon(QPolygonF([at + QPointF(cos(angle), sin(angle)) * radius for angle in angles]))
