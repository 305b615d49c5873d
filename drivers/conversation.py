"""The dialogue with one instrument while its port is open. It is given bytes and the time; no I/O."""

from collections import deque
from dataclasses import replace
from math import inf

from drivers.connection import Connection
from drivers.decoder import Decoder, is_garbled
from drivers.events import Event, Outcome, State, Status
from drivers.pacing import FASTER_THAN_A_HAND, Origin, Polls, Rhythm
from drivers.presses import Presses
from drivers.reading import Ack, Action, Fault, Identity, Message, Reading, fault
from drivers.tasks import Identifying, Zeroing
from drivers.tickets import Tickets
from drivers.troubleshooting import garbled_line, other_serial_number, silent_line
from drivers.units import doubt

#: Bytes that come this soon after opening may belong to a frame that began before.
OPENING = 0.15
_PAUSE = 0.5
_SILENCE = 1.7
#: Fewer stray bytes than this are a glitch, and no sign of wrong settings.
_NOISE = 8
_BETWEEN_COMPLAINTS = 0.2


class Conversation:
    """Call `receive` or `heard_nothing`, and `tick`; then send `outgoing` and deliver `events`.

    With `as_sent`, it does not keep to the first channel heard, carry a unit over or mark key presses.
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
        self._opened = self._noise_since = now
        self._last_byte = self._last_valid = self._last_complaint = self._stream_asked = -inf
        self.opening = True
        self._noise = b""
        self._ready_at = now + protocol.listen_seconds
        self._polls = Polls(self._ready_at, protocol.poll_seconds, protocol.reply_seconds)
        self._rhythm = Rhythm(FASTER_THAN_A_HAND[protocol.kind])
        self._presses = Presses(FASTER_THAN_A_HAND[protocol.kind])
        self._tickets = Tickets()
        self._queue: deque[Action] = deque()
        self._task: Zeroing | Identifying | None = None
        self._unit: str | None = None
        self._foreign: Fault | None = None
        self._warning: str | None = None
        self._status: Status | None = None
        self._vetting = False
        self._vet()
        waiting = "Press its print or data key." if connection.mode == "listen" else "Waiting for a reading."
        self._set(now, "connecting", f"{connection.port} is open. {waiting}")

    def request(self, action: Action) -> None:
        if action not in self._queue:
            self._queue.append(action)

    def receive(self, data: bytes, now: float) -> None:
        if self.opening:
            self._decoder.joined_midway()
        self._note_noise(data, now)
        self._last_byte = now
        for message in self._decoder.feed(data):
            self._take(message, now)
        if self.opening or now < self._ready_at:
            # It sends unasked. On a Sartorius, a request would now switch the stream off.
            self._polls.next_at = max(self._polls.next_at, now + 1.5 * _PAUSE)
        self.opening = False

    def heard_nothing(self, until: float) -> None:
        """The line was seen to be quiet. The clock alone cannot tell: our thread may have been held up."""
        self.opening &= until < self._opened + OPENING
        if until - self._last_byte > _PAUSE:
            self._decoder.paused()
        if not self._tickets.holding:
            self.events += self._presses.quiet(until)

    def tick(self, now: float) -> float:
        """Do what is due, and give the time by which to call again."""
        if self.opening:
            return self._opened + OPENING
        self.events += self._presses.take(self._tickets.due(now))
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
        """Stop a stream that we started, and leave no tare or zero without its outcome."""
        self.events += self._release()
        if self._stream_asked > -inf and self._protocol.stream_off:
            self.outgoing.append(self._protocol.stream_off)
        for action in [*([self._task.action] if self._task else []), *self._queue]:
            if action != "identify":
                self.events.append(Event(now, not_connected(action)))

    def _vet(self) -> None:
        """Have the instrument say what it is before its readings are passed on."""
        wanted = self._connection.serial_number or self._protocol.identify_first
        if wanted and self._connection.can("identify") and not self._vetting:
            self._vetting = True
            self.request("identify")

    def _poll(self, now: float) -> float:
        due = max(self._polls.next_at, self._rhythm.streams_until)
        if now < due:
            return due
        if self._protocol.read and (self._task or not self._queue):
            self.outgoing.append(self._protocol.read)
            self._polls.sent(now)
        return max(self._polls.next_at, now + 0.01)

    def _keep_streaming(self, now: float) -> None:
        """Start the stream, and start it again if the instrument was switched off meanwhile."""
        quiet = now - max(self._last_valid, self._stream_asked) > _SILENCE
        if self._protocol.stream_on and quiet and now >= self._polls.next_at:
            self.outgoing.append(self._protocol.stream_on)
            self._stream_asked = now

    def _run_tasks(self, now: float) -> None:
        if not self._task and self._queue and now >= self._ready_at and not self._polls.in_flight(now):
            action, protocol = self._queue.popleft(), self._protocol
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
        expected, found = self._connection.serial_number, identity.serial
        if expected and found:
            same = found.casefold().lstrip("0") == expected.strip().casefold().lstrip("0")
            self._warning = None if same else other_serial_number(self._connection, found)
        if identity.model:
            self._foreign = None
        self._alive(now)

    def _take(self, message: Message, now: float) -> None:
        garbled = is_garbled(message)
        if not garbled:
            self._last_valid, self._last_complaint, self._noise = now, -inf, b""
        if isinstance(message, Identity):
            self._unit = message.unit or self._unit
        if self._task and self._task.take(message, now):
            self._run_tasks(now)
        elif isinstance(message, Identity):
            self.events.append(Event(now, message))
        elif isinstance(message, Ack):
            if message.action == "read":
                self._polls.answered(now)
        elif not garbled:
            self._take_value(message, now)
        elif now - self._last_complaint > _BETWEEN_COMPLAINTS:
            self._last_complaint = now
            self._polls.write_off(now)
            self.events.append(Event(now, message))

    def _take_value(self, message: Reading | Fault, now: float) -> None:
        if self._status and self._status.state == "silent":
            # The cable may have been moved to another instrument meanwhile.
            self._vet()
        if isinstance(message, Fault) and message.name == "wrong-device":
            self._foreign = message
        unexpected = not self._polls.in_flight(now)
        origin = self._polls.answered(now)
        self._alive(now)
        if isinstance(message, Fault):
            if origin and not origin.asked:
                self._rhythm.heard(now, None)
            self.events += [*self._release(), Event(now, message)]
        elif origin is None:
            # It may as well have been the print key, so the operator must learn that it was dropped.
            self.events += [Event(now, fault("late", message.raw))] if unexpected else []
        elif self._foreign:
            self.events.append(Event(now, self._foreign))
        elif not self._vetting or self._as_sent:
            self._take_reading(message, origin, now)

    def _take_reading(self, reading: Reading, origin: Origin, now: float) -> None:
        if self._channel is None and not self._as_sent:
            self._channel = reading.channel
        if self._channel is not None and reading.channel not in (None, self._channel):
            self.events.append(Event(now, fault("channel", reading.raw)))
            return
        pressed = (
            not origin.asked
            and not self._rhythm.heard(now, reading.value)
            and self._connection.mode != "stream"
            and self._protocol.kind != "thermometer"
            and not self.opening
            and not self._as_sent
        )
        if reading.unit and not self._as_sent:
            self._unit = reading.unit
        known = reading.unit or self._unit
        reading = replace(reading, unit=known or self._connection.unit)
        assumed = not known and (reading.unit or not self._as_sent)
        event = Event(origin.time, reading, pressed, doubt(reading) if assumed else None)
        self.events += self._presses.take(self._tickets.take(event, reading, now), origin.asked)

    def _release(self) -> list[Event]:
        return [*self._presses.take(self._tickets.release()), *self._presses.release()]

    def _note_noise(self, data: bytes, now: float) -> None:
        """Keep what has come since the last frame that made sense, except the closing lines of its ticket."""
        if now - self._last_valid < _SILENCE:
            return
        if len(self._noise) < _NOISE and now - self._last_byte > _SILENCE * 2:
            self._noise = b""
        if not self._noise:
            self._noise_since = now
        self._noise = (self._noise + data)[-64:]

    def _watch_silence(self, now: float) -> None:
        mode = self._connection.mode
        since = self._polls.waiting_since() if mode == "poll" else self._opened if mode == "stream" else None
        if len(self._noise) >= _NOISE:
            if now - self._noise_since > _SILENCE:
                self._set(now, "silent", garbled_line(self._connection, self._noise))
        elif since is not None and now - max(since, self._last_valid) > _SILENCE:
            self._set(now, "silent", silent_line(self._connection))

    def _alive(self, now: float) -> None:
        self._set(now, "live", f"Connected on {self._connection.port}.")

    def _set(self, now: float, state: State, message: str) -> None:
        status = Status(state, message, self._warning)
        if status != self._status:
            self._status = status
            self.events.append(Event(now, status))


def not_connected(action: Action) -> Outcome:
    return Outcome(action, False, f"Could not {action}: the instrument is not connected.")
