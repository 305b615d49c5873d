"""Home: start a test, and see what is waiting and what is finished."""

from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QSizePolicy

from benchapp.methods.method import Method
from benchapp.methods.registry import METHODS
from benchapp.records import wording
from benchapp.records.equipment.model import State
from benchapp.records.model import Status, Summary
from benchapp.ui.app import App, Screen
from benchapp.ui.home.welcome import Welcome
from benchapp.ui.kit.results import headline, since, status_cell, subject
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, button, clear, column, holder, label, relabel, row, scroll

_AT_THE_BENCH = (Status.UNFINISHED, Status.FAILED, Status.CONFLICT, Status.IN_OVEN, Status.PLANNED)
_NAMED = ("Name", "Method")
_ROWS = 30
_WARNINGS = 2


class HomeScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._welcome = Welcome(app)
        self._warnings = column(spacing=6)
        self._counts = row(spacing=0)
        self._waiting = Table(
            "Waiting", (*_NAMED, "Waits for"), stretch=1, names=[0, 2], empty="Nothing is waiting."
        )
        self._finished = Table(
            "Finished", (*_NAMED, "Result", "Status"), stretch=1, names=[0], empty="No test is finished yet."
        )
        self._waiting.opened.connect(lambda test_id: app.go("wizard", test_id=test_id))
        self._finished.opened.connect(lambda test_id: app.go("test", test_id=test_id))
        self._to_review = button("", partial(app.go, "tests", status=Status.FINISHED), "quiet")
        start = column(
            _heading("Start a test"),
            self._tiles(False),
            _heading("Calibrate"),
            self._tiles(True),
            None,
            spacing=0,
        )
        lists = column(
            row(_heading("Waiting"), None, self._counts),
            (self._waiting, 3),
            row(_heading("Finished"), None, self._to_review),
            (self._finished, 2),
            spacing=0,
        )
        start.setContentsMargins(0, 0, 6, 0)
        self._start = scroll(start)
        self._start.setFixedWidth(510)
        self.setLayout(column(self._welcome, self._warnings, (row(self._start, (lists, 1), spacing=12), 1)))

    def refresh(self) -> None:
        bench = self.app.bench
        records, counts = bench.records, bench.records.counts()
        self._welcome.offer(not any(counts.values()) and not bench.settings.instruments)
        waiting = [test for status in _AT_THE_BENCH for test in records.tests(statuses=[status], limit=_ROWS)]
        self._waiting.fill((test.id, (*_named(test), _waits_for(test))) for test in waiting)
        finished = records.tests(statuses=[Status.FINISHED, Status.SIGNED], limit=_ROWS)
        self._finished.fill(
            (test.id, (*_named(test), headline(test), status_cell(test.status))) for test in finished
        )
        clear(self._counts)
        for status in (Status.IN_OVEN, Status.UNFINISHED, Status.PLANNED):
            if counts.get(status):
                where = (
                    partial(self.app.go, "oven")
                    if status is Status.IN_OVEN
                    else partial(self.app.go, "tests", status=status)
                )
                self._counts.addWidget(
                    button(f"{counts[status]} {status_cell(status)[0].lower()}", where, "quiet")
                )
        relabel(self._to_review, f"{counts.get(Status.FINISHED, 0)} to review")
        self._to_review.setVisible(bool(counts.get(Status.FINISHED)))
        self._warn()

    def _warn(self) -> None:
        clear(self._warnings)
        items = self.app.bench.register.warnings(date.today())
        for place, item in enumerate(items[:_WARNINGS], 1):
            more = f" {len(items) - place} more under Equipment." if place == _WARNINGS < len(items) else ""
            show = button("Show", partial(self.app.go, "equipment", kind=item.kind, name=item.name), "quiet")
            show.setAccessibleName(f"Show {item.name}")
            banner = Banner(item.message + more, "warn" if item.state is State.DUE_SOON else "bad", show)
            self._warnings.addWidget(banner)

    def _tiles(self, calibrations: bool) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(7)
        for place, method in enumerate(m for m in METHODS.values() if m.is_calibration == calibrations):
            grid.addWidget(self._tile(method), place // 2, place % 2)
            grid.setColumnStretch(place % 2, 1)
        return grid

    def _tile(self, method: Method) -> QPushButton:
        tile = button("", partial(self.app.go, "wizard", method=method.id), "tile")
        tile.setAccessibleName(method.title)
        lines = [label(method.title, "body" if method.is_calibration else "strong", wrap=True)]
        if not method.is_calibration:
            lines.append(label(method.standard.removeprefix("ASTM "), "small"))
        layout = column(None, *lines, None, spacing=0)
        layout.setContentsMargins(11, 2, 3, 2)
        face = holder(layout)
        face.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        face.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        tile.setLayout(column(face))
        tile.setProperty("tall", not method.is_calibration)
        return tile


def _heading(text: str) -> QLabel:
    """As tall as the buttons that come and go beside it, so that the columns stay level."""
    heading = label(text, "heading")
    heading.setMinimumHeight(40)
    return heading


def _named(test: Summary) -> tuple[str, str]:
    return subject(test) or test.id, wording.method_title(test.method)


def _waits_for(test: Summary) -> Cell:
    words, tone = status_cell(test.status)
    if test.status is Status.IN_OVEN and test.oven_since:
        return f"Oven, {since(test.oven_since)}", "muted"
    return (test.next_step if test.status is Status.UNFINISHED else words), tone
