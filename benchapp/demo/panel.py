"""The side panel on which a person works the simulated bench."""

from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QFrame

from benchapp.bench.settings import MEASURES
from benchapp.demo import props
from benchapp.demo.rig import Rig
from benchapp.errors import Refused
from benchapp.methods.model import Field, Step
from benchapp.methods.quantity import in_unit, parse, pretty_unit
from benchapp.records.model import StoredTest
from benchapp.ui.kit.widgets import button, column, label, line_edit, relabel
from benchapp.ui.window import MainWindow
from drivers.simulated.instrument import SimulatedInstrument

if TYPE_CHECKING:
    from benchapp.ui.wizard.screen import WizardScreen

_VERBS = {
    "balance": ("Put it on (F7)", "Take it off (F8)"),
    "caliper": ("Measure it (F7)", "Close jaws (F8)"),
    "thermometer": ("Dip it in (F7)", ""),
}
_LEAK_GRAMS_A_SECOND = 0.03


class Panel(QFrame):
    def __init__(self, window: MainWindow, rig: Rig) -> None:
        super().__init__()
        self.setObjectName("hands")
        self.setFixedWidth(176)
        self._window, self._rig = window, rig
        self._at: tuple[str, str, str] | None = None
        self._in_hand: tuple[Step, SimulatedInstrument] | None = None
        self._unplugged: SimulatedInstrument | None = None
        self._what = label(role="muted", wrap=True)
        self._value = line_edit("Simulated value")
        self.put = button("Put it on", self._put, "primary")
        self.take = button("Take it off", self._take)
        self._leak = QCheckBox("The coat leaks")
        self._leak.setAccessibleName("The coat leaks")
        self._cable = button("Pull the cable", self._pull)
        for each in (self.put, self.take, self._leak, self._cable):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # the pedal stays with the wizard
        QShortcut(QKeySequence(Qt.Key.Key_F7), self, self._put)
        QShortcut(QKeySequence(Qt.Key.Key_F8), self, self._take)
        note = label(
            "These buttons stand for your hands. Nothing here is a real measurement.", "small", wrap=True
        )
        parts = (self._what, self._value, self.put, self.take, self._leak, None, self._cable, note)
        self.setLayout(column(label("Your hands", "heading"), *parts, margin=8))
        timer = QTimer(self, interval=150)
        timer.timeout.connect(self._follow)
        timer.start()
        self.hide()

    def _follow(self) -> None:
        """Offer what the wizard's step needs, on the instrument that it has picked."""
        found = self._watching()
        self.setVisible(found is not None)
        if found is None:
            if self._in_hand:
                self._take()  # with the panel gone, nobody else could
            self._at = self._in_hand = None
            return
        test, step, name = found
        if self._at == (test.id, step.key, name):
            return
        assert step.measure
        self._at, self._in_hand = (test.id, step.key, name), (step, self._rig.instruments[name])
        unit = MEASURES[step.measure.instrument][1]
        self._what.setText(f"{step.title}\non {name}")
        self._value.setText(f"{props.true_value(test, step, varied=True):.2f} {pretty_unit(unit)}")
        put, take = _VERBS[step.measure.instrument]
        relabel(self.put, put)
        relabel(self.take, take)
        self.take.setVisible(bool(take))
        self._leak.setVisible(step.measure.in_water)

    def _wizard(self) -> "WizardScreen | None":
        return cast("WizardScreen", self._window.screen_now) if self._window.route == "wizard" else None

    def _watching(self) -> tuple[StoredTest, Step, str] | None:
        if (wizard := self._wizard()) is None:
            return None
        station = wizard.frame.measure.station
        step = wizard.work.step(wizard.key) if wizard.work else None
        if (
            wizard.work
            and step
            and station
            and station.instrument
            and station.instrument.name in self._rig.instruments
        ):
            return wizard.work.test, step, station.instrument.name
        return None

    def _put(self) -> None:
        self._follow()
        if self._in_hand is None:
            return
        step, instrument = self._in_hand
        assert step.measure
        kind, unit = MEASURES[step.measure.instrument]
        try:
            given = parse(
                Field("value", "The simulated value", kind, unit, within=step.fields[0].within),
                self._value.text(),
                assume_unit=True,
            )
        except Refused as error:
            self._window.app.notify(str(error), "warn")
            return
        leak = _LEAK_GRAMS_A_SECOND * (self._leak.isChecked() and step.measure.in_water)
        props.apply(
            instrument,
            in_unit(given, unit),
            in_water=step.measure.in_water,
            leak=leak,
        )
        if wizard := self._wizard():
            wizard.frame.measure.take_cursor()

    def _take(self) -> None:
        for instrument in self._rig.instruments.values():
            props.release(instrument)

    def _pull(self) -> None:
        if self._unplugged:
            self._unplugged.plug()
            self._unplugged = None
        elif self._in_hand:
            self._unplugged = self._in_hand[1]
            self._unplugged.unplug()
        relabel(self._cable, "Plug it back in" if self._unplugged else "Pull the cable")
