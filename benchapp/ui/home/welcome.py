"""What an empty bench offers on its first run."""

import sys

from PySide6.QtCore import QProcess
from PySide6.QtWidgets import QWidget

from benchapp.ui.app import App
from benchapp.ui.kit.widgets import button, card, column, label, row


class Welcome(QWidget):
    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._declined = False
        words = column(
            label("Welcome. This bench is empty.", "heading"),
            label("How would you like to begin?", "muted"),
            spacing=0,
        )
        choices = (
            button("Try the demo", self._demo, "primary"),
            button("Add an instrument", lambda: app.go("instruments", add=True)),
            button("Type readings", self._type),
        )
        self.setLayout(column(card(row(words, None, *choices), margin=12)))

    def offer(self, empty: bool) -> None:
        self.setVisible(empty and not self._declined)

    def _demo(self) -> None:
        arguments = ["-m", "benchapp", "--home", str(self._app.bench.folder.path), "demo"]
        if QProcess.startDetached(sys.executable, arguments)[0]:
            self._app.notify(
                "The demo opens in a window of its own. Its records are kept apart from this bench’s."
            )
        else:
            self._app.notify("The demo could not be started. Run: benchapp demo", "bad")

    def _type(self) -> None:
        self._declined = True
        self.hide()
        self._app.notify("Pick a test below. Every step takes a typed value, and records it as typed.")
