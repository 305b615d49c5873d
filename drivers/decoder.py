"""Cuts a stream of bytes into frames and gives their meaning. No input or output, no clock."""

import re
from dataclasses import replace

from drivers.line import hidden_framing
from drivers.protocol import Protocol
from drivers.reading import Fault, Message, Reading, fault
from drivers.units import UNITS

LONGEST_FRAME = 256
STX, ETX = 0x02, 0x03
#: NUL, SOH, STX, ETX, EOT, ACK and DEL, which instruments leave between frames.
_STRAY = b"\x00\x01\x02\x03\x04\x06\x7f"
_FLOW_CONTROL = b"\x11\x13"


def is_garbled(message: object) -> bool:
    return isinstance(message, Fault) and message.name in ("malformed", "incomplete")


def _garbled(name: str, raw: bytes) -> Fault:
    if framing := hidden_framing(raw.strip(b"\r\n")):
        return Fault(name, f"The instrument sends {framing}. Set the data bits and parity to that.", raw)
    return fault(name, raw)


class Decoder:
    """Gives the same messages however the bytes are split. With a channel, the others' frames are dropped."""

    def __init__(self, protocol: Protocol, channel: int | None = None) -> None:
        if channel is not None and protocol.on_channel:
            protocol = protocol.on_channel(channel)
        self._protocol = protocol
        self._channel = channel
        self._terminator = re.compile(b"[" + re.escape(protocol.terminators) + b"]")
        self._echoes = {request.strip() for request in protocol.requests}
        self._buffer = b""
        self._overflowed = False
        self._cut = False
        self._resumed_at: int | None = None

    def joined_midway(self) -> None:
        """Say that the next bytes may be the tail of a frame, which can lose its sign and still parse."""
        self._cut = True

    def paused(self) -> None:
        """Say that the line was quiet for long, so that left-over noise does not spoil the next frame."""
        if self._protocol.frame_length or self._overflowed or not self._buffer.strip(_STRAY):
            self._buffer, self._overflowed, self._cut = b"", False, False
        else:
            self._resumed_at = len(self._buffer)

    def feed(self, data: bytes) -> list[Message]:
        length = self._protocol.frame_length
        found = self._binary(data, length) if length else self._lines(data)
        return [message for message in found if message and self._is_ours(message)]

    def finish(self) -> list[Fault]:
        """The end of a log: what is left was never a whole frame."""
        rest, self._buffer = self._buffer, b""
        return [_garbled("incomplete", rest)] if rest.strip(_STRAY + b" ") else []

    def _is_ours(self, message: Message) -> bool:
        return self._channel is None or getattr(message, "channel", None) in (None, self._channel)

    def _lines(self, data: bytes) -> list[Message | None]:
        found: list[Message | None] = []
        pieces = self._terminator.split(data.translate(None, _FLOW_CONTROL))
        for count, piece in enumerate(pieces, start=1):
            if not self._overflowed:
                self._buffer += piece
            if len(self._buffer) > LONGEST_FRAME:
                found.append(_garbled("incomplete", self._buffer[:LONGEST_FRAME]))
                self._buffer, self._overflowed = b"", True
            if count < len(pieces):
                found.append(self._end_line())
        return found

    def _end_line(self) -> Message | None:
        frame, cut, resumed_at = self._buffer, self._cut, self._resumed_at
        self._buffer, self._overflowed, self._cut, self._resumed_at = b"", False, False, None
        message = self._line(frame)
        if resumed_at and is_garbled(message) and isinstance(rest := self._line(frame[resumed_at:]), Reading):
            return rest
        if cut and (is_garbled(message) or not self._protocol.headed):
            return None
        return message

    def _line(self, frame: bytes) -> Message | None:
        frame = frame.lstrip(_STRAY)
        if not frame.strip(b" ") or frame in self._echoes:
            return None
        return self._meaning(frame)

    def _binary(self, data: bytes, length: int) -> list[Message | None]:
        found: list[Message | None] = []
        data, start = self._buffer + data, 0
        while len(data) - start >= length:
            frame = data[start : start + length]
            if frame[0] == STX and frame[-1] == ETX and not is_garbled(message := self._meaning(frame)):
                found.append(None if self._cut else message)
                self._overflowed = self._cut = False
                start += length
                continue
            if not self._overflowed and not self._cut:
                found.append(fault("malformed", frame))
            self._overflowed = True
            start += 1
        self._buffer = data[start:]
        return found

    def _meaning(self, frame: bytes) -> Message | None:
        text = frame.decode("latin-1")
        for rule in self._protocol.frames:
            if match := rule.regex.fullmatch(text):
                message = rule.meaning(match, frame)
                if isinstance(message, Reading) and message.unit not in (None, *UNITS[self._protocol.kind]):
                    return replace(fault("unit", frame), channel=message.channel)
                return message
        return _garbled("malformed", frame)
