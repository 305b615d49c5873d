"""The settings, a page for each subject."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from benchapp.ui.app import App, Screen
from benchapp.ui.history.backups import BackupsPage
from benchapp.ui.history.people import PeoplePage
from benchapp.ui.kit.widgets import column, label
from benchapp.ui.settings.lab import LabPage
from benchapp.ui.settings.limits import LimitsPage
from benchapp.ui.sync.page import SyncPage

_PAGES: dict[str, tuple[str, type[Screen]]] = {
    "lab": ("Lab and bench", LabPage),
    "limits": ("Limits", LimitsPage),
    "people": ("People", PeoplePage),
    "backups": ("Backups", BackupsPage),
    "sync": ("Lab database", SyncPage),
}


class SettingsScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._tabs = QTabWidget()
        self._tabs.setAccessibleName("Settings")
        self._tabs.tabBar().setAccessibleName("Settings pages")
        self._pages = [page(app) for _, page in _PAGES.values()]
        for (title, _), page in zip(_PAGES.values(), self._pages, strict=True):
            page.setContentsMargins(0, 14, 0, 0)
            self._tabs.addTab(page, title)
        self._tabs.currentChanged.connect(lambda _: self.page.enter())
        self.setLayout(column(label("Settings", "title"), (self._tabs, 1), spacing=4))

    @property
    def page(self) -> Screen:
        return self._pages[self._tabs.currentIndex()]

    def enter(self, **arguments: Any) -> None:
        if arguments.get("page") in _PAGES:
            self._tabs.setCurrentIndex(list(_PAGES).index(arguments["page"]))
        self.page.enter()
        if arguments.get("aside"):  # sent here to do one thing, so the cursor begins on the page
            self._tabs.tabBar().setFocus()
            self.focusNextChild()

    def whereabouts(self) -> dict[str, Any]:
        return {"page": list(_PAGES)[self._tabs.currentIndex()]}

    def refresh(self) -> None:
        self.page.refresh()

    def leave(self) -> None:
        for page in self._pages:
            page.leave()

    def holds(self) -> str:
        return next(filter(None, (page.holds() for page in self._pages)), "")
