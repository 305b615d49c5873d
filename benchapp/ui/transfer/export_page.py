"""Choosing which finished tests go out, and in what format."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QLineEdit

from benchapp.errors import Refused
from benchapp.exchange import exporting
from benchapp.exchange.exporting import FORMATS, TABLES, Selection
from benchapp.exchange.model import Delivery
from benchapp.exchange.progress import Progress
from benchapp.methods.spelling import read_date
from benchapp.records.store import Records
from benchapp.ui.app import App
from benchapp.ui.kit.widgets import button, card, column, combo, form, label, line_edit, row, scroll
from benchapp.ui.transfer.page import Page

_PURPOSES = {
    "xlsx": "Every reading and result, one test a row. It can be imported again.",
    "csv": "The same table as plain text, for other programs. For Excel, choose the workbook.",
    "ags4": "One project's results for a client's database. Each test needs its boring and depth.",
    "diggs": "Results as XML for a client's database. Each test needs its project, boring and depth.",
}
_MOST_PROJECTS = 2000


class ExportPage(Page):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._format = combo("Format", [(kind.title, name) for name, kind in FORMATS.items()])
        self._purpose = label(role="muted", wrap=True)
        self._project = combo("Project")
        self._since = line_edit("From day", placeholder="YYYY-MM-DD")
        self._until = line_edit("To day", placeholder="YYYY-MM-DD")
        self._recipient = line_edit("Recipient", placeholder="Who the file is for")
        self._form = form(
            ("Format", self._format),
            ("Project", self._project),
            ("Only from", row(self._since, label("to", "muted"), self._until)),
            ("Recipient", self._recipient),
        )
        choices = card(
            label("Finished tests, signed or not, each with its status", "strong", wrap=True),
            self._form,
            self._purpose,
            row(None, button("Export…", self._export, "primary")),
        )
        self.controls = [choices]
        account = column(self.task, self.banner, (self.notes, 100), None)
        layout = row((scroll(column(choices, None)), 1), (account, 1), spacing=16)
        self.lay_out(layout)
        self._format.currentIndexChanged.connect(self._format_chosen)
        self._format_chosen()

    def refresh(self) -> None:
        chosen = self._project.currentData()
        self._project.clear()
        self._project.addItem("All projects", None)
        for project in self.app.bench.records.index.values("project", _MOST_PROJECTS):
            self._project.addItem(project, project)
        self._project.setCurrentIndex(max(self._project.findData(chosen), 0))

    def _format_chosen(self) -> None:
        self._purpose.setText(_PURPOSES[self._format.currentData()])
        self._form.setRowVisible(self._recipient, self._format.currentData() not in TABLES)

    def _export(self) -> None:
        try:
            selection = Selection(self._project.currentData(), _day(self._since), _day(self._until))
        except Refused as error:
            self.tell(str(error), "bad")
            return
        kind = self._format.currentData()
        if path := self.pick_to_save(selection.project or "tests", [kind]):
            delivery = Delivery(self.app.bench.settings.lab.name, self._recipient.text())
            self.work("Exporting", partial(_send, kind, path, selection, delivery), partial(self._sent, path))

    def _sent(self, path: Path, delivery: Delivery) -> None:
        whole = delivery.written and not delivery.left_out
        self.tell(
            exporting.outcome(delivery, Path(path.name)), "good" if whole else "warn", delivery.messages
        )


def _day(editor: QLineEdit) -> date | None:
    try:
        return read_date(editor.text()) if editor.text().strip() else None
    except Refused as error:
        editor.setFocus()
        raise Refused(f"{editor.accessibleName()}: {error}") from None


def _send(
    kind: str, path: Path, selection: Selection, delivery: Delivery, records: Records, progress: Progress
) -> Delivery:
    exporting.export(records, kind, path, selection, delivery, progress)
    return delivery
