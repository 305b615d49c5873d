"""The bench's instruments and the computer's ports."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedLayout

from benchapp.bench.instrument import Instrument
from benchapp.ui.app import App, Screen
from benchapp.ui.instruments.editor import Editor
from benchapp.ui.instruments.tables import model_of
from benchapp.ui.instruments.trial import STATES, shown
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, button, card, column, holder, label, row, scroll
from drivers.adapters import PortInfo, list_ports
from drivers.troubleshooting import no_port_help

_HEADINGS = ("Name", "Make or model", "Port", "State", "Reading, or what to do")
_TICKS_BETWEEN_LISTINGS = 6


class InstrumentsScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._ports: list[PortInfo] = []
        # Listing the ports can take a second on Windows.
        self._lister = ThreadPoolExecutor(1, "ports")
        self._listing: Future[list[PortInfo]] | None = None
        self._ticks = 0
        self._rows: list[tuple[object, list[Cell]]] = []
        self._timer = QTimer(self, interval=250)
        self._timer.timeout.connect(self._look)

        self._trouble = Banner()
        self._instruments = Table(
            "Instruments",
            _HEADINGS,
            stretch=len(_HEADINGS) - 1,
            names=[0, 1, 2],
            empty="No instrument is set up yet. Plug one in and add it. Until then, values can be typed.",
        )
        self._instruments.opened.connect(self._edit)
        self._port_table = Table(
            "Ports",
            ("Port on this computer", "Adapter", "Used by"),
            stretch=1,
            empty="No serial port was found.",
        )
        self._port_table.opened.connect(self._open_port)
        advice = column(
            *(label(sentence, "muted", wrap=True) for sentence in no_port_help()), None, spacing=6
        )
        below = row(
            (self._port_table, 1),
            (card(label("Is its port missing?", "heading"), scroll(advice)), 1),
            spacing=16,
        )
        heading = row(
            label("Instruments", "title"),
            label("Open one to test or change it.", "muted"),
            None,
            button("Add an instrument", self._add, "primary"),
        )
        self._overview = holder(
            column(heading, self._trouble, (self._instruments, 1), (below, 1), spacing=14)
        )
        self._editor = Editor(app, self._show_overview)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._overview)
        self._pages.addWidget(self._editor)

    def enter(self, **arguments: Any) -> None:
        self._ticks = 0
        self._timer.start()
        self.refresh()
        self._look()
        if arguments.get("add") and self._pages.currentWidget() is self._overview:
            self._add()

    def leave(self) -> None:
        self._timer.stop()
        self._editor.rest()

    def escape(self) -> None:
        if self._pages.currentWidget() is self._editor:
            self._editor.escape()
        else:
            super().escape()

    def refresh(self) -> None:
        self._trouble.say(self.app.bench.settings_trouble)
        self._show_instruments()
        self._port_table.fill(
            (
                port.name,
                (port.name, port.description, user.name if (user := self._user_of(port.name)) else ""),
            )
            for port in self._ports
        )

    def _look(self) -> None:
        if self._listing and self._listing.done():
            ports, self._listing = self._listing.result(), None
            if ports != self._ports:
                self._ports = ports
                self._editor.form.offer_ports(ports)
                self.refresh()
        if self._listing is None and self._ticks % _TICKS_BETWEEN_LISTINGS == 0:
            self._listing = self._lister.submit(list_ports)
        self._ticks += 1
        self._show_instruments()

    def _show_instruments(self) -> None:
        rows: list[tuple[object, list[Cell]]] = [
            (each.name, _cells(each)) for each in self.app.bench.instruments
        ]
        if [cells[:-1] for _, cells in rows] != [cells[:-1] for _, cells in self._rows]:
            self._instruments.fill(rows)
        self._rows = rows
        # Filling the table for each new value would lose its scroll position, and a click in progress.
        for place, (_, cells) in enumerate(rows):
            if item := self._instruments.item(place, len(cells) - 1):
                item.setText(str(cells[-1]))

    def _user_of(self, port: str) -> Instrument | None:
        return next((each for each in self.app.bench.instruments if each.link.port_name == port), None)

    def _open_port(self, port: str) -> None:
        if user := self._user_of(port):
            self._edit(user.name)
        else:
            self._add(port)

    def _add(self, port: str = "") -> None:
        free = [each.name for each in self._ports if each.adapter and not self._user_of(each.name)]
        self._pages.setCurrentWidget(self._editor)
        self._editor.open(None, port or (free[0] if len(free) == 1 else ""))

    def _edit(self, name: str) -> None:
        if instrument := self.app.bench.instruments.named(name):
            self._pages.setCurrentWidget(self._editor)
            self._editor.open(instrument.settings)

    def _show_overview(self) -> None:
        self._pages.setCurrentWidget(self._overview)
        self._instruments.setFocus()
        self.refresh()


def _cells(instrument: Instrument) -> list[Cell]:
    settings, status = instrument.settings, instrument.status
    return [
        instrument.name,
        model_of(settings.connection.kind, settings.table),
        instrument.link.port_name,
        ("Check", "warn") if status.warning else STATES[status.state],
        instrument.trouble or (shown(instrument.reading) if instrument.reading else status.message),
    ]
