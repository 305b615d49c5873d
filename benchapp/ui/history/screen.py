"""The Tests screen: search and filters over all that is on record."""

from datetime import date
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.spelling import read_date
from benchapp.records import wording
from benchapp.records.log import tidy
from benchapp.records.model import Status, Summary
from benchapp.ui.app import App, Screen
from benchapp.ui.history.panel import captioned
from benchapp.ui.kit.results import headline, status_cell, subject
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, button, column, combo, label, line_edit, restyle, row

PAGE = 100
_TYPING_PAUSE_MS = 150
_NAMES = ("project", "boring", "sample")


class TestsScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._limit = PAGE
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._filter)
        self._search = line_edit("Search", placeholder="Search by id, project, sample, description…")
        self._search.setMinimumWidth(420)
        self._search.returnPressed.connect(self._open_if_single)
        clear = button("Clear filters", self._clear, "quiet")
        self._names = {name: combo(name.capitalize(), editable=True) for name in _NAMES}
        self._method = combo("Method", [("Any", None), *((m.title, m.id) for m in registry.METHODS.values())])
        self._status = combo("Status", [("Any", None), *((status_cell(s)[0], s.value) for s in Status)])
        self._days = [line_edit(name, placeholder="YYYY-MM-DD") for name in ("From", "To")]
        for editor in self._days:
            editor.setMinimumWidth(126)
        self._typed: list[QLineEdit] = [self._search, *map(_editor, self._names.values()), *self._days]
        for editor in self._typed:
            editor.textChanged.connect(self._typing)
        for choice in (self._method, self._status):
            choice.currentIndexChanged.connect(self._typing)
        self._banner = Banner()
        self._table = Table(
            "Tests",
            ["Date", "Name", "Depth", "Method", "Result", "Status", "Id"],
            stretch=3,
            names=[1],
            empty="No test to show. Clear the filters, or start a test from Home.",
        )
        self._table.opened.connect(self._open)
        self._count = label(role="muted")
        self._more = button("Show more", self._show_more)
        filters = [*self._names.values(), self._method, self._status, *self._days]
        self.setLayout(
            column(
                row(label("Tests", "title"), None, self._search, clear),
                row(*((captioned(each), 2 if each is self._method else 1) for each in filters)),
                self._banner,
                (self._table, 1),
                row(self._count, None, self._more),
            )
        )

    def enter(self, **arguments: Any) -> None:
        if arguments:
            self._clear()
            self._search.setText(arguments.get("search") or "")
            self._status.setCurrentIndex(max(0, self._status.findData(str(arguments.get("status")))))
        for name, choice in self._names.items():
            with QSignalBlocker(_editor(choice)):
                typed = choice.currentText()
                choice.clear()
                choice.addItems(["", *self.app.bench.records.index.values(name, 200)])
                choice.setEditText(typed)
        self.refresh()
        self._search.setFocus()

    def leave(self) -> None:
        self._pause.stop()

    def refresh(self) -> None:
        self._pause.stop()
        self._banner.say("")
        records, status = self.app.bench.records, self._status.currentData()
        since, until = map(self._day, self._days)
        project, boring, sample = (choice.currentText() or None for choice in self._names.values())
        found = list(
            records.tests(
                self._search.text(),
                project=project,
                boring=boring,
                sample=sample,
                method=self._method.currentData(),
                statuses=[Status(status)] if status else [],
                since=since,
                until=until,
                limit=self._limit + 1,
            )
        )
        shown, more = found[: self._limit], len(found) > self._limit
        scrolled = self._table.verticalScrollBar().value()
        self._table.fill((test.id, _cells(test)) for test in shown)
        self._table.doItemsLayout()
        self._table.verticalScrollBar().setValue(scrolled)
        self._more.setVisible(more)
        total = sum(records.counts().values())
        self._count.setText(f"Showing {'the newest ' if more else ''}{len(shown)} of {total} on record")

    def _day(self, editor: QLineEdit) -> date | None:
        restyle(editor, "wrong", False)
        try:
            return read_date(editor.text(), None) if editor.text().strip() else None
        except Refused as error:
            restyle(editor, "wrong", True)
            self._banner.say(f"The {editor.accessibleName()} date is not used. {error}", "warn")
            return None

    def _typing(self) -> None:
        self._pause.start()

    def _filter(self) -> None:
        self._limit = PAGE
        self._table.scrollToTop()
        self.refresh()

    def _show_more(self) -> None:
        self._limit += PAGE
        self.refresh()

    def _clear(self) -> None:
        for editor in self._typed:
            editor.clear()
        for choice in (self._method, self._status):
            choice.setCurrentIndex(0)

    def _open_if_single(self) -> None:
        self._filter()
        self._table.setCurrentCell(0, 0)
        self._table.setFocus(Qt.FocusReason.TabFocusReason)
        if self._table.rowCount() == 1:
            self._open(self._table.key())

    def _open(self, test_id: object) -> None:
        self.app.go("test", test_id=test_id)


def _editor(choice: QComboBox) -> QLineEdit:
    editor = choice.lineEdit()
    assert editor, "the box is editable"
    editor.setPlaceholderText("Any")
    return editor


def _cells(test: Summary) -> list[Cell]:
    return [
        test.identity.get("date") or wording.local(test.started)[:10],
        subject(test),
        tidy(test.identity.get("depth", "")),
        ("Simulated · " if test.simulated else "") + wording.method_title(test.method),
        headline(test),
        status_cell(test.status),
        test.id,
    ]
