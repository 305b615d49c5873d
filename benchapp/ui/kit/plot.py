"""A pyqtgraph plot in the window's colours. Importing this module is slow, so screens do it when shown."""

import PySide6.QtWidgets  # noqa: F401  (pyqtgraph takes whichever binding is already loaded)

# isort: split
from math import ceil, floor, log10
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QGuiApplication, QPen

from benchapp.ui.kit.theme import colours

__all__ = ["pen", "pg", "plot"]

_TICKS_APART = 30  # pixels, at least


def pen(colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    """pyqtgraph counts a width in the screen's own dots, which are finer than the window's when scaled."""
    scale = max(screen.devicePixelRatio() for screen in QGuiApplication.screens())
    made: QPen = pg.mkPen(colour, width=width * scale, style=style)
    return made


def _round_ticks(low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
    """One level of ticks, so that all have the same decimals, at a round spacing with room to read them."""
    if high <= low or pixels <= 0:
        return []
    least = (high - low) * _TICKS_APART / pixels
    decade = 10.0 ** floor(log10(least))
    spacing = next(decade * each for each in (1, 2, 5, 10) if decade * each >= least)
    return [(spacing, [n * spacing for n in range(ceil(low / spacing), floor(high / spacing) + 1)])]


def _tick_texts(values: list[float], _scale: float, spacing: float) -> list[str]:
    places = max(0, ceil(-log10(spacing) - 1e-9))
    return [f"{value:.{places}f}" for value in values]


def plot(name: str, left: str = "", bottom: str = "") -> Any:
    """A `PlotWidget` that a glove cannot pan or zoom by accident. Axis titles are markup: no users' text."""
    c = colours()
    widget = pg.PlotWidget(background=c.surface, enableMenu=False)
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.setStyleSheet("border: none")
    widget.setAntialiasing(True)
    widget.setMouseEnabled(False, False)
    widget.hideButtons()
    font = QFont()
    font.setPixelSize(12)
    for side, title in (("left", left), ("bottom", bottom)):
        axis = widget.getAxis(side)
        axis.setPen(pen(c.edge))
        axis.setTextPen(c.muted)
        axis.setTickFont(font)
        axis.setStyle(maxTickLevel=1, maxTextLevel=1)
        axis.enableAutoSIPrefix(False)
        if title:
            axis.setLabel(title, **{"color": c.muted, "font-size": "13px"})
    values = widget.getAxis("left")
    values.tickValues, values.tickStrings = _round_ticks, _tick_texts
    return widget
