"""A pyqtgraph plot in the window's colours. Importing this module is slow, so screens do it when shown."""

import PySide6.QtWidgets  # noqa: F401  (pyqtgraph takes whichever binding is already loaded)

# isort: split
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont

from benchapp.ui.kit.theme import colours

__all__ = ["pg", "plot"]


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
        axis.setPen(c.edge)
        axis.setTextPen(c.muted)
        axis.setTickFont(font)
        axis.setStyle(maxTickLevel=1, maxTextLevel=1)
        axis.enableAutoSIPrefix(False)
        if title:
            axis.setLabel(title, **{"color": c.muted, "font-size": "13px"})
    return widget
