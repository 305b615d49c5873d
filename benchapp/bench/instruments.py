"""The bench's instruments, and the queue that brings their events over to one thread."""

import socket
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress

from benchapp.bench.instrument import Instrument
from benchapp.bench.settings import InstrumentSettings
from drivers.events import Event, Status

#: If the window stalls, the oldest events go. The gap that leaves makes a gate start afresh.
_BACKLOG = 5000


class Instruments:
    def __init__(self) -> None:
        #: While set, only this one rings the doorbell, and whoever set it must drain the others now and then.
        #: Waking for each frame of each instrument costs more than all that is done with them.
        self.watched: Instrument | None = None
        self._instruments: list[Instrument] = []
        self._events: deque[tuple[Instrument, Event]] = deque(maxlen=_BACKLOG)
        # A socket wakes any event loop on any platform, and keeps Qt objects out of the links' threads.
        self._bell, self._push = socket.socketpair()
        self._bell.setblocking(False)
        self._push.setblocking(False)

    @property
    def doorbell(self) -> int:
        """A socket that is readable when `drain` has something to give."""
        return self._bell.fileno()

    def __iter__(self) -> Iterator[Instrument]:
        return iter(self._instruments)

    def named(self, name: str) -> Instrument | None:
        return next((each for each in self if each.name.casefold() == name.casefold()), None)

    def configure(self, wanted: Iterable[InstrumentSettings]) -> None:
        """Connect these. One whose settings are unchanged keeps its link and its history."""
        old = self._instruments
        self._instruments = [
            next((each for each in old if each.settings == settings), None) or Instrument(settings, self.post)
            for settings in wanted
        ]
        _stop([each for each in old if each not in self._instruments])
        for each in self:
            if each not in old:
                each.link.start()

    def pause(self, name: str) -> None:
        """Free an instrument's port until `resume`."""
        if instrument := self.named(name):
            instrument.link.stop()
            self.post(instrument, Event(0, Status("connecting", "Paused while it is being set up.")))

    def resume(self) -> None:
        for each in self:
            each.link.start()

    def post(self, instrument: Instrument, event: Event) -> None:
        """Queue an event, from any thread."""
        self._events.append((instrument, event))
        if self.watched in (None, instrument):
            with suppress(OSError):  # full, so it is ringing already; or closed
                self._push.send(b"!")

    def drain(self) -> Iterator[tuple[Instrument, Event]]:
        """The waiting events. Each is given just after its instrument has heard it."""
        with suppress(OSError):
            self._bell.recv(65536)
        while self._events:
            instrument, event = self._events.popleft()
            if instrument in self._instruments:
                instrument.hear(event)
                yield instrument, event

    def close(self) -> None:
        _stop(self._instruments)
        self._bell.close()
        self._push.close()


def _stop(instruments: list[Instrument]) -> None:
    for wait in (False, True):
        for each in instruments:
            each.link.stop(wait)
