"""Fills a tare in from a balance once the tin has settled. The operator still says which tin it is."""

from dataclasses import replace
from datetime import date
from typing import cast

from PySide6.QtWidgets import QLineEdit, QWidget

from benchapp.bench.evidence import evidence_of
from benchapp.bench.instrument import Instrument
from benchapp.capture.model import Sample, Status
from benchapp.capture.placings import Placings
from benchapp.methods.model import Equipment, Input, Measure
from benchapp.records.equipment.log import shown
from benchapp.records.equipment.model import TARE
from benchapp.records.model import Evidence
from benchapp.ui.app import App
from benchapp.ui.equipment.form import read
from benchapp.ui.kit.widgets import column, combo, label, row
from drivers.events import Event
from drivers.reading import Reading

_HOW = "Set each clean, dry tin on the pan with its lid. Its tare is filled in once it has settled."


class Weighing(QWidget):
    def __init__(self, app: App, editor: QLineEdit) -> None:
        super().__init__()
        self._app, self._editor = app, editor
        self._placings: Placings | None = None
        self._taken: Input | None = None
        #: What the balance sent for the last tare that it filled in.
        self.evidence: Evidence | None = None
        self._advice = ""
        register = app.bench.register
        names = [each.name for each in app.bench.instruments if each.kind == "balance"]
        fit = [n for n in names if not ((item := register.item("balance", n, date.today())) and item.overdue)]
        self._balance = combo("Balance", sorted(fit, key=self._fineness))
        self._balance.currentIndexChanged.connect(self._start_again)
        self._state = label(role="muted", wrap=True)
        self._live = label(role="figure")
        self.setLayout(column(row((self._live, 1), (self._balance, 1)), self._state, spacing=4))
        if not fit:
            self.hide()
        app.heard.connect(self._hear)
        self._start_again()

    def value(self) -> Input | None:
        """What stands in the editor, with its balance unless it has been typed over."""
        typed = read(TARE, self._editor.text())
        return self._taken if self._taken and typed == replace(self._taken, equipment=None) else typed

    def _fineness(self, name: str) -> float:
        instrument = self._app.bench.instruments.named(name)
        return float(instrument.step if instrument and instrument.step else "inf")

    def _start_again(self) -> None:
        self._placings = None
        self._live.setText("–")
        instrument = self._app.bench.instruments.named(self._balance.currentText())
        self._state.setText((instrument and instrument.trouble) or _HOW)

    def _hear(self, instrument: Instrument, event: Event) -> None:
        if not self.isVisible():
            self._placings = None
        elif instrument.name != self._balance.currentText():
            return
        elif instrument.sample is None or instrument.step is None or instrument.trouble or event.doubt:
            self._start_again()
            self._state.setText(event.doubt or self._state.text())
        elif isinstance(event.what, Reading):
            strictness = self._app.bench.settings.bench.capture
            self._placings = self._placings or Placings(Measure("balance"), instrument.step, strictness)
            self._placings.set_step(instrument.step)
            status = self._placings.feed(instrument.sample)
            self._live.setText(shown(_input(instrument, instrument.sample)))
            self._follow(instrument, status)
            if self._placings.moved:
                self._app.notify(self._placings.moved, "warn")

    def _follow(self, instrument: Instrument, status: Status) -> None:
        # A tare that is still waiting belongs to the name on the screen, and the next tin's does not.
        if status.capture and self._editor.text().strip():
            self._advice = "Not taken: save or clear the tare above first. Then set this tin on again."
        elif status.capture:
            self._taken = _input(instrument, status.capture.sample)
            self.evidence = evidence_of(status.capture, self._taken.unit or instrument.unit)
            self._editor.setText(shown(self._taken))
            self._editor.setFocus()
            self._advice = "Captured. Press Enter to save it, then take it off."
        elif not self._editor.text().strip():
            self._advice = ""
        self._state.setText(self._advice or status.message)


def _input(instrument: Instrument, sample: Sample) -> Input:
    """The digits and the unit as the balance displayed them."""
    reading = cast(Reading, cast(Event, sample.payload).what)
    return Input(f"{reading.value:f}", reading.unit or instrument.unit, Equipment("balance", instrument.name))
