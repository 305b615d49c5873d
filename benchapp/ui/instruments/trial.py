"""Test and Detect: trying an instrument's port before its settings are saved."""

from collections import deque
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QGridLayout, QWidget

from benchapp.bench.instruments import Instruments
from benchapp.capture.steps import StepTracker
from benchapp.methods.model import BALANCE_CLASSES
from benchapp.methods.quantity import convert, pretty_unit
from benchapp.ui.instruments.form import InstrumentForm
from benchapp.ui.instruments.wire_view import WireView
from benchapp.ui.kit.readout import Readout
from benchapp.ui.kit.theme import Tone
from benchapp.ui.kit.widgets import Badge, Banner, button, clear, column, holder, label, line_edit, row
from drivers.connection import KEYS, BadConnection, Connection, checked_port
from drivers.detect import Detector, Progress
from drivers.events import Event, State, Status
from drivers.keyboard import typed_reading
from drivers.link import Link
from drivers.reading import Fault, Identity, Reading
from drivers.recognise import Match
from drivers.troubleshooting import silent_line_help

STATES: dict[State, tuple[str, Tone]] = {
    "connecting": ("Waiting", "info"),
    "live": ("Connected", "good"),
    "silent": ("Silent", "warn"),
    "disconnected": ("Disconnected", "bad"),
}
_INTRODUCTION = "Test shows what the instrument reads. If you do not know its make or settings, use Detect."


def shown(reading: Reading | None) -> str:
    return f"{reading.digits} {pretty_unit(reading.unit)}".strip() if reading else "—"


class TrialPanel(QWidget):
    def __init__(self, form: InstrumentForm, instruments: Instruments, notice: Banner) -> None:
        super().__init__()
        self._form = form
        self._instruments = instruments
        self._editing: str | None = None
        self._link: Link | None = None
        self._detector: Detector | None = None
        self._events: deque[Event] = deque(maxlen=500)
        self._steps = StepTracker()
        self._status = Status("connecting", "")
        self._timer = QTimer(self, interval=80)
        self._timer.timeout.connect(self._look)

        self._stop = button("Stop", self.stop)
        self._ask = button("Allow read requests", self._allow_sending)
        self._ask.setToolTip("Only requests that change nothing on any listed make are sent.")
        self._banner = Banner(_INTRODUCTION, "muted")
        self._value = Readout("Live value", 40, 260)
        self._motion = Badge()
        self._facts = label(role="muted", wrap=True)
        self._help = label("\n".join(f"•  {step}" for step in silent_line_help()), "small", wrap=True)
        self._typed = line_edit("What the cable types", placeholder="Press the cable's data key")
        self._typed.returnPressed.connect(self._read_typed)
        self._makes = QGridLayout()
        self._makes.setContentsMargins(0, 0, 0, 0)
        self._choice = holder(self._makes)
        self._wire = WireView(notice)
        self._live = holder(row((self._value, 1), self._motion))
        buttons = row(button("Test", self.test), button("Detect", self.detect), self._stop, None, self._ask)
        parts = self._banner, self._choice, self._typed, self._live, self._facts, self._help
        self.setLayout(column(buttons, *parts, (self._wire, 1), spacing=8))
        form.rewired.connect(self._rewired)

    def reset(self, editing: str | None, trouble: str = "") -> None:
        self._editing = editing
        self._clear()
        self._banner.say(trouble or _INTRODUCTION, "warn" if trouble else "muted")

    def test(self) -> None:
        self._clear()
        table = {key: value for key, value in self._form.table().items() if key in KEYS}
        try:
            if "protocol" not in table and "pattern" not in table:
                raise BadConnection("protocol", "Choose the make or model first, or use Detect.")
            connection = Connection.from_table(table, need_unit=False)
        except BadConnection as error:
            self._refuse(error)
            return
        self._take_port(connection.port)
        self._link = Link(connection, self._events.append, self._wire.start().tap)
        self._link.start()
        if connection.keyboard:
            self._typed.show()
            self._typed.setFocus()

    def detect(self) -> None:
        self._clear()
        try:
            port = checked_port(self._form.port)
        except BadConnection as error:
            self._refuse(error)
            return
        self._take_port(port)
        self._detector = Detector(port, self._form.kind, self._wire.start().tap)
        self._detector.start()
        self._look()

    def stop(self) -> None:
        self._release()
        self._live.hide()
        self._banner.say("Stopped.", "muted")

    def _release(self) -> None:
        if running := self._link or self._detector:
            running.stop()
            self._instruments.resume()
        self._link = self._detector = None
        self._timer.stop()
        self._events.clear()
        self._wire.catch_up()
        for widget in (self._stop, self._ask, self._typed, self._help):
            widget.hide()

    def _clear(self) -> None:
        self._release()
        self._wire.start()
        self._steps = StepTracker()
        self._status = Status("connecting", "")
        self._show(None)
        self._facts.hide()
        self._choice.hide()
        self._live.hide()

    def _rewired(self) -> None:
        if self._link or self._detector:
            self._clear()
            self._banner.say("The settings changed. Test again to try them.", "muted")

    def _refuse(self, error: BadConnection) -> None:
        self._banner.say(str(error))
        self._form.point_at(error.key)

    def _take_port(self, port: str) -> None:
        for instrument in self._instruments:
            if instrument.name == self._editing or (port and instrument.link.port_name == port):
                self._instruments.pause(instrument.name)
        self._stop.show()
        self._timer.start()

    def _allow_sending(self) -> None:
        if self._detector:
            self._detector.allow_sending()

    def _look(self) -> None:
        self._wire.catch_up()
        while self._events:
            self._hear(self._events.popleft())
        if self._detector:
            self._follow(self._detector.progress)

    def _hear(self, event: Event) -> None:
        match event.what:
            case Status() as status:
                self._change_state(status)
            case Reading() as reading:
                self._show(reading)
                trouble = self._status.warning or event.doubt
                self._banner.say(trouble or self._status.message, "warn" if trouble else "good")
            case Fault() as fault:
                self._show(None)
                if self._status.state != "silent":
                    self._banner.say(fault.message, "warn")
            case Identity() as identity:
                for key, text in (("serial_number", identity.serial), ("capacity", identity.capacity)):
                    if text:
                        self._form.propose(key, text)

    def _change_state(self, status: Status) -> None:
        # Asked only once it has answered in this protocol: to another make the question may be a command.
        if status.state == "live" != self._status.state and self._link and self._link.can("identify"):
            self._link.request("identify")
        self._status = status
        self._banner.say(
            status.warning or status.message, "warn" if status.warning else STATES[status.state][1]
        )
        self._help.setVisible(status.state == "silent")
        self._live.setVisible(status.state == "live")
        self._show(None)

    def _read_typed(self) -> None:
        what = typed_reading(self._typed.text(), self._form.table().get("unit"))
        self._typed.clear()
        self._hear(Event(0, what))

    def _show(self, reading: Reading | None) -> None:
        self._value.say(shown(reading), None if reading else "muted")
        self._motion.setVisible(reading is not None and reading.stable is not None)
        if reading is None:
            return
        self._live.show()
        self._motion.say(*(("Stable", "good") if reading.stable else ("Moving", "info")))
        if self._form.kind == "balance" and reading.unit:
            self._propose_readability(reading, reading.unit)

    def _propose_readability(self, reading: Reading, unit: str) -> None:
        step = self._steps.feed(reading.value)
        grams = convert(step, unit, "g")
        grade = next((f"class {name}" for name, most in BALANCE_CLASSES.items() if grams <= most), "no class")
        self._facts.setText(
            f"Steps of {step:f} {unit} so far, fine enough for {grade}. Check that on its label."
        )
        self._facts.show()
        self._form.propose("readability", f"{step:f} {unit}")

    def _follow(self, progress: Progress) -> None:
        self._ask.setVisible(not progress.finished)
        self._banner.say(progress.message, "warn" if progress.finished and not progress.matches else "info")
        if not progress.finished:
            return
        self._release()
        if len(progress.matches) == 1:
            self._adopt(progress.matches[0])
        elif progress.matches:
            clear(self._makes)
            for place, match in enumerate(progress.matches):
                title = match.protocol.title.split(" (")[0]
                self._makes.addWidget(button(title, partial(self._adopt, match)), *divmod(place, 3))
            self._choice.show()
        elif line := progress.line:
            described = {"protocol": "custom", "kind": self._form.kind}
            self._form.adopt(described | {"baud": line.baud, "framing": line.framing})

    def _adopt(self, match: Match) -> None:
        self._choice.hide()
        self._form.adopt(match.settings)
        for reading in match.readings:
            self._show(reading)
        self._banner.say(f"Found {match.protocol.title} at {match.line}. Test it, then save.", "good")
