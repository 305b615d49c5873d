"""What every screen is given: the bench, the way to other screens, and word of what has changed."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QSocketNotifier, Signal
from PySide6.QtWidgets import QWidget

from benchapp.bench.bench import Bench
from benchapp.bench.codes import Code
from benchapp.bench.second_look import SecondLook
from benchapp.errors import BenchError
from benchapp.ui.kit.theme import Tone
from benchapp.ui.kit.widgets import Banner

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


class App(QObject):
    heard = Signal(object, object)  # an Instrument, and the Event that it has just delivered
    records_changed = Signal()
    settings_changed = Signal()
    captured = Signal(str, object)  # a test's id and an Observation, after it is committed
    load_moved = Signal(object, str)  # a test whose load crept on after its capture, and the warning
    operator_changed = Signal()
    operator_needed = Signal()
    route_asked = Signal(str, object)
    back_asked = Signal()
    notified = Signal(str, str)

    def __init__(self, bench: Bench, parent: QObject) -> None:
        super().__init__(parent)
        self.bench = bench
        self.second_look = SecondLook(bench)
        self._doorbell = QSocketNotifier(bench.instruments.doorbell, QSocketNotifier.Type.Read, self)
        self._doorbell.activated.connect(self.deliver)

    def go(self, route: str, **arguments: Any) -> None:
        """A screen of the top bar goes back to Home, unless it is visited with `aside=True`."""
        self.route_asked.emit(route, arguments)

    def back(self) -> None:
        self.back_asked.emit()

    def notify(self, text: str, tone: Tone = "info") -> None:
        """Say something above whichever screen is showing."""
        self.notified.emit(text, tone)

    def need_operator(self) -> bool:
        """Whether someone has said who they are. If not, they are asked."""
        if not self.bench.operator:
            self.operator_needed.emit()
        return bool(self.bench.operator)

    def set_operator(self, name: str) -> None:
        self.bench.operator = name
        self.operator_changed.emit()

    def change_settings(self, edit: Callable[["TOMLDocument"], object]) -> None:
        """Edit `bench.toml`. Raises `BenchError`, with the file untouched, if the result would not do."""
        self.bench.change_settings(edit)
        self.settings_changed.emit()

    def save_settings(self, edit: Callable[["TOMLDocument"], object], banner: Banner) -> None:
        try:
            self.change_settings(edit)
        except BenchError as error:
            banner.say(str(error))
        else:
            banner.say("Saved.", "good")

    def write(self, action: Callable[[], object], banner: Banner) -> bool:
        """Run something that writes to the records. If it is refused, the banner says why."""
        try:
            action()
        except BenchError as error:
            banner.say(str(error))
            return False
        banner.say("")
        self.records_changed.emit()
        return True

    def close(self) -> None:
        self._doorbell.setEnabled(False)

    def deliver(self) -> None:
        """Pass on what the instruments have sent."""
        for instrument, event in self.bench.instruments.drain():
            moved = self.second_look.hear(instrument)
            self.heard.emit(instrument, event)
            if moved:
                self.records_changed.emit()
                self.load_moved.emit(*moved)


class Screen(QWidget):
    """One page of the window. It is built when first asked for, and then kept."""

    def __init__(self, app: App) -> None:
        super().__init__()
        self.app = app

    def enter(self, **arguments: Any) -> None:
        """The screen is about to be shown, with the arguments of `App.go`."""
        self.refresh()

    def leave(self) -> None:
        """Another screen is about to be shown, or the window to close."""

    def refresh(self) -> None:
        """The records or the settings changed while this screen was showing."""

    def escape(self) -> None:
        self.app.back()

    def scanned(self, code: Code) -> bool:
        """Whether the screen has its own use for this label. Otherwise the window opens its test."""
        return False

    def whereabouts(self) -> dict[str, Any]:
        """Arguments of `enter` that have changed since, for coming back to this screen."""
        return {}

    def holds(self) -> str:
        """Why the screen cannot be left just now, if it cannot."""
        return ""
