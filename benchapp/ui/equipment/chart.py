"""A balance's checks over time, each as the share of its tolerance that the worst reference mass used."""

from collections.abc import Sequence
from math import ceil

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QWidget

from benchapp.records.equipment.calibrations import Point
from benchapp.ui.kit.plot import pen, pg, plot
from benchapp.ui.kit.theme import colours
from benchapp.ui.kit.widgets import column, label

#: A gross error is drawn at the edge, so that it cannot flatten the rest.
_EDGE = 140
_DATES = 4


class ControlChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        c = colours()
        self._plot = plot("Control chart", left="% of tolerance")
        # A plot asks for far more height than it needs, which would make the page scroll.
        self._plot.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._plot.setMinimumHeight(130)
        self._plot.setYRange(-_EDGE - 15, _EDGE + 15, padding=0)
        self._plot.getAxis("left").setTicks([[(-100, "−100"), (0, "0"), (100, "+100")]])
        band = pg.LinearRegionItem((-100, 100), "horizontal", c.good_fill, pen(c.good), movable=False)
        band.setZValue(-10)
        self._plot.addItem(band)
        self._plot.addLine(y=0, pen=pen(c.edge, style=Qt.PenStyle.DashLine))
        self._line = self._plot.plot(pen=pen(c.edge), antialias=True)
        self._passed = self._plot.plot(pen=None, symbol="o", symbolSize=9, symbolPen=None, symbolBrush=c.info)
        self._failed = self._plot.plot(pen=None, symbol="x", symbolSize=17, symbolPen=None, symbolBrush=c.bad)
        self._caption = label(role="small", wrap=True)
        self.setLayout(column((self._plot, 1), self._caption, spacing=4))

    def show_points(self, points: Sequence[Point]) -> None:
        heights = [max(-_EDGE, min(_EDGE, float(point.used))) for point in points]
        self._line.setData(list(range(len(points))), heights)
        for series, passed in ((self._passed, True), (self._failed, False)):
            at = [n for n, point in enumerate(points) if point.passed is passed]
            series.setData(at, [heights[n] for n in at])
        dated = range(len(points) - 1, -1, -ceil(len(points) / _DATES))
        self._plot.getAxis("bottom").setTicks([[(n, points[n].day.isoformat()) for n in dated]])
        margin = max(len(points) / 10, 0.5)
        self._plot.setXRange(-margin, len(points) - 1 + margin, padding=0)
        failed = sum(not point.passed for point in points)
        self._caption.setText(
            f"The worst mass of each check. Shown: {len(points)}, failed (✕): {failed}. "
            f"The last used {abs(points[-1].used):.0f} % of its tolerance."
        )
