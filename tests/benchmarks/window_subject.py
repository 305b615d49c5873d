"""The measured process of the window benchmark: the real window, reporting on itself."""

import json
import os
import sys
import time
from pathlib import Path

import benchapp.cli.main  # noqa: F401  (a real start pays for this too)
from benchapp.bench.folder import BenchFolder
from benchapp.ui.launch import run


def report(what):
    print(json.dumps(what), flush=True)


def memory():
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 2**20


def open_wizard(window):
    from benchapp.methods.model import Input
    from benchapp.records.model import Observation

    app = window.app
    app.set_operator("Operator 1")
    test_id = app.bench.records.start(
        "d7263-a", "Operator 1", None, [Observation("wax_density", Input("0.9012", "g/cm3"))]
    )
    began = time.perf_counter()
    app.go("wizard", test_id=test_id)
    window.repaint()
    return time.perf_counter() - began


def live(window, seconds):
    from PySide6.QtCore import QEvent, QObject, QTimer

    opening = open_wizard(window)
    readout = window.screen_now.frame.measure.display.value
    painted = {}

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint:
                # The timer fires once this painting, and its transfer to the screen, are over.
                text = readout.text()
                QTimer.singleShot(0, lambda: painted.setdefault(text, time.monotonic()))
            return False

    def begin():
        readout.installEventFilter(Watcher(window))
        began, used = time.monotonic(), time.process_time()

        def end():
            share = (time.process_time() - used) / (time.monotonic() - began) * 100
            report({"painted": painted, "processor": share, "memory": memory(), "opening": opening})

        QTimer.singleShot(seconds * 1000, end)

    QTimer.singleShot(10_000, begin)  # by then the trace is full


def flood(window, frames):
    open_wizard(window)
    sizes, heard = [], 0

    def count(instrument, event):
        nonlocal heard
        heard += 1
        if heard % (frames // 10) == 0:
            sizes.append(memory())
            if len(sizes) == 10:
                report(sizes)

    window.app.heard.connect(count)


if __name__ == "__main__":
    mode, home, *size = sys.argv[1:]

    def begin(window):
        report("painted")
        if size:
            {"live": live, "flood": flood}[mode](window, int(size[0]))

    run(BenchFolder(Path(home)), lambda window: window.painted.connect(lambda: begin(window)))
