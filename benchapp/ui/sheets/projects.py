"""A project's results, and its dry densities against depth."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from benchapp.bench.folder import BenchFolder
from benchapp.bench.settings import Settings
from benchapp.exchange.progress import Progress
from benchapp.records.log import tidy
from benchapp.report.document import Document
from benchapp.report.ink import INK
from benchapp.report.letterhead import Letterhead
from benchapp.report.profile import paint_profile, panels
from benchapp.report.project import NO_PROJECT, Project, projects, summarise
from benchapp.report.summary import project_summary
from benchapp.ui.app import App, Screen
from benchapp.ui.kit import task
from benchapp.ui.kit.results import status_cell
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.theme import DARK, colours
from benchapp.ui.kit.widgets import Banner, card, column, combo, label, row
from benchapp.ui.sheets.output import Output

_HEADINGS = (
    "Boring", "Depth", "Sample", "Method", "Water\n%", "Moist\nMg/m³", "Dry\nMg/m³", "Status",
    "Other\nresult",
)  # fmt: skip
_ON_DARK = ("#84b5ff", "#ffab70", "#6cd596", "#d5a3f0", "#e0d08a", "#ff9ac1")
_ZOOM = 0.45  # pixels to a quarter point
_AT_ONCE = 500  # a project of fewer tests is listed without a progress bar
_MOST_SHOWN = 5000


class _Profile(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Dry density against depth")
        self.setMinimumSize(220, 240)
        self._project: Project | None = None
        self._borings: list[str] = []

    def show_borings(self, project: Project | None, borings: list[str]) -> None:
        self._project, self._borings = project, borings
        self.setAccessibleDescription(", ".join(borings))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        c = colours()
        with QPainter(self) as painter:
            if not (self._project and self._borings):
                painter.setPen(QColor(c.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(
                    self.rect(), flags, "A finished test shows here if it has a depth and a dry density."
                )
                return
            series = _ON_DARK if c is DARK else INK.series
            ink = replace(INK, paper=c.surface, text=c.text, muted=c.muted, line=c.line, series=series)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(_ZOOM, _ZOOM)
            box = QRectF(0, 0, self.width() / _ZOOM, self.height() / _ZOOM)
            paint_profile(self._project, self._borings, ink, painter, box)


class ProjectsScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._project: Project | None = None
        self._task, self._stale = task.Task(), False
        self._banner, self._note, self._profile = Banner(), label(role="small", wrap=True), _Profile()
        self._choice, self._panel = combo("Project"), combo("Borings to plot")
        self._choice.setMinimumWidth(240)
        self._choice.currentIndexChanged.connect(self._chosen)
        self._panel.currentIndexChanged.connect(self._plot)
        self._name = label(role="muted")
        self._name.setMinimumWidth(1)
        self._output = Output(self._document, self._banner)
        empty = "Each test is listed here under the project that it names."
        self._table = Table("Results", _HEADINGS, stretch=len(_HEADINGS) - 1, names=[0, 2, 3], empty=empty)
        self._table.opened.connect(lambda test_id: app.go("test", test_id=test_id))
        plot = card(label("Dry density against depth", "strong"), self._panel, (self._profile, 1), margin=12)
        top = row(label("Projects", "title"), self._choice, (self._name, 1), self._output, spacing=14)
        self.setLayout(
            column(
                top, self._task, self._banner, (row((self._table, 10), (plot, 3), spacing=14), 1), self._note
            )
        )

    def enter(self, **arguments: Any) -> None:
        self._banner.say("")
        self._offer(arguments.get("project"))

    def refresh(self) -> None:
        self._offer(None)

    def _offer(self, asked: str | None) -> None:
        records = self.app.bench.records
        codes = projects(records)
        latest = (test.identity.get("project", "") for test in records.tests(limit=50))
        wanted = next((code for code in (asked, self._choice.currentData(), *latest) if code in codes), None)
        with QSignalBlocker(self._choice):
            self._choice.clear()
            for code in codes:
                self._choice.addItem(code or NO_PROJECT, code)
            self._choice.setCurrentIndex(0 if wanted is None else codes.index(wanted))
        self._choice.setVisible(bool(codes))
        self._show()

    def _chosen(self) -> None:
        self._task.cancel()
        self._banner.say("")
        self._show()

    def _show(self) -> None:
        bench, code = self.app.bench, self._choice.currentData()
        if not self._project or self._project.code != code:
            self._fill(None)
        self._stale = self._task.busy
        if self._stale or code is None:
            return
        if len(list(bench.records.tests(project=code, limit=_AT_ONCE))) < _AT_ONCE:
            self._fill(summarise(bench.records, code, bench.settings.lab.units))
        else:
            work = partial(_summarise, bench.folder, bench.settings, code)
            self._task.run("Listing the tests", work, self._listed, self._not_listed)

    def _listed(self, project: Project) -> None:
        if project.code == self._choice.currentData():
            self._fill(project)
        if self._stale:
            self._show()

    def _not_listed(self, why: str) -> None:
        self._fill(None)
        if self._stale:
            self._show()
        else:
            self._banner.say(f"The project's tests are not listed. {why}", "warn")

    def _fill(self, project: Project | None) -> None:
        self._project = project
        lines = project.lines if project else ()
        self._table.fill(
            (
                e.test.id,
                (e.boring, e.depth, e.sample, e.standard, *e.values, status_cell(e.test.status), e.other),
            )
            for e in lines[:_MOST_SHOWN]
        )
        self._output.setEnabled(bool(lines))
        about = (project.name, f"{len(lines)} test{'s' * (len(lines) != 1)}") if project else ()
        simulated = ("simulated",) * any(line.test.simulated for line in lines)
        self._name.setText(tidy(" · ".join(filter(None, about + simulated))))
        cut = f"The first {_MOST_SHOWN} are listed here, and all in the PDF. " * (len(lines) > _MOST_SHOWN)
        self._note.setText(cut + project.left_out if project else "")
        self._note.setVisible(bool(self._note.text()))
        shown = self._panel.currentText()
        with QSignalBlocker(self._panel):
            self._panel.clear()
            for names in panels(project) if project else ():
                self._panel.addItem(" to ".join(dict.fromkeys((names[0], names[-1]))), names)
            self._panel.setCurrentText(shown)
        self._panel.setVisible(self._panel.count() > 1)
        self._plot()

    def _plot(self) -> None:
        self._profile.show_borings(self._project, self._panel.currentData() or [])

    def _document(self, progress: Progress) -> Document | None:
        bench = self.app.bench
        letterhead = Letterhead.of(bench.settings.lab, bench.folder.path)
        return project_summary(self._project, letterhead, date.today(), progress) if self._project else None


def _summarise(folder: BenchFolder, settings: Settings, code: str, progress: task.Progress) -> Project:
    with folder.open_records(settings) as records:
        return summarise(records, code, settings.lab.units, lambda _, done, total: progress(done, total))
