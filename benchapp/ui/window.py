"""The main window: the bar of screens above, one screen, and the instruments below."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QPaintEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QMainWindow, QPushButton, QStackedWidget

from benchapp.bench.bench import Bench
from benchapp.bench.codes import Code
from benchapp.bench.finding import find
from benchapp.errors import BenchError
from benchapp.records.model import Status
from benchapp.ui.app import App, Screen
from benchapp.ui.housekeeping import Housekeeping
from benchapp.ui.kit import theme
from benchapp.ui.kit.widgets import Badge, Banner, button, column, holder, line_edit, row
from benchapp.ui.lights import Lights
from benchapp.ui.routes import ROUTES
from benchapp.ui.scanner import Scanner
from benchapp.ui.who import WhoBar

_AT_THE_BENCH = (Status.PLANNED, Status.UNFINISHED, Status.IN_OVEN, Status.FAILED)


class MainWindow(QMainWindow):
    painted = Signal()  # once, after the first paint

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._theme = ""
        self._screens: dict[str, Screen] = {}
        self._trail: list[tuple[str, dict[str, Any]]] = []
        self._was_painted = self._warned_of_closing = False
        self.app = app = App(bench, self)
        self._stack = QStackedWidget()
        self._dress()
        self.setWindowTitle("benchapp: simulated bench" if bench.records.simulated else "benchapp")
        self._notice = Banner("", "info", button("Dismiss", lambda: self._notice.say(""), "quiet"))
        self._unsettled = Banner("", "bad", button("Read it again", self._reload_settings))
        self._who = WhoBar(app)
        self._scanner = Scanner(self)
        self._housekeeping = Housekeeping(app, self)
        middle = column(self._who, self._unsettled, self._notice, (self._stack, 1), spacing=8)
        middle.setContentsMargins(20, 12, 20, 12)
        #: The screen's column, beside which the demo puts its panel.
        self.body = row((middle, 1), spacing=0)
        self.setCentralWidget(holder(column(self._top_bar(), (self.body, 1), self._bottom_bar(), spacing=0)))
        self.setMinimumSize(QSize(1024, 560))
        self.resize(1366, 700)

        app.route_asked.connect(self._go)
        app.back_asked.connect(self._back)
        app.notified.connect(self._notice.say)
        app.operator_needed.connect(self._who.ask)
        app.operator_changed.connect(self._operator_changed)
        app.records_changed.connect(self._refresh)
        app.settings_changed.connect(self._settings_changed)
        self._who.closed.connect(self._cursor_to_screen)
        self._scanner.scanned.connect(self.open_code)
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self._escape)
        QShortcut(QKeySequence(Qt.Key.Key_F2), self, self._finder.setFocus)
        self._show_settings_trouble()
        self._go("home", {})
        self._operator_changed()

    @property
    def screen_now(self) -> Screen:
        return self._screens[self.route]

    @property
    def route(self) -> str:
        return self._trail[-1][0]

    def open_code(self, text: str) -> None:
        """Go to what a label, an id or a tin's name stands for."""
        code = Code.read(text)
        if not text.strip() or (code and self.screen_now.scanned(code)):
            return
        try:
            test, step = find(self.app.bench.records, text)
        except BenchError as error:
            self._finder.selectAll()
            self.app.notify(str(error), "warn")
            return
        if test.status in _AT_THE_BENCH:
            self.app.go("wizard", test_id=test.id, step=step, errand=step is not None)
        else:
            self.app.go("test", test_id=test.id)

    def quit(self) -> None:
        """Close, even if the screen would hold the window open."""
        self._warned_of_closing = True
        self.close()

    def _top_bar(self) -> QFrame:
        self._tabs: dict[str, QPushButton] = {}
        for number, (name, route) in enumerate(((n, r) for n, r in ROUTES.items() if r.tab), 1):
            self._tabs[name] = tab = button(route.tab, partial(self.app.go, name), "nav")
            tab.setCheckable(True)
            tab.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            QShortcut(QKeySequence(f"Ctrl+{number}"), self, partial(self.app.go, name))
            tab.setToolTip(f"Ctrl+{number}")
        self._operator = button("Operator", self._toggle_who, "quiet")
        self._operator.setMaximumWidth(220)
        self._operator.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._operator.setToolTip("Who is at the bench (Ctrl+0)")
        QShortcut(QKeySequence("Ctrl+0"), self, self._toggle_who)
        return _bar("topbar", row(*self._tabs.values(), None, self._operator, spacing=2))

    def _bottom_bar(self) -> QFrame:
        self._finder = line_edit("Open a test or tin", placeholder="Test id or tin (F2)")
        self._finder.setFixedWidth(180)
        self._finder.returnPressed.connect(lambda: self.open_code(self._finder.text()))
        self._bottom = row((Lights(self.app), 1), self._finder)
        if self.app.bench.records.simulated:
            self._bottom.insertWidget(1, Badge("Simulated", "warn"))
        return _bar("statusbar", self._bottom)

    def _go(self, route: str, arguments: dict[str, Any]) -> None:
        if self._trail and (reason := self.screen_now.holds()):
            self._notice.say(reason, "warn")
        else:
            self._notice.say("")
            self._finder.clear()
            self._warned_of_closing = False
            self._show(route, arguments)
        tab = next((name for name, _ in reversed(self._trail) if name in self._tabs), "")
        for name, each in self._tabs.items():
            each.setChecked(name == tab)

    def _show(self, route: str, arguments: dict[str, Any]) -> None:
        if route not in self._screens:
            self._screens[route] = ROUTES[route].load()(self.app)
            self._stack.addWidget(self._screens[route])
        before = self._trail
        if before:
            self.screen_now.leave()
            before[-1][1].update(self.screen_now.whereabouts())
        # The trail holds each screen once, so going back always ends at home.
        kept = [name for name, _ in before].index(route) if route in dict(before) else len(before)
        afresh = ROUTES[route].tab and route != "home" and not arguments.get("aside")
        self._trail = [*before[: 1 if afresh else kept], (route, arguments)]
        self._stack.setCurrentWidget(self._screens[route])
        self._screens[route].setFocus()
        try:
            self._screens[route].enter(**arguments)
        except BenchError as error:
            if route != "home":
                self._show("home", {})
            self._notice.say(str(error), "bad")
        if self.focusWidget() is self.screen_now:
            self.screen_now.focusNextChild()  # the cursor is always on something that shows it

    def _escape(self) -> None:
        if self._who.isVisible() and self._who.isAncestorOf(self.focusWidget()):
            self._who.put_away()
        elif self._finder.hasFocus():
            self._finder.clear()
            self._cursor_to_screen()
        else:
            self.screen_now.escape()

    def _cursor_to_screen(self) -> None:
        (self.screen_now.focusWidget() or self.screen_now).setFocus()

    def _back(self) -> None:
        if len(self._trail) > 1:
            self._go(*self._trail[-2])

    def _refresh(self) -> None:
        self.screen_now.refresh()

    def _toggle_who(self) -> None:
        if self._who.isVisible() and self.app.bench.operator:
            self._who.put_away()
        else:
            self._who.ask()

    def _operator_changed(self) -> None:
        name = self.app.bench.operator
        self._operator.setText(name.replace("&", "&&") or "Pick your name")
        self._operator.setAccessibleDescription(name)
        if name:
            self._who.put_away()

    def _reload_settings(self) -> None:
        self.app.bench.reload_settings()
        self.app.settings_changed.emit()

    def _settings_changed(self) -> None:
        self._show_settings_trouble()
        if self._dress():
            QTimer.singleShot(0, self, self._rebuild)
        else:
            self._refresh()

    def _show_settings_trouble(self) -> None:
        trouble = self.app.bench.settings_trouble
        self._unsettled.say(trouble and f"{trouble} Until that is mended its settings are not in use.")

    def _dress(self) -> bool:
        wanted, application = self.app.bench.settings.bench.theme, QApplication.instance()
        changed, self._theme = wanted != self._theme, wanted
        if changed and isinstance(application, QApplication):
            theme.apply(application, wanted)
        return changed

    def _rebuild(self) -> None:
        """Plots and tables take their colours when they are made."""
        route, arguments = self._trail[-1][0], self._trail[-1][1] | self.screen_now.whereabouts()
        self.screen_now.leave()
        for screen in self._screens.values():
            self._stack.removeWidget(screen)
            screen.deleteLater()
        self._screens, self._trail = {}, []
        self._go("home", {})
        self._go(route, arguments)

    def _after_first_paint(self) -> None:
        from benchapp.ui.sync.status import SyncStatus

        self.painted.emit()
        self._bottom.insertWidget(1, SyncStatus(self.app))

    def showEvent(self, event: QShowEvent) -> None:
        self.windowHandle().installEventFilter(self._scanner)
        super().showEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._was_painted:
            self._was_painted = True
            QTimer.singleShot(0, self, self._after_first_paint)

    def closeEvent(self, event: QCloseEvent) -> None:
        if (reason := self.screen_now.holds()) and not self._warned_of_closing:
            self._warned_of_closing = True
            self._notice.say(f"{reason} Close the window once more to quit all the same.", "bad")
            event.ignore()
            return
        self.screen_now.leave()
        self._housekeeping.stop()
        self.app.close()
        super().closeEvent(event)


def _bar(name: str, layout: QHBoxLayout) -> QFrame:
    bar = QFrame()
    bar.setObjectName(name)
    layout.setContentsMargins(14, 4, 14, 4)
    bar.setLayout(layout)
    return bar
