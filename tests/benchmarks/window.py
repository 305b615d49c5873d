"""The window's start, latency, processor use and memory.

python -m tests.benchmarks.window [--frames N]

Each figure comes from a process of its own, running the real window. The simulated instruments run in this
one, on pseudo-terminals, so their work is not counted. Linux only: it reads /proc. With no display it runs
offscreen; under `xvfb-run` painting also goes to an X server.
"""

import argparse
import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from pathlib import Path

import tomlkit

from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.gauges import SimulatedCaliper, SimulatedThermometer

BARE = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow
import os, pyqtgraph
class Plot(pyqtgraph.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, lambda: (print("painted", flush=True), os._exit(0)))
app = QApplication([]); window = QMainWindow(); window.setCentralWidget(Plot())
window.resize(1366, 700); window.show(); app.exec()
"""
SUBJECT = [sys.executable, "-m", "tests.benchmarks.window_subject"]
STARTS = 9
SECONDS = 30


def until_painted(command):
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline()
        took = time.perf_counter() - began
        process.kill()
    return took


def start_up(home):
    for package in ("benchapp", "drivers"):  # as installing does
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    commands = {
        "bare": [sys.executable, "-c", BARE],
        "home": [*SUBJECT, "start", home],
        "demo": [sys.executable, "-m", "benchapp", "--home", home, "demo", "--json"],
    }
    rounds = [{name: until_painted(command) for name, command in commands.items()} for _ in range(STARTS + 1)]
    return {name: statistics.median(each[name] for each in rounds[1:]) for name in commands}


@contextmanager
def four_instruments(home):
    """They send only what `stream` gives them, so that the time of each last byte is known."""
    made = [
        SimulatedBalance("mt-sics", pty=True, noise=0, settle_seconds=0),
        SimulatedBalance("a-and-d", readability="1", capacity="60000", pty=True, noise=0, settle_seconds=0),
        SimulatedCaliper("mitutoyo", pty=True),
        SimulatedThermometer("fluke-1502", pty=True, lag_seconds=0),
    ]
    with ExitStack() as stack:
        tables = [
            {"name": f"No. {n}", **stack.enter_context(i).table(), "mode": "listen"}
            for n, i in enumerate(made, 1)
        ]
        settings = {"bench": {"sound": False}, "instrument": tables}
        (Path(home) / "bench.toml").write_text(tomlkit.dumps(settings))
        yield made


def stream(instruments, stop, sent):
    """Twenty frames a second from each, every one a new value: the load drifts and is never captured."""
    fine, coarse, caliper, thermometer = instruments
    tick, began = 0, time.monotonic()
    while not stop.wait(max(began + tick / 80 - time.monotonic(), 0)):
        count = tick // 4
        if tick % 4 == 0:
            grams = Decimal(30000 + count) / 100
            fine.put(grams)
            frame = fine.frame()
            sent[f"{grams:.2f} g"] = time.monotonic()
            fine.send(frame)
        else:
            coarse.put(8000 + count)
            caliper.move(50 + count / 100)
            thermometer.set_temperature(20 + count / 1000)
            instruments[tick % 4].send(instruments[tick % 4].frame())
        tick += 1


def pour(instruments, stop):
    """About 4000 frames a second, as fast as the window takes them."""
    count = 0
    while not stop.wait(0.012):
        instruments[0].send(
            b"".join(b"S D %10.2f g\r\n" % (300 + (count + n) % 5000 / 100) for n in range(50))
        )
        count += 50


def watch(command, feed):
    """What the subject reports while it is fed."""
    stop = threading.Event()
    feeder = threading.Thread(target=feed, args=(stop,))
    with subprocess.Popen(command, stdout=subprocess.PIPE) as subject:
        assert subject.stdout.readline()
        feeder.start()
        report = subject.stdout.readline()
        stop.set()
        feeder.join()
        subject.kill()
    return json.loads(report)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--frames", type=int, default=1_000_000, help="for the memory figure")
    frames = parser.parse_args().frames
    if not os.environ.get("DISPLAY"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    sent = {}
    with tempfile.TemporaryDirectory() as home, four_instruments(home) as instruments:
        started = start_up(home)
        seen = watch([*SUBJECT, "live", home, str(SECONDS)], lambda stop: stream(instruments, stop, sent))
        memory = watch([*SUBJECT, "flood", home, str(frames)], lambda stop: pour(instruments, stop))
    delays = sorted(at - sent[text] for text, at in seen["painted"].items())
    bare = started["bare"]
    print("| Measure | Result |\n|---|---|")
    print(f"| Start of a bare Qt window with one plot | {bare:.2f} s |")
    print(f"| Start to the painted home screen | {started['home']:.2f} s, {started['home'] / bare:.2f} x |")
    print(f"| Start of the demo | {started['demo']:.2f} s, {started['demo'] / bare:.2f} x |")
    print(f"| First opening of the wizard | {seen['opening']:.2f} s |")
    median, slow = statistics.median(delays) * 1000, delays[len(delays) * 99 // 100] * 1000
    print(
        f"| Last byte to the painted value ({len(delays)} frames) | "
        f"median {median:.1f} ms, 99th percentile {slow:.1f} ms |"
    )
    print(f"| Processor use | {seen['processor']:.1f} % of a core |")
    print(f"| Memory in the wizard | {seen['memory']:.0f} MiB |")
    print(f"| Memory after {frames // 10} and {frames} frames | {memory[0]:.1f} and {memory[-1]:.1f} MiB |")


if __name__ == "__main__":
    main()
