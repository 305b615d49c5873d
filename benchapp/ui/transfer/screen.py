"""The screen that holds the pages for import, export and blank tables."""

from PySide6.QtWidgets import QTabWidget

from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import column, label
from benchapp.ui.transfer.blank_page import BlankPage
from benchapp.ui.transfer.export_page import ExportPage
from benchapp.ui.transfer.import_page import ImportPage


class TransferScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._import, self._export = ImportPage(app), ExportPage(app)
        tabs = QTabWidget()
        tabs.tabBar().setAccessibleName("Import or export")
        tabs.addTab(self._import, "Import")
        tabs.addTab(self._export, "Export")
        tabs.addTab(BlankPage(app), "Blank tables")
        self.setLayout(column(label("Import and export", "title"), (tabs, 1)))

    def refresh(self) -> None:
        self._export.refresh()

    def holds(self) -> str:
        busy = self._import.task.busy or self._export.task.busy
        return "A file is being read or written. Wait for it, or press Cancel." if busy else ""

    def escape(self) -> None:
        if self.holds():
            self._import.task.cancel()
            self._export.task.cancel()
        else:
            super().escape()
