"""Adding, changing or removing one instrument."""

from collections.abc import Callable
from itertools import count

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from benchapp.bench.settings import InstrumentSettings
from benchapp.errors import BenchError
from benchapp.ui.app import App
from benchapp.ui.instruments.form import InstrumentForm
from benchapp.ui.instruments.tables import Table, store
from benchapp.ui.instruments.trial import TrialPanel
from benchapp.ui.kit.widgets import Banner, button, card, column, label, row, scroll
from drivers.connection import KEYS, BadConnection, Connection
from drivers.reading import Kind

_SIMULATED = "The demo's instruments are simulated. You can test them here, but not change them."


class Editor(QWidget):
    def __init__(self, app: App, closed: Callable[[], None]) -> None:
        super().__init__()
        self._app = app
        self._closed = closed
        self._name: str | None = None
        self._as_opened: Table = {}
        self._shared_port = ""
        self._title = label(role="title")
        self._banner = Banner()
        self._question = Banner(
            "", "warn", button("Yes, remove it", self._remove, "danger"), button("Keep it", self._keep)
        )
        self._remove_button = button("Remove", self._ask_to_remove, "danger")
        self._save_button = button("Save", self._save, "primary")
        self.form = InstrumentForm(self._free_name)
        self._trial = TrialPanel(self.form, app.bench.instruments, self._banner)
        heading = row((self._title, 1), self._remove_button, button("Cancel", self._close), self._save_button)
        self._settings = scroll(column(self.form, margin=12))
        self.form.unfolded.connect(self._scroll_soon)
        trying = scroll(column(self._trial, margin=12))
        sides = row((card(self._settings, margin=4), 1), (card(trying, margin=4), 1), spacing=16)
        self.setLayout(column(heading, self._banner, self._question, (sides, 1)))

    def open(self, settings: InstrumentSettings | None, port: str = "") -> None:
        self._name = settings.name if settings else None
        self._title.setText(self._name or "Add an instrument")
        if settings:
            self.form.show_table(settings.connection.kind, settings.table)
        else:
            self.form.show_table("balance", {"name": self._free_name("balance"), "port": port})
        self._as_opened = self.form.table()
        running = self._app.bench.instruments.named(self._name or "")
        self._trial.reset(self._name, running.trouble if running else "")
        simulated = self._app.bench.folder.simulated
        self._banner.say(_SIMULATED if simulated else "", "info")
        self._save_button.setEnabled(not simulated)
        self._remove_button.setVisible(bool(settings) and not simulated)
        self._keep()
        self._shared_port = ""
        self._settings.verticalScrollBar().setValue(0)
        self.form.point_at("name")

    def rest(self) -> None:
        """Give the ports back. What was typed stays."""
        self._trial.reset(self._name)

    def escape(self) -> None:
        if self.form.table() == self._as_opened or not self._save_button.isEnabled():
            self._close()
        else:
            self._banner.say("The changes are not saved yet. Press Save, or Cancel to drop them.", "warn")

    def _scroll_soon(self) -> None:
        """Bring the fields that were just unfolded into view, once they have been laid out."""
        QTimer.singleShot(50, self, self._scroll_to_the_end)

    def _scroll_to_the_end(self) -> None:
        bar = self._settings.verticalScrollBar()
        bar.setValue(bar.maximum())

    def _free_name(self, kind: Kind) -> str:
        names = (f"{kind.capitalize()} {number}" for number in count(1))
        return next(name for name in names if not self._app.bench.instruments.named(name))

    def _close(self) -> None:
        self.rest()
        self._closed()

    def _save(self) -> None:
        table = self.form.table()
        try:
            self._check(table)
        except BadConnection as error:
            self._banner.say(str(error))
            self.form.point_at(error.key)
            return
        self._store(table, f"{table.get('name')} is saved.")

    def _check(self, table: Table) -> None:
        """Refuse in the form's own words what would be refused in the file's."""
        if "name" not in table:
            raise BadConnection("name", "Give the instrument a name.")
        if "protocol" not in table and "pattern" not in table:
            raise BadConnection("protocol", "Choose the make or model, or use Detect.")
        connection = Connection.from_table({key: table[key] for key in table if key in KEYS}, need_unit=False)
        if not connection.unit and not connection.protocol.sends_unit:
            raise BadConnection("unit", "This instrument sends no unit. Choose the one on its display.")
        for other in self._app.bench.instruments:
            theirs = other.settings.connection
            same = (theirs.port, theirs.adapter) == (connection.port, connection.adapter)
            # Allowed at the second asking, since two ports cannot be swapped in any other way.
            if same and connection.port not in ("", self._shared_port) and other.name != self._name:
                self._shared_port = connection.port
                raise BadConnection(
                    "port",
                    f"{other.name} already uses {connection.port}, and only one of them can. "
                    f"Choose another port, or save again and then move {other.name}.",
                )

    def _ask_to_remove(self) -> None:
        self._question.say(f"Remove {self._name} from this bench? Its readings stay in the records.", "warn")

    def _keep(self) -> None:
        self._question.say("")

    def _remove(self) -> None:
        self._store(None, f"{self._name} is removed.")

    def _store(self, table: Table | None, done: str) -> None:
        self.rest()
        try:
            self._app.change_settings(lambda document: store(document, self._name, table))
        except BenchError as error:
            self._banner.say(str(error))
            return
        self._closed()
        self._app.notify(done, "good")
