"""A test's whole history, and the evidence behind whichever reading is chosen."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from benchapp.methods.model import Equipment
from benchapp.methods.quantity import pretty_unit
from benchapp.records import wording
from benchapp.records.log import tidy
from benchapp.records.model import Event, Evidence, StoredTest
from benchapp.ui.history.actions import amendable
from benchapp.ui.history.facts import Facts
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.theme import colours
from benchapp.ui.kit.widgets import button, card, column, label, row, scroll

_TAKEN = {
    "approach": "Once the balance had settled",
    "swing": "Once the swing under water had died down",
    "hold": "Once the jaws were still",
    "levelled": "Once the temperature had levelled off",
    "keyed": "At the instrument's own key",
    "by hand": "By hand, before it had settled",
}
_SETTINGS = {
    "confirmed": "Confirmed",
    "hold": "Steady for",
    "band": "Within",
    "flag": "Its own mark",
    "zero": "Zero before",
}


class Readings(QWidget):
    amend_asked = Signal(str)  # a field's path

    def __init__(self) -> None:
        super().__init__()
        self._test_id = self._path = ""
        self._table = Table(
            "History", ["What", "Value", "From", "Note", "Who", "When"], stretch=3, names=[0, 1, 2, 4]
        )
        self._table.itemSelectionChanged.connect(self._show_chosen)
        self._heading = label(role="heading", wrap=True)
        self._amend = button("Amend this", lambda: self.amend_asked.emit(self._path))
        self._facts = Facts()
        self._plot: Any = None
        self._plot_place = column()
        detail = scroll(column(row((self._heading, 1), self._amend), self._plot_place, self._facts, None))
        side = card(detail, margin=12)
        side.setMinimumWidth(340)
        layout = row((self._table, 7), (side, 3))
        layout.setContentsMargins(0, 10, 0, 0)
        self.setLayout(layout)

    def show_test(self, test: StoredTest) -> None:
        self._test = test
        self._table.blockSignals(True)
        if test.id != self._test_id:
            self._test_id = test.id
            self._table.fill([])
        self._table.fill((number, _cells(test, event)) for number, event in enumerate(test.events))
        self._table.blockSignals(False)
        self._show_chosen()

    def _show_chosen(self) -> None:
        self._amend.hide()
        if self._plot:
            self._plot.hide()
        if self._table.currentRow() < 0:
            self._heading.setText("Choose a reading to see what the instrument sent, and how it settled")
            self._facts.fill({})
            return
        event = self._test.events[self._table.currentRow()]
        line = wording.line(self._test, event)
        self._heading.setText(f"{line.what}: {line.value}" if line.value else line.what)
        facts = {"Note": line.note, "From": line.source}
        if reading := event.reading:
            given, evidence = reading.observation.input, reading.observation.evidence
            self._path = reading.observation.path
            self._amend.setVisible(reading.current and self._path in amendable(self._test))
            facts["Raw frame"] = wording.frame(evidence.raw) if evidence else ""
            facts |= _equipment(given.equipment) if given and given.equipment else {}
            if evidence:
                facts |= _how_taken(evidence)
                self._draw(evidence, given.unit if given else None)
        facts |= {"By": f"{event.operator}, at {event.bench}", "At": f"{event.time:%Y-%m-%d %H:%M:%S} UTC"}
        self._facts.fill(facts, exact=["Raw frame"])

    def _draw(self, evidence: Evidence, unit: str | None) -> None:
        if len(evidence.trace) < 2:
            return
        from benchapp.ui.kit.plot import pen, plot

        if not self._plot:
            self._plot = plot("Settling trace", bottom="Seconds before the reading was taken")
            self._plot.setFixedHeight(180)
            self._plot_place.addWidget(self._plot)
        seconds, values = [s[0] for s in evidence.trace], [float(s[1]) for s in evidence.trace]
        self._plot.clear()
        self._plot.setLabel("left", pretty_unit(unit), color=colours().muted)
        self._plot.plot(seconds, values, pen=pen(colours().info, 2))
        self._plot.plot(seconds[-1:], values[-1:], symbol="o", symbolBrush=colours().good, symbolPen=None)
        self._plot.setYRange(*_window(evidence, values))
        self._plot.show()


def _window(evidence: Evidence, values: list[float]) -> tuple[float, float]:
    """Close enough to see single display steps: the climb from an empty pan would flatten the settling."""
    step = 10.0 ** -len(evidence.trace[-1][1].partition(".")[2])
    near = [value for value in values if abs(value - values[-1]) <= 100 * step]
    return min(near) - 3 * step, max(near) + 3 * step


def _how_taken(evidence: Evidence) -> dict[str, str]:
    """In the lab's words first. The rule's stored name and its other settings follow, for an auditor."""
    rest = dict(evidence.rule)
    rule = rest.pop("rule", "")
    facts = {"Taken": _TAKEN.get(rule.rstrip("0123456789 "), "")}
    facts |= {caption: rest.pop(name, "") for name, caption in _SETTINGS.items()}
    facts["Within"] = facts["Within"].replace(" d", " display steps")
    settings = (f"{name.replace('_', ' ')}: {value}" for name, value in rest.items())
    return facts | {"Rule": "\n".join(filter(None, [rule, *settings]))}


def _equipment(item: Equipment) -> dict[str, str]:
    return {
        "Serial number": item.serial,
        "Readability": item.readability,
        "Capacity": item.capacity,
        "Calibrated": item.calibrated + (f", due {item.due}" if item.due else ""),
        "Overdue": item.overdue,
    }


def _cells(test: StoredTest, event: Event) -> list[Cell]:
    line = wording.line(test, event)
    value = tidy(line.value)
    value = value if len(value) <= 20 else value[:19] + "…"
    old = event.kind == "reading" and event.reading and not event.reading.current
    what: Cell = (line.what, "good") if event.kind == "signature" else line.what
    marked: Cell = (value, "muted") if old else value
    return [what, marked, line.source, line.note, event.operator, wording.local(event.time)]
