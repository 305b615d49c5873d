"""A blank table for each method, to fill in a spreadsheet and import."""

from benchapp.errors import BenchError
from benchapp.exchange.exporting import TABLES
from benchapp.exchange.output import replacing
from benchapp.exchange.table_out import write_blank
from benchapp.methods.registry import METHODS
from benchapp.ui.app import App
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.widgets import column, label
from benchapp.ui.transfer.page import Page


class BlankPage(Page):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        methods = Table("Blank tables", ["Method", "Standard"], stretch=0)
        methods.fill((method.id, [method.title, method.standard]) for method in METHODS.values())
        methods.opened.connect(self._save)
        invitation = "For field results and old paper tests. Choose a method to save its blank table."
        self.lay_out(column(label(invitation, "muted", wrap=True), self.banner, (methods, 1)))

    def _save(self, method_id: str) -> None:
        if path := self.pick_to_save(method_id, TABLES):
            try:
                with replacing(path) as file:
                    write_blank(file, METHODS[method_id], xlsx=path.suffix.lower() != ".csv")
            except BenchError as error:
                self.tell(str(error), "bad")
            else:
                self.tell(f"Saved {path.name}. Fill in a row for each test, then import it.", "good")
