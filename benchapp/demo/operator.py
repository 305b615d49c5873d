"""A scripted operator, who plays a method's sample sheet through the real window with keys and clicks."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QPushButton, QWidget

from benchapp.bench.station import Station
from benchapp.capture.model import State
from benchapp.demo import props
from benchapp.demo.rig import BASKET_GRAMS, Rig
from benchapp.errors import BenchError
from benchapp.methods.method import Method
from benchapp.methods.model import Step
from benchapp.methods.quantity import written
from benchapp.records.model import Status
from benchapp.ui.window import MainWindow
from benchapp.ui.wizard.editor import Editor
from benchapp.ui.wizard.screen import WizardScreen
from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.instrument import SimulatedInstrument

NAME = "Scripted operator"
_PATIENCE_SECONDS = 60

#: Yields whenever it must let the window run.
Script = Iterator[None]
W = TypeVar("W", bound=QWidget)


class Operator(QObject):
    ended = Signal()

    def __init__(self, window: MainWindow, rig: Rig, method: Method, screenshots: Path | None = None) -> None:
        super().__init__(window)
        self.test_id = ""
        self.error: Exception | None = None
        self._window, self._rig, self._method, self._screenshots = window, rig, method, screenshots
        self._shots = 0
        self._script = self._play()
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._go_on)

    def start(self) -> None:
        self._timer.start()

    @property
    def _wizard(self) -> WizardScreen:
        screen = self._window.screen_now
        if not isinstance(screen, WizardScreen):
            raise BenchError("The wizard was left, so the scripted operator has stopped.")
        return screen

    def _go_on(self) -> None:
        self._timer.stop()
        try:
            next(self._script)
            self._timer.start()
        except Exception as error:
            self.error = None if isinstance(error, StopIteration) else error
            self.ended.emit()

    def _play(self) -> Script:
        yield from self._sign_in()
        self._shoot("home")
        self._begin()
        while True:
            yield
            frame, work = self._wizard.frame, self._wizard.work
            if frame.form.isVisible():
                yield from self._fill()
            elif work and frame.measure.isVisible() and (step := work.step(self._wizard.key)):
                yield from self._measure(step)
            elif work and work.test.status is Status.IN_OVEN:
                yield from self._look("oven")
                self._click("It is dry: weigh it")
            elif work:
                yield from self._look("results")
                self.test_id = work.test.id
                return

    def _sign_in(self) -> Script:
        if not self._window.app.bench.operator:
            self._click("Operator")
            yield
            self._type(self._named(QLineEdit, "Your name"), NAME)
            self._click("That’s me")
        yield

    def _begin(self) -> None:
        """Take up a test that an earlier run left unfinished, as an operator would after a power cut."""
        left = self._window.app.bench.records.tests(
            method=self._method.id, statuses=(Status.UNFINISHED, Status.IN_OVEN)
        )
        own = next((test for test in left if test.identity.get("operator") == NAME), None)
        if own:
            finder = self._named(QLineEdit, "Open a test or tin")
            self._type(finder, own.id)
            QTest.keyClick(finder, Qt.Key.Key_Return)
        else:
            self._click(self._method.title)

    def _fill(self) -> Script:
        page, sheet, key = self._wizard.frame.form, props.sample(self._method.id), self._wizard.key
        filled: set[str] = set()
        # Filling one field may bring others.
        while paths := [path for path in page.editors if path not in filled]:
            filled.add(paths[0])
            if paths[0] not in ("date", "units") or paths[0] in sheet:
                self._enter(page.editors[paths[0]], written(sheet[paths[0]]) if paths[0] in sheet else "")
        yield from self._look(key)
        QTest.mouseClick(page.go, Qt.MouseButton.LeftButton)
        yield from self._until(lambda: self._wizard.key != key, lambda: page.banner.text())

    def _enter(self, editor: Editor, text: str) -> None:
        box = editor.box
        line = box if isinstance(box, QLineEdit) else box.lineEdit()
        if line is None:
            editor.put(text)
        elif line.text() != text and not line.isReadOnly():
            self._type(line, text)

    def _measure(self, step: Step) -> Script:
        wizard, page = self._wizard, self._wizard.frame.measure
        assert wizard.work and step.measure
        value = props.true_value(wizard.work.test, step, varied=False)
        laid_on: SimulatedInstrument | None = None
        deadline, shot_due = time.monotonic() + _PATIENCE_SECONDS, float("inf")
        for each in self._rig.instruments.values():
            props.release(each)
        while wizard.key == step.key:
            station, now = page.station, time.monotonic()
            if now > deadline:
                raise BenchError(f"The scripted operator is stuck at {step.title}: {page.display.message()}")
            instrument = (
                self._rig.instruments.get(station.instrument.name) if station and station.instrument else None
            )
            if station and instrument and instrument is not laid_on and self._is_ready(station):
                props.apply(instrument, value, in_water=step.measure.in_water)
                laid_on, shot_due = instrument, now + (3.2 if step.measure.in_water else 1.1)
            elif station and instrument and station.prompt.action:
                yield from self._answer(station, instrument, step)
            if now > shot_due and not wizard.frame.flashing:
                shot_due = float("inf")
                self._shoot(step.key)
            yield

    def _is_ready(self, station: Station) -> bool:
        if station.measure.instrument == "thermometer":
            return True
        # With pictures to take, the next load waits until the last capture has left the screen.
        if self._screenshots and self._wizard.frame.flashing:
            return False
        sample = station.instrument.sample if station.instrument else None
        at_rest = sample is not None and abs(sample.value) < 1 and sample.stable is not False
        return at_rest and station.prompt.words in (State.WAITING, "waiting")

    def _answer(self, station: Station, instrument: SimulatedInstrument, step: Step) -> Script:
        if station.prompt.action == "tare" and isinstance(instrument, SimulatedBalance):
            instrument.hang_basket(BASKET_GRAMS)
            yield from self._look("tare")
        elif station.prompt.action == "confirm":
            self._shoot(f"{step.key}-question")
        if self._wizard.frame.measure.station is station:
            QTest.keyClick(self._named(QLineEdit, "Type the reading"), Qt.Key.Key_Space)

    def _until(self, done: Callable[[], bool], trouble: Callable[[], str]) -> Script:
        while not done():
            if trouble():
                raise BenchError(f"The scripted operator cannot go on: {trouble()}")
            yield

    def _look(self, name: str) -> Script:
        """Pause on a page long enough for a watcher to see it, and take its picture."""
        until = time.monotonic() + 0.4
        while time.monotonic() < until or (self._screenshots and self._wizard.frame.flashing):
            yield
        self._shoot(name)

    def _shoot(self, name: str) -> None:
        if self._screenshots:
            self._shots += 1
            path = self._screenshots / f"{self._method.id}-{self._shots:02d}-{name.replace('.', '-')}.png"
            if not self._window.grab().save(str(path)):
                raise BenchError(f"{path} cannot be written.")

    def _named(self, kind: type[W], name: str) -> W:
        for widget in self._window.findChildren(kind):
            if widget.accessibleName() == name and widget.isVisible():
                return widget
        raise BenchError(f"The scripted operator cannot see “{name}”.")

    def _click(self, name: str) -> None:
        QTest.mouseClick(self._named(QPushButton, name), Qt.MouseButton.LeftButton)

    def _type(self, line: QLineEdit, text: str) -> None:
        line.selectAll()
        QTest.keyClick(line, Qt.Key.Key_Delete)
        if text.isascii():
            QTest.keyClicks(line, text)
        else:
            line.insert(text)  # Qt's test keyboard has no other keys
