"""Starting the window: one per bench folder, with a calm word for whatever goes wrong."""

import gc
import logging
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from types import TracebackType

from PySide6.QtCore import QLockFile, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from benchapp.assets import RESOURCES
from benchapp.bench import logbook
from benchapp.bench.bench import Bench
from benchapp.bench.folder import BenchFolder
from benchapp.errors import BenchError
from benchapp.records.faults import DamagedFile
from benchapp.ui.damage import PUT_BACK
from benchapp.ui.routes import ROUTES
from benchapp.ui.window import MainWindow

log = logging.getLogger(__name__)

_IDLE_MS = 200


def application() -> QApplication:
    # Above 64 pixels Qt would trace each digit of the live reading afresh for every frame.
    os.environ.setdefault("QT_MAX_CACHED_GLYPH_SIZE", "200")
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(["benchapp"])
    app.setDesktopFileName("benchapp")
    app.setWindowIcon(QIcon(str(RESOURCES / "icons" / "benchapp.svg")))
    return app


def run(
    folder: BenchFolder,
    prepare: Callable[[MainWindow], object] = lambda window: None,
    around: AbstractContextManager[object] | None = None,
) -> None:
    """Show the window until it is closed. `prepare` sees it before it is shown.

    `around` is entered once the folder is known to be free, and before its settings are read.
    """
    app = application()
    # Qt's loop would swallow Ctrl+C, and every reading is on the disk already.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()  # see housekeeping
    try:
        with opened(folder, around) as window:
            prepare(window)
            # Loading the plots takes a moment, which is best spent while the operator reads the home screen.
            window.painted.connect(lambda: QTimer.singleShot(_IDLE_MS, window, ROUTES["wizard"].load))
            room = window.screen().availableSize()
            if _attended() and (
                room.width() <= window.width() + 100 or room.height() <= window.height() + 100
            ):
                window.resize(window.size().boundedTo(room))
                window.showMaximized()
            else:
                window.show()
            gc.freeze()
            app.exec()
    except BenchError as error:
        # Started from an icon, there is no console to read.
        if _attended():
            ask(str(error))
        raise


@contextmanager
def opened(folder: BenchFolder, around: AbstractContextManager[object] | None = None) -> Iterator[MainWindow]:
    folder.make()
    with _only_window(folder), around or nullcontext():
        handler = logbook.open_logbook(folder.logs)
        bench = _open_bench(folder)
        hook = sys.excepthook
        try:
            window = MainWindow(bench)
            sys.excepthook = _calm_hook(window)
            yield window
        finally:
            sys.excepthook = hook
            bench.close()
            logbook.close_logbook(handler)


def ask(text: str, offer: str = "") -> bool:
    """A message for when there is no window to put it in. True if the offer was taken."""
    box = QMessageBox(QMessageBox.Icon.Information, "benchapp", "")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    yes = box.addButton(offer, QMessageBox.ButtonRole.AcceptRole) if offer else None
    box.addButton("Close", QMessageBox.ButtonRole.RejectRole)
    box.exec()
    return yes is not None and box.clickedButton() is yes


def _attended() -> bool:
    return QApplication.platformName() not in ("offscreen", "minimal")


@contextmanager
def _only_window(folder: BenchFolder) -> Iterator[None]:
    lock = QLockFile(os.fspath(folder.path / "window.lock"))
    lock.setStaleLockTime(0)  # a lock is stale when its program has died, however old it is
    # A folder that cannot hold the lock cannot be harmed by a second window either.
    if not lock.tryLock(100) and lock.error() == QLockFile.LockError.LockFailedError:
        raise BenchError(
            f"benchapp is already open on this bench ({folder.path}). "
            "Switch to that window: it has the instruments."
        )
    try:
        yield
    finally:
        lock.unlock()


def _open_bench(folder: BenchFolder) -> Bench:
    try:
        return Bench(folder)
    except DamagedFile as damage:
        log.error("%s", damage)
        if damage.backup is None or not _attended():
            raise
        if not ask(damage.offer, PUT_BACK):
            raise SystemExit(1) from None
        from benchapp.records.restore import restore

        restore(damage.file, damage.backup, simulated=folder.simulated)
        return Bench(folder)


def _calm_hook(
    window: MainWindow,
) -> Callable[[type[BaseException], BaseException, TracebackType | None], None]:
    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, BenchError):
            window.app.notify(str(error), "bad")
            return
        log.error("Unexpected error", exc_info=(kind, error, trace))
        where = window.app.bench.folder.logs / logbook.FILE_NAME
        window.app.notify(
            "Something unexpected went wrong. Every reading shown as captured is saved, and you can "
            f"carry on. The details are in {where}.",
            "warn",
        )

    return hook
