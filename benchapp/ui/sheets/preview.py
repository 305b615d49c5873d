"""A test's data sheet, as it will print."""

from typing import Any

from benchapp.errors import BenchError
from benchapp.report.document import Document
from benchapp.report.letterhead import Letterhead
from benchapp.report.sheet import data_sheet, marks_of
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Badge, Banner, button, column, label, row
from benchapp.ui.sheets.output import Output
from benchapp.ui.sheets.pages import PageView

_NO_NAME = "The lab's name and logo can be added in Settings."


class SheetScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._test_id = ""
        self._advice: str | None = None
        self._banner, self._badge, self._about = Banner(), Badge(), label(role="muted")
        self._pages = PageView("Data sheet")
        self._output = Output(lambda _: self._pages.document, self._banner)
        whole = button("Whole page", lambda: self._pages.show_whole(whole.isChecked()))
        whole.setCheckable(True)
        back = button("Back", self.escape)
        top = row(
            back,
            label("Data sheet", "title"),
            self._badge,
            self._about,
            None,
            whole,
            self._output,
            spacing=14,
        )
        self.setLayout(column(top, self._banner, (self._pages, 1)))

    def enter(self, **arguments: Any) -> None:
        self._test_id = arguments.get("test_id", self._test_id)
        self._advice = None
        self._pages.verticalScrollBar().setValue(0)
        self.refresh()
        self._pages.setFocus()

    def refresh(self) -> None:
        bench = self.app.bench
        lab = bench.settings.lab
        try:
            test = bench.records.test(self._test_id)
        except BenchError as error:
            self._show(None)
            self._advice = None
            self._banner.say(str(error))
            return
        sheet = data_sheet(test, Letterhead.of(lab, bench.folder.path))
        self._show(sheet)
        marks = ", ".join(marks_of(test)).capitalize()
        self._badge.say(marks or "Signed", "warn" if marks else "good")
        self._about.setText(f"{test.id} · {sheet.pages} page{'s' * (sheet.pages > 1)} of {lab.paper}")
        advice = " ".join(sheet.warnings) or ("" if lab.name else _NO_NAME)
        # Records change unasked, as when benches sync, and that must not wipe "could not be saved".
        if advice != self._advice:
            self._advice = advice
            self._banner.say(advice, "warn" if sheet.warnings else "info")

    def _show(self, sheet: Document | None) -> None:
        self._pages.show_document(sheet)
        self._output.setEnabled(sheet is not None)
        self._badge.setVisible(sheet is not None)
        self._about.setVisible(sheet is not None)
