"""The bottom bar's word on sync. Making it is what starts the background sync."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from benchapp.ui.app import App
from benchapp.ui.kit.theme import SIGNS
from benchapp.ui.kit.widgets import button, label, restyle, row
from benchapp.ui.sync.syncer import Syncer
from benchapp.ui.sync.words import describe


class SyncStatus(QWidget):
    def __init__(self, app: App) -> None:
        super().__init__()
        self._syncer = Syncer.of(app)
        self._sign = label(role="strong")
        self._button = button("", lambda: app.go("settings", page="sync"), "quiet")
        # A tap must not take the focus, or the foot pedal's Space would press it in mid-test.
        self._button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(row(self._sign, self._button, spacing=0))
        self._syncer.changed.connect(self._show)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self.window().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A request to close may yet be refused, and a spontaneous hiding is only a minimised window.
        if event.type() == QEvent.Type.Hide and not event.spontaneous():
            self._syncer.close()
        return False

    def _show(self) -> None:
        tone, brief, _ = describe(self._syncer)
        self._sign.setText(SIGNS[tone])
        restyle(self._sign, "tone", tone)
        self._button.setText(brief)
        self._button.setAccessibleName(f"Sync: {brief}")
        # Shown before it has a parent, it would be a window of its own.
        if self.parentWidget() or not self._syncer.url:
            self.setVisible(bool(self._syncer.url))
