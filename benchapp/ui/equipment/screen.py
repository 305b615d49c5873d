"""The register by kind on the left, and on the right the chosen item or a form."""

from datetime import date
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTabBar

from benchapp.records.equipment.model import CATEGORIES, Category, Item
from benchapp.records.log import name_key
from benchapp.ui.app import App, Screen
from benchapp.ui.equipment import words
from benchapp.ui.equipment.details import Details
from benchapp.ui.equipment.form import Panel
from benchapp.ui.equipment.forms import Forms
from benchapp.ui.equipment.tins import TinsPanel
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.theme import SIGNS
from benchapp.ui.kit.widgets import button, card, column, label, row, scroll

_KINDS = list(CATEGORIES)
_NARROW = 1200
_INSTRUMENT = "One that is set up under Instruments appears here by itself. Add one that is read by eye."
_NONE_YET = {
    "mold": "Add a mold or ring and calibrate it. Tests then take its volume and count its fillings.",
    "balloon": "Add an apparatus and calibrate it. Field tests then take its pressure and surcharge.",
    "wax": "Add a lot and find its density. Wax tests then take it from here.",
    "tin": "Add tins with their tares. A test that names a tin then need not weigh it empty.",
}


class EquipmentScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._items: dict[object, Item] = {}
        self._panel: Panel | None = None
        self._panel_tab = 0

        self._kinds = QTabBar()
        self._kinds.setAccessibleName("Kind of equipment")
        self._kinds.setExpanding(False)
        for each in CATEGORIES.values():
            self._kinds.addTab(each.plural)
        self._kinds.currentChanged.connect(self._kind_chosen)
        self._table = Table("Equipment", words.headings(_KINDS[0]), empty="None yet.")
        self._table.currentCellChanged.connect(self._show_chosen)
        self._table.opened.connect(self._close_panel_for)
        self._add = button("Add", self._ask_add)
        self._intervals = button("Set intervals", self._ask_intervals)
        self._labels = button("Print all labels", self._print_labels)
        self._details = Details(app)
        self._details.form_asked.connect(self._open_panel)
        self._none = label(role="muted", wrap=True)
        self._none.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._right = column((self._details, 1), self._none)
        self._right.setContentsMargins(14, 12, 14, 12)

        left = column((self._table, 1), row(self._add, self._intervals, self._labels, None))
        self.setLayout(
            column(
                row(label("Equipment", "title"), (self._kinds, 1), spacing=24),
                (row((left, 9), (card(scroll(self._right), margin=2), 11), spacing=14), 1),
            )
        )

    def enter(self, **arguments: Any) -> None:
        with QSignalBlocker(self._kinds):
            if arguments.get("kind") in CATEGORIES:
                self._kinds.setCurrentIndex(_KINDS.index(arguments["kind"]))
        self._close_panel(arguments.get("name") or "")

    def refresh(self) -> None:
        category, today, register = self._category, date.today(), self.app.bench.register
        connected = [each.name for each in self.app.bench.instruments if each.kind == category.kind]
        items = sorted(register.items(category.kind, today, connected), key=lambda item: item.retired)
        self._items = {(item.kind, name_key(item.name)): item for item in items}
        with QSignalBlocker(self._table):
            self._table.set_headings(words.headings(category.kind))
            self._table.fill((key, words.cells(item)) for key, item in self._items.items())
            if self._table.key() is None:
                self._table.choose(next(iter(self._items), None))
        needy = [item.kind for item in register.warnings(today)]
        for n, each in enumerate(CATEGORIES.values()):
            count = needy.count(each.kind)
            self._kinds.setTabText(n, f"{each.plural} {SIGNS['warn']} {count}" if count else each.plural)
        tins = category.kind == "tin"
        self._add.setText("Add tins" if tins else f"Add {category.singular.lower()}")
        self._add.setAccessibleName(self._add.text())
        self._intervals.setVisible(not tins)
        self._labels.setVisible(tins and any(not item.retired for item in items))
        self._none.setText(_NONE_YET.get(category.kind, _INSTRUMENT))
        self._show_chosen()

    def escape(self) -> None:
        if self._panel:
            self._close_panel()
        else:
            super().escape()

    def holds(self) -> str:
        return self._panel.holds() if self._panel else ""

    def whereabouts(self) -> dict[str, Any]:
        item = self._items.get(self._table.key())
        return {"kind": self._category.kind, "name": item.name if item else ""}

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the names need the room, and the last column is among the details anyway."""
        self._table.setColumnHidden(self._table.columnCount() - 1, event.size().width() < _NARROW)
        super().resizeEvent(event)

    @property
    def _category(self) -> Category:
        return CATEGORIES[_KINDS[self._kinds.currentIndex()]]

    def _kind_chosen(self) -> None:
        if self._drop_panel():
            self.refresh()
        else:
            with QSignalBlocker(self._kinds):
                self._kinds.setCurrentIndex(self._panel_tab)

    def _show_chosen(self) -> None:
        item = self._items.get(self._table.key())
        self._details.setVisible(bool(item) and not self._panel)
        self._none.setVisible(not item and not self._panel)
        if item and not self._panel:
            self._details.show_item(item)

    def _ask_add(self) -> None:
        if not self.app.need_operator():
            return
        if self._category.kind == "tin":
            self._open_panel(TinsPanel(self.app))
        else:
            self._open_panel(Forms(self.app).add(self._category))

    def _ask_intervals(self) -> None:
        if self.app.need_operator():
            self._open_panel(Forms(self.app).intervals(self._category))

    def _print_labels(self) -> None:
        self.app.go("labels", tins=[item.name for item in self._items.values() if not item.retired])

    def _open_panel(self, panel: Panel) -> None:
        if not self._drop_panel():
            panel.deleteLater()
            return
        self._panel, self._panel_tab = panel, self._kinds.currentIndex()
        panel.closed.connect(self._close_panel)
        self._right.addWidget(panel, 1)
        panel.show()
        self._show_chosen()
        panel.begin()

    def _drop_panel(self) -> bool:
        """Whether it could go."""
        if reason := self.holds():
            self.app.notify(reason, "warn")
        elif self._panel:
            self._panel.hide()
            self._panel.deleteLater()
            self._panel = None
        return not reason

    def _close_panel(self, name: str = "") -> None:
        if not self._drop_panel():
            return
        self.refresh()
        self._table.choose((self._category.kind, name_key(name)))
        self._table.setFocus()

    def _close_panel_for(self, key: object) -> None:
        if self._panel:
            self._close_panel(self._items[key].name)
