"""The cost and delay of the serial links. The instruments run in another process, on pseudo-terminals."""

import multiprocessing
import statistics
import time
import tracemalloc
from contextlib import ExitStack

from drivers.connection import Connection
from drivers.decoder import Decoder
from drivers.events import Status
from drivers.link import Link
from drivers.reading import Reading
from drivers.registry import PROTOCOLS
from drivers.simulated.wires import PtyWire

SECONDS, RATE, INSTRUMENTS = 10, 20, 4


def instruments(pipe):
    """Each frame carries the moment of its sending as its mass. At the end, all are unplugged."""
    wires = [PtyWire() for _ in range(INSTRUMENTS)]
    for wire in wires:
        wire.plug()
    pipe.send([wire.port for wire in wires])
    pipe.recv()
    for _ in range(SECONDS * RATE):
        for wire in wires:
            time.sleep(1 / RATE / INSTRUMENTS)
            wire.send(b"S S %.6f g\r\n" % time.monotonic())
    time.sleep(0.1)
    pipe.send(time.monotonic())
    for wire in wires:
        wire.close()


def measure_links():
    delays, lost_at = [], []

    def hear(event):
        if isinstance(event.what, Reading):
            delays.append(time.monotonic() - float(event.what.value))
        elif isinstance(event.what, Status) and event.what.state == "disconnected":
            lost_at.append(event.time)

    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=instruments, args=(theirs,))
    process.start()
    with ExitStack() as links:
        for port in ours.recv():
            table = {"protocol": "mt-sics", "port": port, "mode": "listen"}
            links.enter_context(Link(Connection.from_table(table), hear))
        time.sleep(1)
        began, used = time.monotonic(), time.process_time()
        ours.send("go")
        unplugged = ours.recv()
        share = (time.process_time() - used) / (time.monotonic() - began)
        process.join()
        time.sleep(0.3)
    cuts = statistics.quantiles(delays, n=100)
    yield f"Processor, {INSTRUMENTS} instruments at {RATE} frames/s", f"{share:.1%} of a core"
    yield "Frames delivered", f"{len(delays)} of {SECONDS * RATE * INSTRUMENTS}"
    yield (
        "Last byte to reading, median and 99th percentile",
        f"{cuts[49] * 1e3:.2f} ms, {cuts[98] * 1e3:.2f} ms",
    )
    yield 'Unplugging to "disconnected"', f"{(lost_at[INSTRUMENTS - 1] - unplugged) * 1e3:.0f} ms"


def measure_decoder():
    decoder, began = Decoder(PROTOCOLS["mt-sics"]), time.process_time()
    count = sum(len(decoder.feed(b"S S     412.63 g\r\n" * 200)) for _ in range(250))
    yield "Decoding", f"{count / (time.process_time() - began):,.0f} frames/s"
    tracemalloc.start()
    for _ in range(5000):
        decoder.feed(b"7" * 4096)
    yield (
        "Peak memory in a 20 MB flood with no terminator",
        f"{tracemalloc.get_traced_memory()[1] / 1024:.0f} KiB",
    )


if __name__ == "__main__":
    print("| Measure | Result |\n|---|---|")
    for measure, result in (*measure_links(), *measure_decoder()):
        print(f"| {measure} | {result} |")
