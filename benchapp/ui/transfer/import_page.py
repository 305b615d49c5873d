"""Choosing a file, seeing what it holds or what is wrong with it, and storing it."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QHeaderView

from benchapp.exchange import importing
from benchapp.exchange.importing import Candidate, Preview
from benchapp.exchange.model import FileRefused, Options, count_of
from benchapp.exchange.progress import Progress
from benchapp.exchange.reading import SUFFIXES
from benchapp.methods.limits import Limits
from benchapp.methods.registry import METHODS
from benchapp.records.model import Status
from benchapp.records.store import Records
from benchapp.records.wording import quantity
from benchapp.text import CODE_PAGES
from benchapp.ui.app import App
from benchapp.ui.kit.results import name_of, status_cell
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import button, column, combo, holder, label, row
from benchapp.ui.transfer.page import Page

_MOST_SHOWN = 200
_INVITATION = (
    "Choose a client's AGS4 schedule, a table with one test a row (XLSX, CSV, TSV) or a TOML sheet.\n"
    "You will see what it holds before anything is stored."
)


class ImportPage(Page):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._path: Path | None = None
        self._preview: Preview | None = None
        methods = [(method.title, method.id) for method in METHODS.values()]
        unsaid = ("Automatic", None)
        self._answers = {
            "decimal_mark": combo("Decimal mark", [unsaid, ("Point: 412.6", "."), ("Comma: 412,6", ",")]),
            "date_order": combo("Dates", [unsaid, ("Day first", "dmy"), ("Month first", "mdy")]),
            "encoding": combo("Encoding", [unsaid, *((name, page) for page, name in CODE_PAGES.items())]),
            "method": combo("Method", [unsaid, *methods]),
        }
        answers = row()
        for answer in self._answers.values():
            answer.currentIndexChanged.connect(self._read)
            answers.addLayout(row(label(answer.accessibleName(), "muted"), (answer, 1), spacing=6), 1)
        self._questions = holder(answers)

        self._again = button("Read again", self._read)
        self._store = button("Import", self._import, "primary")
        self._open = button("Choose a file…", self._choose)
        self._tests = Table(
            "Tests in the file",
            ["Where", "Method", "Specimen", "Depth", "Result", "Status"],
            stretch=1,
            names=[2],
            empty=_INVITATION,
        )
        self._faults = Table("Errors in the file", ["Where", "What is wrong"], stretch=1)
        self._faults.verticalHeader().setMinimumSectionSize(38)
        self._faults.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.controls = [self._open, self._again, self._questions, self._store]
        for hidden in (self._questions, self._again, self._faults, self._store):
            hidden.hide()
        layout = column(
            row(self._open, self._again, None),
            self._questions,
            self.task,
            row((self.banner, 1), self._store),
            (row((self._tests, 3), (self._faults, 3), (self.notes, 1)), 1),
        )
        self.lay_out(layout)

    def _choose(self) -> None:
        if path := self.pick_to_open(f"Sheets, tables and schedules (*{' *'.join(SUFFIXES)});;All files (*)"):
            # What settled the last file's doubts must not settle this one's unseen.
            self._path = None
            for answer in self._answers.values():
                answer.setCurrentIndex(0)
            self._path = path
            self._read()

    def _read(self) -> None:
        if not self._path:
            return
        options = Options(**{name: answer.currentData() for name, answer in self._answers.items()})
        self._show_tests(None)
        self._questions.show()
        self._again.show()
        job = partial(_look, self._path, options, self.app.bench.settings.limits)
        self.work(f"Reading {self._path.name}", job, partial(self._looked, self._path.name))

    def _show_tests(self, preview: Preview | None) -> None:
        self._preview = preview
        candidates = preview.candidates[:_MOST_SHOWN] if preview else []
        self._faults.hide()
        self._tests.show()
        self._tests.fill((candidate.id, _cells(candidate)) for candidate in candidates)
        self._store.setVisible(bool(preview and preview.new))

    def _looked(self, name: str, found: Preview | FileRefused) -> None:
        if isinstance(found, FileRefused):
            self._tests.hide()
            self._faults.show()
            listed = enumerate(found.faults[:_MOST_SHOWN])
            self._faults.fill(
                (number, [fault.place or "The sheet", fault.message]) for number, fault in listed
            )
            settings = dict.fromkeys(fault.setting for fault in found.faults if fault.setting)
            lists = " and ".join(self._answers[setting].accessibleName() for setting in settings)
            cure = f"Set {lists} above, or mend the file" if lists else "Mend the file"
            self.tell(
                f"{name} has {count_of(found.count, 'error')}{_first(found.count)}, so none of it "
                f"can be stored. {cure} and read it again.",
                "bad",
            )
            return
        self._show_tests(found)
        total, new = len(found.candidates), found.new
        known = f", {total - len(new)} of them on record already" if len(new) < total else ""
        failures = (failure for candidate in new for failure in candidate.failures)
        notes = list(filter(None, [found.caution, *found.notes, *failures]))
        if new:
            self._store.setFocus()
        next_move = "Nothing is stored until you press Import." if new else "There is nothing to add."
        self.tell(f"{name} holds {count_of(total, 'test')}{known}{_first(total)}. {next_move}", "info", notes)

    def _import(self) -> None:
        if not self._preview or not self.app.need_operator():
            return
        job = partial(_keep, self._preview, self.app.bench.operator)
        self.work("Storing", job, partial(self._imported, self._preview))

    def _imported(self, preview: Preview, added: list[str]) -> None:
        self._store.hide()
        self._open.setFocus()
        self.tell(importing.outcome(preview, len(added)), "good", preview.notes)
        self.app.records_changed.emit()


def _look(
    path: Path, options: Options, limits: Limits, records: Records, progress: Progress
) -> Preview | FileRefused:
    try:
        return importing.preview(records, path, options, limits, progress)
    except FileRefused as refusal:
        return refusal


def _keep(preview: Preview, operator: str, records: Records, progress: Progress) -> list[str]:
    return importing.store(records, preview, operator, progress)


def _first(count: int) -> str:
    return f" (the first {_MOST_SHOWN} are listed)" if count > _MOST_SHOWN else ""


def _cells(candidate: Candidate) -> Sequence[Cell]:
    sheet, identity = candidate.sheet, candidate.sheet.identity
    result = f"{candidate.headline[0]} {quantity(*candidate.headline[1:])}" if candidate.headline else ""
    status = (
        Status.FAILED if candidate.failures else Status.FINISHED if candidate.finished else Status.UNFINISHED
    )
    state: Cell = (
        ("On record", "muted")
        if candidate.known
        else status_cell(Status.PLANNED if sheet.request else status)
    )
    title = sheet.method.title + (" (simulated)" if sheet.simulated else "")
    return [sheet.place, title, name_of(identity), identity.get("depth", ""), result, state]
