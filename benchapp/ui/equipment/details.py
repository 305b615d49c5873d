"""One item: its state, what can be done with it, its values, and its past."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QHeaderView,
    QPushButton,
    QSizePolicy,
    QTabWidget,
    QWidget,
)

from benchapp.records.equipment.model import CATEGORIES, Claim, Happening, Item, State
from benchapp.ui.app import App
from benchapp.ui.equipment.form import Form
from benchapp.ui.equipment.forms import Forms
from benchapp.ui.equipment.words import about, figures, tone_of
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, ButtonKind, button, clear, column, holder, label, row

if TYPE_CHECKING:
    from benchapp.ui.equipment.chart import ControlChart

_ACROSS = 4
_PAGE = 50
_OLDER = "older"


class Details(QWidget):
    form_asked = Signal(object)

    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._item = Item("", "")
        self._limit = _PAGE
        self._name, self._about = label(role="heading", wrap=True), label(role="small", wrap=True)
        self._banner = Banner()
        self._disputes, self._facts = column(spacing=6), QGridLayout()
        self._facts.setHorizontalSpacing(18)
        self._facts.setVerticalSpacing(8)
        for n in range(_ACROSS):
            self._facts.setColumnStretch(n, 1)
        self._buttons: dict[str, QPushButton] = {}
        head = row(
            (self._name, 1),
            self._button("Take out of service", partial(self._ask, Forms.take_out), "quiet"),
            self._button("Return to service", partial(self._ask, Forms.bring_back), "quiet"),
            self._button("Retire", partial(self._ask, Forms.retire), "quiet"),
            spacing=0,
        )
        actions = row(
            self._button("Check balance", self._calibrate, "primary"),
            self._button("Calibrate", self._calibrate, "primary"),
            self._button("Enter certificate", partial(self._ask, Forms.certificate)),
            self._button("Print label", lambda: app.go("labels", tins=[self._item.name])),
            self._button("Edit", partial(self._ask, Forms.edit)),
            None,
            spacing=6,
        )
        self._history = Table("History", ("Date", "What", "By"), stretch=1, empty="Nothing on record yet.")
        self._history.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._history.setMinimumHeight(150)
        self._history.verticalHeader().setMinimumSectionSize(38)
        self._history.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._history.opened.connect(self._open)
        self._chart: ControlChart | None = None
        self._chart_page = column()
        self._tabs = QTabWidget()
        self._tabs.tabBar().setAccessibleName("Control chart or history")
        self._tabs.addTab(holder(self._chart_page), "Control chart")
        self._tabs.addTab(self._history, "History")
        self.setLayout(
            column(head, self._banner, self._disputes, actions, self._facts, self._about, (self._tabs, 1))
        )

    def show_item(self, item: Item) -> None:
        another = (item.kind, item.name) != (self._item.kind, self._item.name)
        self._item, self._limit = item, _PAGE if another else self._limit
        self._name.setText(item.name)
        self._banner.say("" if item.state is State.DISPUTED else item.message, tone_of(item.state))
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
            "Take out of service": timed and not item.held,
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
        for n, (heading, text) in enumerate(figures(self._item)):
            figure = column(label(heading, "small"), label(text, "strong"), spacing=0)
            self._facts.addLayout(figure, *divmod(n, _ACROSS))
        instrument = self._app.bench.instruments.named(self._item.name)
        connected = instrument.settings if instrument and instrument.kind == self._item.kind else None
        self._about.setText(about(self._item, connected))
        self._about.setVisible(bool(self._about.text()))

    def _show_history(self) -> None:
        lines = self._app.bench.register.history(self._item.kind, self._item.name, self._limit + 1)
        rows: list[tuple[object, list[Cell]]] = [(line, _cells(line)) for line in lines[: self._limit]]
        if len(lines) > self._limit:
            rows.append((_OLDER, ["", ("Show older", "info"), ""]))
        self._history.fill(rows)

    def _show_chart(self, another: bool) -> None:
        points = (
            self._app.bench.register.control_chart(self._item.name)
            if CATEGORIES[self._item.kind].checked
            else []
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
            self.form_asked.emit(make(Forms(self._app), self._item))

    def _calibrate(self) -> None:
        method = CATEGORIES[self._item.kind].method
        if method and self._app.need_operator():
            self._app.go("wizard", method=method.id, given=self._app.bench.register.set_up(self._item))

    def _choose(self, claim: Claim) -> None:
        item, app = self._item, self._app
        if app.need_operator():
            app.write(
                lambda: self._app.bench.register.change.choose(
                    item.kind, item.name, claim.id, app.bench.operator
                ),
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


def _cells(line: Happening) -> list[Cell]:
    words = line.what + {True: " passed", False: " failed", None: ""}[line.passed]
    words += f": {line.detail}" if line.detail else ""
    what: Cell = words if line.passed is None else (words, "good" if line.passed else "bad")
    return [line.day.isoformat(), what, line.operator]
