"""One item: its state, what can be done with it, its values, and its past."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from benchapp.records.equipment import Register
from benchapp.records.equipment_model import CATEGORIES, Claim, Happening, Item, State
from benchapp.ui.app import App
from benchapp.ui.equipment.form import Form
from benchapp.ui.equipment.forms import Forms
from benchapp.ui.equipment.words import facts, tone_of
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Badge, Banner, ButtonKind, button, clear, column, holder, label, row

if TYPE_CHECKING:
    from benchapp.ui.equipment.chart import ControlChart

_ACROSS = 4
_PAGE = 50
_OLDER = "older"


class Details(QWidget):
    form_asked = Signal(object)

    def __init__(self, app: App, register: Callable[[], Register]) -> None:
        super().__init__()
        self._app, self._register = app, register
        self._item = Item("", "")
        self._limit = _PAGE
        self._name, self._state, self._banner = label(role="heading", wrap=True), Badge(), Banner()
        self._disputes, self._facts = column(spacing=6), QGridLayout()
        self._facts.setHorizontalSpacing(18)
        self._facts.setVerticalSpacing(6)
        self._buttons: dict[str, QPushButton] = {}
        head = row((self._name, 1), self._state)
        actions = row(
            self._button("Check balance", self._calibrate, "primary"),
            self._button("Calibrate", self._calibrate, "primary"),
            self._button("Enter certificate", partial(self._ask, Forms.certificate)),
            self._button("Print label", lambda: app.go("labels", tins=[self._item.name])),
            self._button("Edit", partial(self._ask, Forms.edit)),
            None,
            self._button("Out of service", partial(self._ask, Forms.take_out), "quiet"),
            self._button("Return to service", partial(self._ask, Forms.bring_back), "quiet"),
            self._button("Retire", partial(self._ask, Forms.retire), "quiet"),
            spacing=6,
        )
        self._history = Table(
            "History", ("Date", "What", "Details", "By"), stretch=2, empty="Nothing on record yet."
        )
        self._history.setMinimumHeight(150)
        self._history.opened.connect(self._open)
        self._chart: ControlChart | None = None
        self._chart_page = column()
        self._tabs = QTabWidget()
        self._tabs.tabBar().setAccessibleName("Control chart or history")
        self._tabs.addTab(holder(self._chart_page), "Control chart")
        self._tabs.addTab(self._history, "History")
        self.setLayout(column(head, self._banner, self._disputes, actions, self._facts, (self._tabs, 1)))

    def show_item(self, item: Item) -> None:
        another = (item.kind, item.name) != (self._item.kind, self._item.name)
        self._item, self._limit = item, _PAGE if another else self._limit
        self._name.setText(item.name)
        self._state.say(item.state.value, tone_of(item.state))
        self._banner.say(item.overdue if item.state is State.DISPUTED else item.message, tone_of(item.state))
        self._show_disputes()
        self._show_buttons()
        self._show_facts()
        self._show_history()
        self._show_chart(another)

    def _button(self, text: str, action: Callable[[], object], kind: ButtonKind = "plain") -> QPushButton:
        self._buttons[text] = button(text, action, kind)
        return self._buttons[text]

    def _show_buttons(self) -> None:
        item, category = self._item, CATEGORIES[self._item.kind]
        timed = category.instrument or bool(category.calibrated)
        offered = {
            "Check balance": category.checked,
            "Calibrate": category.method is not None and not category.checked,
            "Enter certificate": timed,
            "Print label": item.kind == "tin",
            "Out of service": timed and not item.held,
        }
        for text, each in self._buttons.items():
            wanted = not item.retired and offered.get(text, True)
            each.setVisible(item.retired or item.held if text == "Return to service" else wanted)

    def _show_disputes(self) -> None:
        clear(self._disputes)
        for dispute in self._item.disputes:
            words = f"{dispute.label}: benches that worked apart entered different values. Which is right?"
            self._disputes.addWidget(Banner(words, "bad"))
            for claim in dispute.claims:
                use = button("Use this", partial(self._choose, claim))
                use.setAccessibleName(f"Use {claim.text}")
                who = label(f"{claim.operator}, {claim.bench}, {claim.day}", "muted", wrap=True)
                self._disputes.addLayout(row(use, (label(claim.text, "strong", wrap=True), 1), (who, 1)))

    def _show_facts(self) -> None:
        clear(self._facts)
        listed = facts(CATEGORIES[self._item.kind], self._item)
        instrument = self._app.bench.instruments.named(self._item.name)
        if instrument and instrument.kind == self._item.kind:
            sizes = (
                ("Readability", instrument.settings.readability),
                ("Capacity", instrument.settings.capacity),
            )
            listed += [(heading, text) for heading, text in sizes if text]
        notes = [fact for fact in listed if fact[0] == "Notes"]
        for n, (heading, text) in enumerate(fact for fact in listed if fact not in notes):
            self._facts.addLayout(_fact(heading, text), *divmod(n, _ACROSS), Qt.AlignmentFlag.AlignTop)
        for heading, text in notes:
            self._facts.addLayout(_fact(heading, text), len(listed) // _ACROSS + 1, 0, 1, _ACROSS)
        for n in range(_ACROSS):
            self._facts.setColumnStretch(n, 1)

    def _show_history(self) -> None:
        lines = self._register().history(self._item.kind, self._item.name, self._limit + 1)
        rows: list[tuple[object, list[Cell]]] = [(line, _cells(line)) for line in lines[: self._limit]]
        if len(lines) > self._limit:
            rows.append((_OLDER, ["", ("Show older", "info"), "", ""]))
        self._history.fill(rows)

    def _show_chart(self, another: bool) -> None:
        points = (
            self._register().control_chart(self._item.name) if CATEGORIES[self._item.kind].checked else []
        )
        self._tabs.setTabVisible(0, bool(points))
        if another or not points:
            self._tabs.setCurrentIndex(0 if points else 1)
        if not points:
            return
        if not self._chart:
            from benchapp.ui.equipment.chart import ControlChart

            self._chart = ControlChart()
            self._chart_page.addWidget(self._chart)
        self._chart.show_points(points)

    def _ask(self, make: Callable[[Forms, Item], Form]) -> None:
        if self._app.need_operator():
            self.form_asked.emit(make(Forms(self._app, self._register()), self._item))

    def _calibrate(self) -> None:
        method = CATEGORIES[self._item.kind].method
        if method and self._app.need_operator():
            self._app.go("wizard", method=method.id, given=self._register().set_up(self._item))

    def _choose(self, claim: Claim) -> None:
        item, app = self._item, self._app
        if app.need_operator():
            app.write(
                lambda: self._register().change.choose(item.kind, item.name, claim.id, app.bench.operator),
                self._banner,
            )

    def _open(self, line: object) -> None:
        if not isinstance(line, Happening):
            at, self._limit = self._limit, self._limit + _PAGE
            self._show_history()
            self._history.setCurrentCell(at, 0)
        elif line.test:
            self._app.go("test", test_id=line.test)
        elif line.certificate:
            self._ask(lambda forms, item: forms.withdraw(item, line))


def _fact(heading: str, text: str) -> QVBoxLayout:
    return column(label(heading, "small"), label(text, "strong", wrap=True), spacing=0)


def _cells(line: Happening) -> list[Cell]:
    what: Cell = line.what
    if line.passed is not None:
        what = (line.what, "good") if line.passed else (f"{line.what} (failed)", "bad")
    return [line.day.isoformat(), what, line.detail, line.operator]
