"""The last seconds of an instrument's readings, with the band in which they must stay."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtWidgets import QGraphicsRectItem, QSizePolicy, QWidget

from benchapp.capture.model import Band, Sample
from benchapp.ui.kit.plot import pen, pg, plot
from benchapp.ui.kit.theme import colours
from benchapp.ui.kit.widgets import column

SECONDS = 10
#: The scale follows this much of the trace, to close in as the load settles. Under water it spans a swing.
_ZOOM_SECONDS = {False: 0.4, True: 1.5}
_LEAST_STEPS = 5


class Trace(QWidget):
    def __init__(self) -> None:
        super().__init__()
        c = colours()
        self._plot = plot("Live trace, with its stability band")
        self._plot.setXRange(-SECONDS, 0.6, padding=0)
        self._plot.getPlotItem().setContentsMargins(0, 10, 0, 0)  # room for the top tick's label
        self._plot.getAxis("bottom").setTicks([[(-8, "8 s ago"), (-4, "4 s ago"), (0, "now")]])
        self._plot.getAxis("left").setWidth(62)
        # pyqtgraph's own region item costs as much to paint as all the rest of the plot.
        self._band = QGraphicsRectItem()
        self._band.setBrush(pg.mkBrush(c.good_fill))
        self._band.setPen(pen(c.good))
        self._curve = pg.PlotCurveItem(pen=pen(c.info, 2), skipFiniteCheck=True)
        self._plot.addItem(self._band, ignoreBounds=True)
        self._plot.addItem(self._curve, ignoreBounds=True)
        self._view = (0.0, 0.0)
        self._drawn: object = None
        self.setLayout(column(self._plot))
        self.setMinimumHeight(90)
        # pyqtgraph asks for 600 x 480, which would squeeze the instruction and the reading.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def draw(
        self, recent: Sequence[Sample], step: float, band: Band | None, now: float, in_water: bool
    ) -> None:
        samples = [sample for sample in recent if now - sample.seconds <= SECONDS]
        times = [sample.seconds - now for sample in samples]
        values = [float(sample.value) for sample in samples]
        # A flat line across the whole plot looks the same from one moment to the next.
        flat = bool(values) and min(values) == max(values) and times[0] < 0.5 - SECONDS and times[-1] > -0.5
        picture = (values[0], band) if flat else (tuple(times), band)
        if picture == self._drawn:
            return
        self._drawn = picture
        latest = [
            value for time, value in zip(times, values, strict=True) if time >= -_ZOOM_SECONDS[in_water]
        ] or values[-1:]
        if latest:
            self._zoom(min(latest), max(latest), max(_LEAST_STEPS * step, 2 * band.half_width if band else 0))
        # Qt is slow to stroke a line that runs thousands of heights off the plot.
        low, high = self._view
        floor, ceiling = low - (high - low), high + (high - low)
        self._band.setVisible(bool(band and values))
        if band and values:
            # Just after a placing, the centre of the last moments is still far off the plot.
            centre = band.centre if low < band.centre < high else values[-1]
            self._band.setRect(-2 * SECONDS, centre - band.half_width, 3 * SECONDS, 2 * band.half_width)
        self._curve.setData(np.array(times), np.clip(values, floor, ceiling))

    def _zoom(self, least: float, most: float, margin: float) -> None:
        low, high = self._view
        wanted = (most - least) * 1.3 + 2 * margin
        if least < low + margin / 3 or most > high - margin / 3 or high - low > 2.5 * wanted:
            middle = (least + most) / 2
            # Redrawing the axis is dear, so a reading that drifts off the plot is given room to go on.
            wanted = (
                max(wanted, min(2 * (high - low), 2.4 * wanted)) if high - low <= 2.5 * wanted else wanted
            )
            self._view = middle - wanted / 2, middle + wanted / 2
            self._plot.setYRange(*self._view, padding=0)
