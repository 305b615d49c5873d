"""Adding many tins: one after another on the balance, or as a pasted list."""

from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QTabWidget

from benchapp.errors import Refused
from benchapp.records.equipment.log import shown
from benchapp.records.equipment.model import TARE
from benchapp.records.equipment.tins import Tins, add, following, read_list
from benchapp.ui.app import App
from benchapp.ui.equipment.form import Panel, read
from benchapp.ui.equipment.forms import NAME
from benchapp.ui.equipment.weighing import Weighing
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.widgets import Banner, button, column, form, holder, label, line_edit, row


class TinsPanel(Panel):
    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._added: list[str] = []
        self._banner = Banner()
        self._replace = QCheckBox("Renew the tares of tins that are in the register already")
        self._replace.setAccessibleName(self._replace.text())

        self._name, self._tare = (
            line_edit("Name", placeholder=NAME.hint),
            line_edit("Tare", placeholder=TARE.hint),
        )
        self._name.returnPressed.connect(self._tare.setFocus)
        self._tare.returnPressed.connect(self._add_one)
        self._weighing = Weighing(app, self._tare)
        rows = form(("Name", self._name), ("Tare (g)", self._tare))
        one_by_one = column(rows, self._weighing, None)

        self._list = QPlainTextEdit()
        self._list.setAccessibleName("List of tins")
        self._list.setTabChangesFocus(True)
        self._list.textChanged.connect(self._preview)
        self._understood = Table("As understood", ("Name", "Tare"), empty="What is understood shows here.")
        how = "One tin a line (T-1 21.37), two columns from a spreadsheet, or a run (T-1 to T-24)."
        listed = column(label(how, "muted", wrap=True), (row((self._list, 1), (self._understood, 1)), 1))

        self._tabs = QTabWidget()
        self._tabs.tabBar().setAccessibleName("One by one or as a list")
        for page, title in ((one_by_one, "One by one"), (listed, "As a list")):
            page.setContentsMargins(0, 10, 0, 0)
            self._tabs.addTab(holder(page), title)
        self._labels = button("Print their labels", lambda: app.go("labels", tins=self._added))
        self._labels.setEnabled(False)
        add = button(
            "Add", lambda: self._add_list() if self._tabs.currentIndex() else self._add_one(), "primary"
        )
        done = button("Done", lambda: self.closed.emit(self._added[-1] if self._added else ""))
        buttons = row(add, done, None, self._labels)
        self.setLayout(
            column(label("New tins", "heading"), (self._tabs, 1), self._replace, self._banner, buttons)
        )

    def begin(self) -> None:
        self._name.setFocus()

    def holds(self) -> str:
        tare = self._tare.text().strip()
        return tare and f"Before you go on, add the tin whose tare is {tare}, or clear that tare."

    def _add_one(self) -> None:
        try:
            name, tare = read(NAME, self._name.text()), self._weighing.value()
        except Refused as error:
            self._banner.say(str(error))
            return
        if name and self._add({name.value: tare}):
            self._banner.say(
                f"Saved {name.value}" + (f": {shown(tare)}." if tare else ", without a tare."), "good"
            )
            self._name.setText(following(name.value))
            self._tare.clear()
            (self._tare if self._name.text() else self._name).setFocus()

    def _add_list(self) -> None:
        tins = self._preview()
        if tins is not None and self._add(tins):
            self._list.clear()
            self._banner.say(f"Saved {len(tins)} tin{'s' * (len(tins) > 1)}.", "good")

    def _preview(self) -> Tins | None:
        try:
            tins = read_list(self._list.toPlainText())
        except Refused as error:
            self._understood.fill([])
            self._banner.say(str(error).replace(f" ({TARE.path})", ""))
            return None
        self._understood.fill((name, (name, shown(tare))) for name, tare in tins.items())
        self._banner.say("")
        return tins

    def _add(self, tins: Tins) -> bool:
        bench, again = self._app.bench, self._replace.isChecked()
        saved = self._app.need_operator() and self._app.write(
            lambda: add(bench.records, tins, bench.operator, replace=again, sent=self._weighing.evidence),
            self._banner,
        )
        if saved:
            self._added = list(dict.fromkeys([*self._added, *tins]))
            self._labels.setEnabled(True)
        return saved
