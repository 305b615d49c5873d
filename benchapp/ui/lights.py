"""A status light and the live value for each instrument, along the bottom of the window."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from benchapp.bench.instrument import Instrument
from benchapp.records.wording import quantity
from benchapp.ui.app import App
from benchapp.ui.kit.readout import Readout
from benchapp.ui.kit.theme import SIGNS, Tone
from benchapp.ui.kit.widgets import clear, column, label, row

#: The wizard's own reading follows every frame. Down here the eye needs no more than this.
_REFRESH_MS = 250


def light(instrument: Instrument) -> tuple[str, Tone]:
    if instrument.reading:
        value = quantity(instrument.reading.digits, instrument.reading.unit)
        return value, "warn" if instrument.status.warning else "good"
    if instrument.fault:
        return instrument.fault.name if "load" in instrument.fault.name else "no reading", "warn"
    if instrument.is_out:
        return "no signal" if instrument.status.state == "silent" else "disconnected", "bad"
    return "waiting", "muted"


class Lights(QWidget):
    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._layout = row(spacing=14)
        self.setLayout(self._layout)
        self._readouts: dict[Instrument, Readout] = {}
        timer = QTimer(self, interval=_REFRESH_MS)
        timer.timeout.connect(self._refresh)
        timer.start()
        app.settings_changed.connect(self._build)
        self._build()

    def _build(self) -> None:
        clear(self._layout)
        self._readouts = {each: Readout(each.name, 15, 150) for each in self._app.bench.instruments}
        for instrument, readout in self._readouts.items():
            name = label(instrument.name, "small")
            name.setMinimumWidth(40)
            self._layout.addLayout(column(name, readout, spacing=0))
        if not self._readouts:
            self._layout.addWidget(label("No instruments are connected. Readings can be typed.", "small"))
        self._layout.addStretch(1)
        self._refresh()

    def _refresh(self) -> None:
        for instrument, readout in self._readouts.items():
            text, tone = light(instrument)
            readout.say(f"{SIGNS[tone]} {text}", tone)
            if readout.toolTip() != instrument.trouble:
                readout.setToolTip(instrument.trouble)
