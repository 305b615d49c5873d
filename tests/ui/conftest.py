import gc

import pytest
from PySide6.QtCore import QEvent

from benchapp.bench.bench import Bench
from benchapp.bench.folder import BenchFolder
from benchapp.ui.window import MainWindow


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
