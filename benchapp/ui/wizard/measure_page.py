"""The page of a step that an instrument takes, or that is typed."""

import time
from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from benchapp.bench.instrument import Instrument
from benchapp.bench.station import Action, Mood, Station
from benchapp.bench.work import Work
from benchapp.errors import Refused
from benchapp.methods.model import Step
from benchapp.methods.quantity import pretty_unit
from benchapp.records import wording
from benchapp.records.model import Observation
from benchapp.ui.app import App
from benchapp.ui.kit.theme import Tone
from benchapp.ui.kit.widgets import Banner, button, column, label, line_edit, relabel, row
from benchapp.ui.wizard.brief import Brief
from benchapp.ui.wizard.display import Display
from benchapp.ui.wizard.typing_box import TypingBox
from drivers.events import Event
from drivers.keyboard import typed_reading

_TONES: dict[Mood, Tone] = {"calm": "info", "attention": "warn", "trouble": "bad"}
_ACTIONS: dict[Action, str] = {"confirm": "Confirm", "tare": "Tare", "zero": "Zero"}
_TICK_MS = 250


class MeasurePage(QWidget):
    got = Signal(object, str)  # an Observation that is not saved yet, and the reason if it amends

    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self.station: Station | None = None
        self._at: tuple[Work, Step, Callable[[Decimal], str]] | None = None
        self._questioned = ""  # what was typed and doubted; a second Enter stands by it
        self._shown: object = None
        self._brief = Brief()
        self.display = Display()
        self._notes = Banner()
        self._refusal = Banner()
        self._reason = line_edit(
            "Reason for the change", placeholder="This test is finished. Why is it changed?"
        )
        self._yes = button("Confirm", self._confirm, "primary")
        self._zero = button("Zero (F5)", self._zero_now)
        self._by_hand = button("Take it now (F6)", self._take_by_hand)
        self._other = button("Other", self._switch, "quiet")
        self._source = label(role="muted")
        self._source.setMinimumWidth(30)
        self._box = TypingBox()
        self._box.setMinimumWidth(130)
        self._box.setMaximumWidth(190)
        self._box.confirmed.connect(self._confirm)
        self._box.entered.connect(self._typed)
        self._enter = button("Enter", lambda: self._typed(self._box.text().strip(), False))
        self._box.textChanged.connect(lambda text: self._enter.setVisible(bool(text.strip())))
        self._enter.hide()
        # The cursor stays in the box when these are touched, so that the pedal never presses one again.
        for each in (self._yes, self._zero, self._by_hand, self._other, self._enter):
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        QShortcut(QKeySequence(Qt.Key.Key_F5), self, self._zero_now)
        QShortcut(QKeySequence(Qt.Key.Key_F6), self, self._take_by_hand)
        actions = row(
            self._yes,
            self._zero,
            self._by_hand,
            self._source,
            self._other,
            None,
            (self._box, 9),
            self._enter,
            spacing=8,
        )
        self.setLayout(
            column(
                (self._brief, 4),
                self._notes,
                (self.display, 5),
                self._refusal,
                self._reason,
                actions,
                spacing=8,
            )
        )
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(app.deliver)
        self._timer.timeout.connect(self._tick)
        app.heard.connect(self._hear)

    def show_step(self, work: Work, step: Step, doubt: Callable[[Decimal], str]) -> None:
        """A step that is done shows its value. It is taken again only on the operator's word."""
        same = self._at is not None and (self._at[0].test.id, self._at[1].key) == (work.test.id, step.key)
        self._at = work, step, doubt
        self.stop()
        if not same:
            self._box.clear()
            self._reason.clear()
        self._questioned = ""
        self._refusal.say("")
        self._brief.show_step(step)
        self._box.setEnabled(True)
        self._box.setPlaceholderText(f"or type it, in {pretty_unit(step.fields[0].unit or '')}")
        self._reason.setVisible(work.test.needs_reason(step.key))
        if step.done or work.test.needs_reason(step.key):
            self._show_recorded(work, step)
        else:
            self._arm()
        self.take_cursor()

    def show_unsaved(self, value: str, why: str) -> None:
        self._still(value, "not saved", f"{why} It is saved as soon as it can be.", "bad")
        self._box.setEnabled(False)

    def show_waiting(self, why: str) -> None:
        self._still("–", "paused", why, "muted")
        self._box.setEnabled(False)

    def stop(self) -> None:
        self.station, self._shown = None, None
        self._app.bench.instruments.watched = None
        self._timer.stop()

    def _still(self, value: str, words: str, message: str, tone: Tone) -> None:
        self.stop()
        self.display.value.say(value)
        self.display.say(words, message, tone)
        self._notes.say("")
        for each in (self.display.trace, self._yes, self._zero, self._by_hand, self._other, self._source):
            each.hide()

    def take_cursor(self) -> None:
        """Not by a focus proxy, to which Tab would jump past the steps and the buttons."""
        self._box.setFocus()

    def _show_recorded(self, work: Work, step: Step) -> None:
        current = [r for r in work.test.readings if r.current and r.observation.path == step.key]
        if step.done and current:
            reading = current[-1]
            how = (
                f"{wording.source(reading).capitalize()}; {reading.operator}, {wording.local(reading.time)}."
            )
            value = wording.shown(reading.observation.input)
            self._still(value, "on record", f"{how} A redo keeps this value in the history.", "good")
        else:
            self._still(
                "–", "not taken", "The test is signed, so a further reading is an amendment.", "muted"
            )
        relabel(self._yes, "Redo this step (Space)" if step.done else "Take it (Space)")
        self._yes.show()

    def _arm(self) -> None:
        assert self._at
        work, step, doubt = self._at
        self.station = work.station(step, doubt)
        self._timer.start()
        self._tick()

    def _hear(self, instrument: Instrument, event: Event) -> None:
        if self.station:
            self.station.hear(instrument, event)
            if instrument is self.station.instrument:
                self._follow()

    def _tick(self) -> None:
        if station := self.station:
            now = time.monotonic()
            station.tick(now)
            self._app.bench.instruments.watched = station.instrument
            if instrument := station.instrument:
                step, band = float(instrument.step or 1), station.prompt.band
                self.display.trace.draw(instrument.recent, step, band, now, station.measure.in_water)
            self._notes.say(" ".join(station.notes), "warn")
            self._follow()

    def _follow(self) -> None:
        station = self.station
        assert station and self._at
        if station.taken:
            self.stop()
            work, step, _ = self._at
            observation = work.observed(step, station.taken)
            self._app.second_look.watch(work.test, station.measure, observation, station.taken)
            self.got.emit(observation, self._reason.text())
            return
        prompt, instrument = station.prompt, station.instrument
        reading = instrument.reading if instrument else None
        self.display.value.say(
            wording.quantity(reading.digits, reading.unit) if reading else "–", None if reading else "muted"
        )
        self.display.say(prompt.words, prompt.message, _TONES[prompt.mood])
        if (prompt.action, instrument, prompt.words) != self._shown:
            self._shown = prompt.action, instrument, prompt.words
            self._offer(station, prompt.action, prompt.words)

    def _offer(self, station: Station, action: Action | None, words: str) -> None:
        instrument = station.instrument
        can_zero = bool(instrument and instrument.link.can("tare"))
        verb = "It is tared" if action == "tare" and not can_zero else _ACTIONS[action or "confirm"]
        self._yes.setText(f"{verb} (Space)")
        self._yes.setAccessibleName(verb)
        self._yes.setVisible(action is not None)
        relabel(self._zero, "Tare again (F5)" if station.measure.in_water else "Zero (F5)")
        self._zero.setVisible(can_zero and action not in ("tare", "zero"))
        self._by_hand.setVisible(instrument is not None and action is None)
        self._by_hand.setEnabled(words in ("settling", "drifting"))
        self.display.trace.setVisible(instrument is not None)
        self._source.setText(instrument.name if instrument else "")
        self._source.show()
        following = self._following(station)
        self._other.setVisible(following is not None)
        if following:
            text = "Change" if instrument else f"Use {following.name} all the same".replace("&", "&&")
            self._other.setText(text)
            self._other.setAccessibleName(f"Use {following.name}")

    def _following(self, station: Station) -> Instrument | None:
        offered = station.lineup.offered
        start = offered.index(station.instrument) + 1 if station.instrument in offered else 0
        return next(
            (each for each in offered[start:] + offered[:start] if each is not station.instrument), None
        )

    def _switch(self) -> None:
        if self.station and (following := self._following(self.station)):
            self.station.use(following)
            self._tick()

    def _confirm(self) -> None:
        if self.station:
            self.station.act(time.monotonic())
            self._follow()
        elif self._yes.isVisible() and self._has_reason():
            self._arm()
        self.take_cursor()

    def _zero_now(self) -> None:
        if self.station and self._zero.isVisible():
            self.station.zero()

    def _take_by_hand(self) -> None:
        if self.station and self._by_hand.isEnabled():
            self.station.take_by_hand(time.monotonic())
            self._follow()

    def _has_reason(self) -> bool:
        lacking = self._reason.isVisible() and not self._reason.text().strip()
        self._refusal.say("Give the reason for the change first." if lacking else "")
        return not lacking

    def _typed(self, text: str, by_cable: bool) -> None:
        assert self._at
        work, step, doubt = self._at
        cable = self.station.instrument if self.station and by_cable else None
        if cable and cable.settings.connection.keyboard:
            self._box.clear()
            what = typed_reading(text, cable.settings.connection.unit)
            self._app.bench.instruments.post(cable, Event(time.monotonic(), what, pressed=True))
        elif by_cable and any(each.settings.connection.keyboard for each in self._app.bench.instruments):
            self._refusal.say("That came from the caliper’s cable, which this step does not use.", "warn")
            self._box.clear()
        elif self._has_reason():
            try:
                self._take_typed(step, text, *work.typed(step, text), doubt)
            except Refused as error:
                self._refusal.say(str(error))
                self._box.selectAll()

    def _take_typed(
        self, step: Step, text: str, observation: Observation, size: Decimal, doubt: Callable[[Decimal], str]
    ) -> None:
        likely = step.measure.likely if step.measure else None
        question = likely.otherwise if likely and size not in likely else doubt(size)
        if question and text != self._questioned:
            self._questioned = text
            self._refusal.say(
                f"{question} Press Enter again to keep {wording.shown(observation.input)}.", "warn"
            )
            self._box.selectAll()
            return
        if self.station:
            self.station.typed_instead()
        self.stop()
        self._box.clear()
        self.got.emit(observation, self._reason.text())
