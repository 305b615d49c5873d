"""Keeps the first line of a stream from passing as a key press, which is taken with no test over time."""

from dataclasses import replace

from drivers.events import Event
from drivers.reading import Reading


class Presses:
    """A line that seems to come from the key is held back until it is seen to stand alone."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._held: list[Event] = []

    def take(self, events: list[Event], asked: bool = False) -> list[Event]:
        """The events that may be passed on now. `asked` says that they are replies, which make no stream."""
        passed = self.release() if asked and events else []
        for event in events:
            if not (self._held or event.pressed):
                passed.append(event)
                continue
            self._held.append(event)
            # The same value twice is a double press, or a ticket with a copy.
            if len(self._held) > 2 or _value(event) != _value(self._held[0]):
                passed += [replace(each, pressed=False) for each in self.release()]
        return passed

    def quiet(self, until: float) -> list[Event]:
        """The line was seen to be quiet."""
        return self.release() if self._held and until - self._held[-1].time >= self._seconds else []

    def release(self) -> list[Event]:
        held, self._held = self._held, []
        return held


def _value(event: Event) -> object:
    return event.what.value if isinstance(event.what, Reading) else None
