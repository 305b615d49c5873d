"""Settings, Lab database: the database's address, syncing now, and how it last went."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QSpinBox

from benchapp.errors import BenchError
from benchapp.records.sync.address import EXAMPLE, PASSWORD_PLACES
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Banner, button, card, column, form, label, line_edit, row, scroll
from benchapp.ui.sync.syncer import Syncer
from benchapp.ui.sync.words import describe

if TYPE_CHECKING:
    from tomlkit import TOMLDocument

_ABOUT = (
    "Benches share tests, equipment, people and signatures through the lab's PostgreSQL database. "
    "Each works on without the network. One bench alone needs none of this."
)


class SyncPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._syncer = Syncer.of(app)
        self._shown: tuple[str, int] | None = None
        self._address = line_edit("Database address", placeholder=f"as {EXAMPLE}")
        self._address.returnPressed.connect(self._save)
        self._minutes = QSpinBox(minimum=1, maximum=1440, suffix=" min")
        self._minutes.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self._minutes.setAccessibleName("Minutes between syncs")
        self._refusal = Banner()
        self._state = Banner()
        self._now = button("Sync now", self._sync_now, "primary")
        self._working = label(role="muted")
        password = label(f"Not kept here. It belongs in {PASSWORD_PLACES}.", wrap=True)
        password.setMinimumHeight(36)
        settings = card(
            label("The lab's database", "heading"),
            label(_ABOUT, "muted", wrap=True),
            form(
                ("Address", self._address),
                ("Password", password),
                ("Sync every", row(self._minutes, label("and soon after each reading", "muted"), None)),
            ),
            self._refusal,
            row(self._now, button("Save", self._save), self._working, None),
        )
        settings.setEnabled(not app.bench.records.simulated)
        self.setLayout(column(scroll(column(settings, self._state, None))))
        self._syncer.changed.connect(self._show_state)
        self.refresh()

    def refresh(self) -> None:
        """Records that arrive must not wipe an address that is being typed."""
        stored = self._stored()
        if stored != self._shown:
            self._shown = stored
            self._address.setText(stored[0])
            self._minutes.setValue(stored[1])
        self._show_state()

    def leave(self) -> None:
        """What was not saved is dropped, since it may hold a password."""
        self._shown = None
        self._refusal.say("")
        self.refresh()

    def _stored(self) -> tuple[str, int]:
        settings = self.app.bench.settings.sync
        return settings.url, settings.minutes

    def _save(self) -> bool:
        url, minutes = self._address.text().strip(), self._minutes.value()

        def edit(document: "TOMLDocument") -> None:
            document.setdefault("sync", {}).update(url=url, minutes=minutes)

        try:
            if (url, minutes) != self._stored():
                self.app.change_settings(edit)
        except BenchError as error:
            self._refusal.say(str(error))
            return False
        self._refusal.say("")
        return True

    def _sync_now(self) -> None:
        if not self._address.text().strip():
            self._refusal.say("Give the database's address first.")
        elif self._save():
            self._syncer.start()

    def _show_state(self) -> None:
        self._working.setText("Syncing…" if self._syncer.job else "")
        if self.app.bench.records.simulated:
            self._state.say("This bench is simulated, and simulated records never sync.", "info")
        elif not self._syncer.url:
            self._state.say("Sync is off: this bench has no database address.", "info")
        else:
            tone, _, full = describe(self._syncer)
            self._state.say(full, "info" if tone == "muted" else tone)
