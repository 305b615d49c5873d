"""Each trial against the band in which trials must agree, showing which ones count."""

from PySide6.QtWidgets import QWidget

from benchapp.methods.model import Trials
from benchapp.ui.kit.plot import pen, pg, plot
from benchapp.ui.kit.theme import colours
from benchapp.ui.kit.widgets import column, label


class TrialsPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._plot = plot("Trials, in Mg/m³")
        self._key = label(role="small", wrap=True)
        self.setLayout(column((self._plot, 1), self._key, spacing=2))
        self.setMinimumHeight(150)

    def show_trials(self, trials: Trials) -> None:
        c, view = colours(), self._plot
        view.clear()
        low, high = float(trials.low), float(trials.high)
        band = pg.LinearRegionItem(
            (low, high), "horizontal", movable=False, brush=c.good_fill, pen=pen(c.good)
        )
        band.setZValue(-10)
        view.addItem(band)
        for trial in trials.trials:
            symbol, colour = ("o", c.good) if trial.counts else ("x", c.warn)
            where = [trial.number], [float(trial.density)]
            view.addItem(pg.ScatterPlotItem(*where, symbol=symbol, size=14, brush=colour, pen=None))
            if len(trials.trials) <= 5:
                text = pg.TextItem(trial.reported, c.text, anchor=(0.5, 1.5), fill=c.surface)
                text.textItem.document().setDocumentMargin(0)  # its fill hides the band's edge, and no more
                text.setPos(trial.number, float(trial.density))
                view.addItem(text)
        values = [low, high, *(float(trial.density) for trial in trials.trials)]
        spread = max(values) - min(values)
        view.setYRange(min(values) - spread * 0.2, max(values) + spread * 0.4, padding=0)
        view.setXRange(0.5, max((trial.number for trial in trials.trials), default=1) + 0.5, padding=0)
        view.getAxis("bottom").setTicks([[(trial.number, str(trial.number)) for trial in trials.trials]])
        self._key.setText(f"● averaged   ✕ not averaged   band: {trials.percent} %")
        self.setAccessibleName(
            "; ".join(
                f"Trial {t.number}: {t.reported}, {'' if t.counts else 'not '}averaged" for t in trials.trials
            )
        )
