"""What the window does by itself: daily backups, noticing other programs' writes, and collecting garbage."""

import gc
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from benchapp.bench.folder import BenchFolder
from benchapp.bench.settings import Settings
from benchapp.errors import BenchError
from benchapp.records import network
from benchapp.ui.app import App
from benchapp.ui.kit.task import Progress, Task

_FIRST_BACKUP_MS = 3000
_BACKUP_MS = 3_600_000


class Housekeeping(QWidget):
    """Never shown: it is a widget only to be the parent of a `Task`."""

    def __init__(self, app: App, parent: QWidget) -> None:
        super().__init__(parent)
        self.hide()
        self._app = app
        self._task = Task()
        self._task.setParent(self)
        self._position = app.bench.records.log.position
        app.records_changed.connect(self._caught_up)
        self._backups = QTimer(self, interval=_FIRST_BACKUP_MS)
        self._seconds = QTimer(self, interval=1000)
        self._backups.timeout.connect(self._back_up)
        self._seconds.timeout.connect(self._every_second)
        self._backups.start()
        self._seconds.start()

    def stop(self) -> None:
        self._backups.stop()
        self._seconds.stop()

    def _back_up(self) -> None:
        bench = self._app.bench
        if self._backups.interval() == _FIRST_BACKUP_MS:
            self._backups.setInterval(_BACKUP_MS)
            if warning := network.warning(bench.folder.records_file):
                self._app.notify(warning, "warn")
        work = partial(_daily_backup, bench.folder, bench.settings)
        self._task.run("", work, lambda _: None, self._backup_failed)

    def _backup_failed(self, why: str) -> None:
        self._app.notify(f"Today’s backup was not made. {why}", "warn")

    def _caught_up(self) -> None:
        self._position = self._app.bench.records.log.position

    def _every_second(self) -> None:
        _collect()
        try:
            changed = self._app.bench.records.log.position != self._position
        except BenchError:
            return  # whatever the operator does next meets the same fault, and says so
        if changed:
            self._app.records_changed.emit()


def _daily_backup(folder: BenchFolder, settings: Settings, _: Progress) -> None:
    with folder.open_records(settings) as records:
        records.back_up_daily(settings.backup.keep)


def _collect() -> None:
    """Python would collect in whichever thread allocates, and a widget must not be destroyed in a link's."""
    if not gc.isenabled():
        due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if all(due) else int(due[1]))
