"""Keeps the gross line of a printed ticket from passing as the reading when a net line comes with it."""

from dataclasses import replace

from drivers.events import Event
from drivers.reading import Reading

#: Three lines at 1200 baud.
_TICKET_SECONDS = 0.6


class Tickets:
    """A gross line is held back briefly. It counts only if it stands alone."""

    def __init__(self) -> None:
        self._held: tuple[Event, Reading, float] | None = None
        self._net: tuple[Reading, float] | None = None

    @property
    def holding(self) -> bool:
        return self._held is not None

    def take(self, event: Event, reading: Reading, now: float) -> list[Event]:
        if self._held and not reading.gross and self._held[1].unit == reading.unit:
            # The ticket's first line is the one that shows whether a key or a request brought it.
            event, self._held = replace(self._held[0], what=reading), None
        released = self.release()
        if reading.gross:
            self._held = event, reading, now
            return released
        self._net = reading, now
        return [*released, event]

    def due(self, now: float) -> list[Event]:
        return self.release() if self._held and now - self._held[2] >= _TICKET_SECONDS else []

    def release(self) -> list[Event]:
        if not self._held:
            return []
        (event, gross, came), self._held = self._held, None
        if self._net and self._net[0].unit == gross.unit and came - self._net[1] < _TICKET_SECONDS:
            return []
        return [event]
