"""Turns what a tap sees into a log that starts at a frame, as `benchapp decode` needs it."""

from collections.abc import Callable
from typing import Literal

#: "midway" is received too, but so soon after opening the port that it may be the tail of a frame.
Way = Literal["sent", "received", "midway"]
Tap = Callable[[Way, bytes], None]

_ENDS = b"\r\n\x03"
_LONGEST_TAIL = 64


class ByteLog:
    def __init__(self, write: Callable[[bytes], object]) -> None:
        self._write = write
        self._to_skip = 0

    def tap(self, way: Way, data: bytes) -> None:
        if way == "sent":
            self._to_skip = 0
            return
        if way == "midway":
            self._to_skip = _LONGEST_TAIL
        while data and self._to_skip:
            self._to_skip = 0 if data[0] & 0x7F in _ENDS else self._to_skip - 1
            data = data[1:]
        self._write(data)
