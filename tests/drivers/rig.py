"""Simulated instruments of any kind, and a link whose events a test can wait for."""

import queue
import sys
import time
from decimal import Decimal

import pytest

from drivers.events import Status
from drivers.link import Link
from drivers.reading import Reading
from drivers.registry import PROTOCOLS
from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.gauges import SimulatedCaliper, SimulatedThermometer

PATIENCE = 30
needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")

#: What `simulated` makes each kind show.
SHOWN = {
    "balance": (Decimal("412.63"), "g"),
    "caliper": (Decimal("71.12"), "mm"),
    "thermometer": (Decimal("21.4"), "C"),
}


def simulated(name, value=None, **options):
    kind = PROTOCOLS[name].kind
    value = SHOWN[kind][0] if value is None else value
    if kind == "thermometer":
        return SimulatedThermometer(name, celsius=float(value), **options)
    if kind == "caliper":
        caliper = SimulatedCaliper(name, **options)
        caliper.move(value)
        return caliper
    return SimulatedBalance(name, noise=0, basket=float(value), **options)


class Watched(Link):
    def __init__(self, connection):
        self._seen = queue.SimpleQueue()
        super().__init__(connection, self._seen.put)

    def until(self, wanted, meanwhile=lambda: None):
        """The next event that `wanted` accepts. `meanwhile` is done again whenever nothing happens."""
        passed, deadline = [], time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            try:
                event = self._seen.get(timeout=0.3)
            except queue.Empty:
                meanwhile()
                continue
            if wanted(event):
                return event
            passed.append(event.what)
        pytest.fail(f"It never came. The last events were {passed[-5:]}")

    def next(self, kind=Reading, **options):
        return self.until(lambda event: isinstance(event.what, kind), **options).what

    def state(self, state):
        return self.until(lambda event: isinstance(event.what, Status) and event.what.state == state).what
