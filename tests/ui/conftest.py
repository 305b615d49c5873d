import gc
import os

import pytest
from PySide6.QtCore import QEvent

from benchapp.bench.bench import Bench
from benchapp.bench.folder import BenchFolder
from benchapp.demo.rig import Rig
from benchapp.ui.window import MainWindow
from tests.ui.bench_rig import Hands, settings_for


@pytest.fixture
def open_window(qtbot, qapp, home):
    """Opens the real window on the test's own bench folder, and closes it afterwards."""
    windows = []
    # The collector would otherwise destroy widgets in whichever thread happens to allocate.
    gc.disable()

    def close(window):
        if window in windows:
            windows.remove(window)
            window.quit()
            window.app.bench.close()
            window.deleteLater()
            qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def open_(settings_text="", theme="light", operator="Operator 1"):
        folder = BenchFolder(home)
        folder.make()
        if "[bench]" not in settings_text:
            settings_text += f'\n[bench]\nname = "Bench 1"\nsound = false\ntheme = "{theme}"\n'
        folder.settings_file.write_text(settings_text, encoding="utf-8")
        window = MainWindow(Bench(folder))
        windows.append(window)
        if operator:
            window.app.set_operator(window.app.bench.records.people.add_operator(operator))
        with qtbot.waitSignal(window.painted, timeout=30_000):
            window.show()
        window.activateWindow()
        qapp.processEvents()
        return window

    open_.close = close
    yield open_
    for window in list(windows):
        close(window)
    gc.enable()
    gc.collect()


@pytest.fixture
def rig():
    """The demo's instruments, on pseudo-terminals where the system has them, and without noise."""
    rig = Rig(pty=os.name == "posix")
    for name in ("Balance 1", "Balance 2"):
        rig.instruments[name].noise = 0
    with rig.running():
        yield rig


@pytest.fixture
def wired(rig, open_window, qtbot):
    return Hands(qtbot, open_window(settings_for(rig.tables())))


@pytest.fixture
def typing(open_window, qtbot):
    """A bench with no instruments."""
    return Hands(qtbot, open_window())
