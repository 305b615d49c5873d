"""The dialogue with one instrument while its port is open. It is given bytes and the time; no I/O."""

from collections import deque
from dataclasses import replace
from math import inf

from drivers.connection import Connection
from drivers.decoder import Decoder, is_garbled
from drivers.events import Event, Outcome, State, Status
from drivers.pacing import Origin, Polls, Rhythm
from drivers.reading import Ack, Action, Fault, Identity, Message, Reading, fault
from drivers.tasks import Identifying, Zeroing
from drivers.troubleshooting import garbled_line, silent_line
from drivers.units import doubt

#: Bytes that come this soon after opening may belong to a frame that began before.
_OPENING = 0.15
_PAUSE = 0.5
_SILENCE = 1.7
#: Three lines of a ticket at 1200 baud.
_TICKET = 0.6


class Conversation:
    """Call `receive` and `tick`; then send what is in `outgoing` and deliver what is in `events`.

    With `as_sent`, every channel is passed on and no unit is carried over from an earlier frame.
    """

    def __init__(self, connection: Connection, now: float, as_sent: bool = False) -> None:
        self.outgoing: list[bytes] = []
        self.events: list[Event] = []
        self._connection = connection
        self._protocol = protocol = connection.protocol
        self._as_sent = as_sent
        self._channel = connection.channel
        if self._channel is None and connection.mode == "poll" and protocol.on_channel:
            self._channel = protocol.channels[0]
        self._decoder = Decoder(protocol, self._channel)
        self._opened = self._last_valid = self._last_started = now
        self._last_byte: float | None = None
        self._noise = b""
        self._ready_at = now + protocol.listen_seconds
        self._polls = Polls(self._ready_at, protocol.poll_seconds, protocol.reply_seconds)
        self._rhythm = Rhythm()
        self._queue: deque[Action] = deque()
        self._task: Zeroing | Identifying | None = None
        self._stream_started = False
        self._unit: str | None = None
        self._gross: Event | None = None
        self._net_until = -inf
        self._foreign: Fault | None = None
        self._warning: str | None = None
        self._status: Status | None = None
        self._vetting = False
        self._vet()
        waiting = "Press the instrument's print or data key." if connection.mode == "listen" else ""
        self._set(now, "connecting", f"{connection.port} is open. {waiting or 'Waiting for a reading.'}")

    def request(self, action: Action) -> None:
        if action not in self._queue:
            self._queue.append(action)

    def receive(self, data: bytes, now: float) -> None:
        if self._last_byte is None and now - self._opened < _OPENING:
            self._decoder.joined_midway()
        elif self._last_byte is not None and now - self._last_byte > _PAUSE:
            self._decoder.paused()
        self._last_byte = now
        self._noise = (self._noise + data)[-64:]
        for message in self._decoder.feed(data):
            self._take(message, now)
        if self._last_started == self._opened and now < self._ready_at:
            # It was sending before we asked. On a Sartorius, a request would now switch the stream off.
            self._rhythm.streams_until = max(self._rhythm.streams_until, now + _PAUSE)

    def tick(self, now: float) -> float:
        """Do what is due, and give the time by which to call again."""
        if self._gross and now >= self._gross.time + _TICKET:
            self._release_gross()
        if self._task and now >= self._task.deadline:
            self._task.expire(now)
        self._run_tasks(now)
        if self._task and self._task.blocks_polls:
            return self._task.deadline
        self._watch_silence(now)
        if self._connection.mode == "poll":
            return self._poll(now)
        if self._connection.mode == "stream":
            self._keep_streaming(now)
        return inf

    def close(self, now: float) -> None:
        """Leave the instrument quiet, and leave no request without its outcome."""
        self._release_gross()
        if self._stream_started and self._protocol.stream_off:
            self.outgoing.append(self._protocol.stream_off)
        for action in [*([self._task.action] if self._task else []), *self._queue]:
            if action != "identify":
                self.events.append(Event(now, not_connected(action)))

    def _vet(self) -> None:
        """Have the instrument say what it is before its readings are passed on."""
        wanted = self._connection.serial_number or self._protocol.identify_first
        if wanted and self._connection.can("identify"):
            self._vetting = True
            self.request("identify")

    def _poll(self, now: float) -> float:
        due = max(self._polls.next_at, self._rhythm.streams_until)
        if now < due:
            return due
        if self._protocol.read and not (self._queue and not self._task):
            self.outgoing.append(self._protocol.read)
            self._polls.sent(now)
            self._last_started = now
        return max(self._polls.next_at, now + 0.01)

    def _keep_streaming(self, now: float) -> None:
        """Start the stream, and start it again if the instrument was switched off meanwhile."""
        quiet = now - max(self._last_valid, self._last_started) > _SILENCE
        first = not self._stream_started and now >= max(self._ready_at, self._rhythm.streams_until)
        if self._protocol.stream_on and (first or quiet):
            self.outgoing.append(self._protocol.stream_on)
            self._stream_started, self._last_started = True, now

    def _run_tasks(self, now: float) -> None:
        if not self._task and self._queue and now >= self._ready_at and not self._polls.in_flight(now):
            action = self._queue.popleft()
            protocol = self._protocol
            self._task = (
                Identifying(protocol, now) if action == "identify" else Zeroing(action, protocol, now)
            )
        if not self._task:
            return
        self.outgoing += self._task.outgoing
        self._task.outgoing.clear()
        if result := self._task.result:
            self._vetting = self._vetting and self._task.action != "identify"
            self._task = None
            if isinstance(result, Identity):
                self._recognise(result, now)
            self.events.append(Event(now, result))

    def _recognise(self, identity: Identity, now: float) -> None:
        expected = self._connection.serial_number
        if expected and identity.serial:
            same = identity.serial.casefold().lstrip("0") == expected.strip().casefold().lstrip("0")
            self._warning = None if same else (
                f"Serial number {identity.serial} answers on {self._connection.port}, but {expected} was "
                "set up. Check the cables, or correct the instrument's settings."
            )  # fmt: skip
        self._alive(now)

    def _take(self, message: Message, now: float) -> None:
        if isinstance(message, Identity):
            self._unit = message.unit or self._unit
        if not is_garbled(message):
            self._last_valid, self._noise = now, b""
        if self._task and self._task.take(message, now):
            self._run_tasks(now)
        elif isinstance(message, Fault) and is_garbled(message):
            self._polls.write_off(now)
            self.events.append(Event(now, message))
        elif isinstance(message, Identity):
            self.events.append(Event(now, message))
        elif isinstance(message, Ack):
            if message.action == "read":
                self._polls.answered(now)
        else:
            self._take_value(message, now)

    def _take_value(self, message: Reading | Fault, now: float) -> None:
        if self._status and self._status.state == "silent":
            # The cable may have been moved to another instrument meanwhile.
            self._vet()
        origin = self._polls.answered(now)
        if isinstance(message, Fault) and message.name == "wrong-device":
            self._foreign = message
        self._alive(now)
        if origin is None:
            return
        if isinstance(message, Fault):
            if not origin.asked:
                self._rhythm.heard(now, None)
            self.events.append(Event(now, message))
        elif self._foreign:
            self.events.append(Event(now, self._foreign))
        elif not self._vetting:
            self._take_reading(message, origin, now)

    def _take_reading(self, reading: Reading, origin: Origin, now: float) -> None:
        if self._channel is None and not self._as_sent:
            self._channel = reading.channel
        if self._channel is not None and reading.channel not in (None, self._channel):
            self.events.append(Event(now, fault("channel", reading.raw)))
            return
        if reading.gross and now < self._net_until:
            return
        if self._gross and not reading.gross and getattr(self._gross.what, "unit", None) == reading.unit:
            # Both lines are of one ticket, and the net line is what the display shows.
            event, self._gross = replace(self._gross, what=reading), None
        else:
            self._release_gross()
            event = self._event(reading, origin, now)
        if reading.gross:
            self._gross = event
        else:
            self._net_until = now + _TICKET if reading.unit == self._unit or self._as_sent else -inf
            self.events.append(event)

    def _event(self, reading: Reading, origin: Origin, now: float) -> Event:
        pressed = (
            not origin.asked
            and not self._rhythm.heard(now, reading.value)
            and self._connection.mode != "stream"
            and self._protocol.kind != "thermometer"
            and now - self._opened >= _OPENING
        )
        if reading.unit:
            self._unit = self._unit if self._as_sent else reading.unit
            return Event(origin.time, reading, pressed)
        reading = replace(reading, unit=self._unit or self._connection.unit)
        return Event(origin.time, reading, pressed, None if self._unit else doubt(reading))

    def _release_gross(self) -> None:
        if self._gross:
            self.events.append(self._gross)
            self._gross = None

    def _watch_silence(self, now: float) -> None:
        mode = self._connection.mode
        since = self._polls.waiting_since() if mode == "poll" else self._last_valid
        garbled = len(self._noise) >= 24 and now - self._last_valid > _SILENCE
        limit = _SILENCE + (self._protocol.poll_seconds if mode == "stream" else 0)
        quiet = since is not None and now - max(since, self._last_valid) > limit
        if garbled and (mode != "listen" or self._decoder_is_lost(now)):
            self._set(now, "silent", garbled_line(self._connection, self._noise))
        elif quiet and mode != "listen":
            explain = garbled_line(self._connection, self._noise) if len(self._noise) > 8 else None
            self._set(now, "silent", explain or silent_line(self._connection))

    def _decoder_is_lost(self, now: float) -> bool:
        """Whether what a key sent is noise, and not just the closing lines of a ticket."""
        return (
            self._last_byte is not None
            and self._last_byte - self._last_valid > _SILENCE
            and (now - self._last_byte > _PAUSE or len(self._noise) == 64)
        )

    def _alive(self, now: float) -> None:
        self._set(now, "live", f"Connected on {self._connection.port}.")

    def _set(self, now: float, state: State, message: str) -> None:
        status = Status(state, message, self._warning)
        if status != self._status:
            self._status = status
            self.events.append(Event(now, status))


def not_connected(action: Action) -> Outcome:
    return Outcome(action, False, f"Could not {action}: the instrument is not connected.")
