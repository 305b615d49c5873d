"""What the window does by itself: backups, looking for damage and others' writes, collecting garbage."""

import gc
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from benchapp.bench.folder import BenchFolder
from benchapp.bench.settings import Settings
from benchapp.errors import BenchError
from benchapp.records import network
from benchapp.records.faults import DamagedFile
from benchapp.ui.app import App
from benchapp.ui.damage import DamageOffer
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
        self._offer = DamageOffer(app, self)
        self._met: DamagedFile | None = None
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
        self._offer.withdraw()

    def _back_up(self) -> None:
        bench = self._app.bench
        if first := self._backups.interval() == _FIRST_BACKUP_MS:
            self._backups.setInterval(_BACKUP_MS)
            if warning := network.warning(bench.folder.records_file):
                self._app.notify(warning, "warn")
        work = partial(_check_and_back_up, bench.folder, bench.settings, first)
        self._task.run("", work, self._checked, self._backup_failed)

    def _checked(self, damage: DamagedFile | None) -> None:
        if damage:
            self._offer.make(damage)

    def _backup_failed(self, why: str) -> None:
        self._app.notify(f"Today’s backup was not made. {why}", "warn")

    def _caught_up(self) -> None:
        self._position = self._app.bench.records.log.position

    def _every_second(self) -> None:
        _collect()
        met, self._met = self._met, self._app.bench.records.db.damage
        if self._met and not met:
            self._offer.make(self._met)
        try:
            changed = self._app.bench.records.log.position != self._position
        except BenchError:
            return  # whatever the operator does next meets the same fault, and says so
        if changed:
            self._app.records_changed.emit()


def _check_and_back_up(
    folder: BenchFolder, settings: Settings, first: bool, _: Progress
) -> DamagedFile | None:
    """The check does not wait on the backup, which may be made already or have no drive to go to."""
    try:
        with folder.open_records(settings) as records:
            if first or records.db.backups.is_due():
                records.db.check()
            records.back_up_daily(settings.backup.keep)
    except DamagedFile as damage:
        return damage
    return None


def _collect() -> None:
    """Python would collect in whichever thread allocates, and a widget must not be destroyed in a link's."""
    if not gc.isenabled():
        due = [count > most for count, most in zip(gc.get_count(), gc.get_threshold(), strict=True)]
        if due[0]:
            gc.collect(2 if all(due) else int(due[1]))
