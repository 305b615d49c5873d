"""The Backups page: where copies go, making one, putting one back, and verifying the records."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtWidgets import QFileDialog, QPlainTextEdit

from benchapp.errors import BenchError
from benchapp.records import network, wording
from benchapp.records.restore import Restoration
from benchapp.records.store import Records
from benchapp.records.verify import Verdict, verify
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.task import Progress, Task
from benchapp.ui.kit.widgets import Banner, button, column, label, row

T = TypeVar("T")
_OCCASIONS = {"daily": "Daily", "manual": "By hand", "upgrade": "Before an upgrade"}


class BackupsPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._copy = Path()
        self._network = Banner(network.warning(app.bench.folder.records_file), "warn")
        self._where = label(wrap=True)
        change = button("Choose folder", self._choose_folder)
        make = button("Back up now", self._back_up, "primary")
        check = button("Verify the records", self._verify)
        self._restore = button("Restore the chosen backup", lambda: self._ask(Path(str(self._table.key()))))
        other = button("Restore from a file", self._choose_file)
        self._question = Banner(
            "", "warn", button("Restore", self._put_back, "danger"), button("Cancel", self.leave)
        )
        self._task = Task()
        self._banner = Banner()
        self._findings = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self._findings.setAccessibleName("Findings")
        self._findings.hide()
        self._table = Table("Backups", ["Made", "Occasion", "File"], stretch=2, empty="No backup yet.")
        self._table.itemSelectionChanged.connect(self._offer)
        self.setLayout(
            column(
                self._network,
                row((self._where, 1), change),
                row(make, check, None, self._restore, other),
                self._question,
                self._task,
                self._banner,
                (self._findings, 1),
                (self._table, 1),
            )
        )

    def holds(self) -> str:
        return "Wait for the work on the records to finish." if self._task.busy else ""

    def leave(self) -> None:
        self._question.say("")

    def refresh(self) -> None:
        bench = self.app.bench
        backups = bench.records.db.backups
        self._where.setText(
            f"A backup is made each day in {backups.folder}. The last {bench.settings.backup.keep} are kept, "
            "and one a month for a year."
            + (
                ""
                if backups.shared
                else " Choose a folder on another drive, so that one failure cannot take both."
            )
        )
        self._table.fill(
            (b.file, [wording.local(b.time), _OCCASIONS[b.occasion], b.file.name]) for b in backups.all()
        )
        self._offer()

    def _offer(self) -> None:
        self._restore.setEnabled(self._table.key() is not None)

    def _choose_folder(self) -> None:
        start = str(self.app.bench.records.db.backups.folder)
        if self._task.busy or not (
            folder := QFileDialog.getExistingDirectory(self, "Folder for backups", start)
        ):
            return
        try:
            self.app.change_settings(lambda document: document.setdefault("backup", {}).update(folder=folder))
        except BenchError as error:
            self._banner.say(str(error))
        else:
            self._back_up()  # which also shows at once whether the folder can be written to

    def _run(
        self, title: str, work: Callable[[Progress], T], done: Callable[[T], object], **options: Any
    ) -> None:
        self.leave()
        self._banner.say("")
        self._findings.hide()
        self._task.run(title, work, done, self._banner.say, **options)

    def _with_records(self, work: Callable[[Records, Progress], T]) -> Callable[[Progress], T]:
        folder, settings = self.app.bench.folder, self.app.bench.settings

        def run(progress: Progress) -> T:
            with folder.open_records(settings) as records:
                return work(records, progress)

        return run

    def _back_up(self) -> None:
        self._run(
            "Backing up", self._with_records(lambda r, _: r.back_up()), self._backed_up, cancellable=False
        )

    def _backed_up(self, file: Path) -> None:
        self._banner.say(f"The records were copied to {file.name}, and the copy was checked.", "good")
        self.refresh()

    def _verify(self) -> None:
        self._run(
            "Verifying", self._with_records(lambda r, progress: verify(r, progress=progress)), self._verified
        )

    def _verified(self, verdict: Verdict) -> None:
        seal = f" Seal: {verdict.seal}" if verdict.seal and not verdict.problems else ""
        self._banner.say(verdict.summary + seal, "bad" if verdict.problems else "good")
        findings = [*verdict.problems, *(f"Note: {note}" for note in verdict.notes)]
        self._findings.setPlainText("\n".join(findings))
        self._findings.setVisible(bool(findings))

    def _choose_file(self) -> None:
        start = str(self.app.bench.records.db.backups.folder)
        if file := QFileDialog.getOpenFileName(self, "Backup to restore", start, "Records (*.sqlite)")[0]:
            self._ask(Path(file))

    def _ask(self, copy: Path) -> None:
        self._copy = copy
        self._banner.say("")
        self._question.say(
            f"Go back to {copy.name}? What was recorded since leaves the list of tests. "
            "The present file is kept in the bench folder.",
            "warn",
        )

    def _put_back(self) -> None:
        live, copy, simulated = (
            self.app.bench.folder.records_file,
            self._copy,
            self.app.bench.records.simulated,
        )
        self._run(
            "Checking the backup",
            lambda _: Restoration(live, copy, simulated=simulated),
            self._finish,
            cancellable=False,
        )

    def _finish(self, restoration: Restoration) -> None:
        kept: list[Path | None] = []
        if self.app.write(lambda: kept.append(restoration.finish(self.app.bench.records)), self._banner):
            self._banner.say(
                f"The backup was restored. The file that it replaced is kept as {kept[0]}.", "good"
            )
