"""Telling the operator that the records are damaged while the window is open, and offering the backup."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from benchapp.errors import BenchError
from benchapp.records.faults import DamagedFile
from benchapp.ui.app import App
from benchapp.ui.kit.task import Task

if TYPE_CHECKING:
    from benchapp.records.restore import Restoration

PUT_BACK = "Put the backup back"
_STOPPED = (
    "The records are damaged, and nothing can be saved until a backup is put back: see Settings, Backups."
)


class DamageOffer:
    def __init__(self, app: App, hidden_parent: QWidget) -> None:
        self._app, self._window = app, hidden_parent.window()
        self._task = Task()
        self._task.setParent(hidden_parent)
        self._box: QMessageBox | None = None

    def make(self, damage: DamagedFile) -> None:
        if self._box or self._task.busy:
            return
        logging.getLogger(__name__).error("%s", damage)
        self._app.notify(_STOPPED, "bad")
        self._box = box = QMessageBox(QMessageBox.Icon.Warning, "benchapp", "", parent=self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(damage.offer)
        if backup := damage.backup:
            box.addButton(PUT_BACK, QMessageBox.ButtonRole.AcceptRole).clicked.connect(
                lambda: self._put_back(backup)
            )
        # The box comes unasked, so a pedal or a scanner may press whichever button has the cursor.
        box.setDefaultButton(box.addButton("Close", QMessageBox.ButtonRole.RejectRole))
        box.finished.connect(lambda _: self.withdraw())
        box.open()

    def withdraw(self) -> None:
        if self._box:
            self._box.hide()
            self._box.deleteLater()
        self._box = None

    def _put_back(self, backup: Path) -> None:
        from benchapp.records.restore import Restoration

        live, simulated = self._app.bench.folder.records_file, self._app.bench.records.simulated
        self._app.go("home")  # the test in hand may not be in the backup
        self._app.notify("The backup is being checked. A large one takes some minutes.")
        self._task.run(
            "", lambda _: Restoration(live, backup, simulated=simulated), self._finish, self._failed
        )

    def _finish(self, restoration: "Restoration") -> None:
        try:
            kept = restoration.finish(self._app.bench.records)
        except BenchError as error:
            self._failed(str(error))
        else:
            self._app.records_changed.emit()
            self._app.notify(f"The backup was put back. The damaged file is kept as {kept}.", "good")

    def _failed(self, why: str) -> None:
        self._app.notify(f"{why} {_STOPPED}", "bad")
