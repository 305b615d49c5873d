"""Finds an instrument's line settings and protocol. It listens, and sends only when allowed to."""

import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace

from drivers.bytelog import Tap, Way
from drivers.conversation import OPENING
from drivers.line import Line
from drivers.port import Port, PortError
from drivers.probes import SPEEDS, probes
from drivers.reading import Kind
from drivers.recognise import Match, recognise, text_framing
from drivers.registry import of_kind
from drivers.troubleshooting import CABLE

_QUIET = 0.4
_SAMPLE_SECONDS = 2.5
_SAMPLE_BYTES = 2048
#: A stream sends at least once in this time.
_STREAM_GAP = 1.3
_GLITCH = 2
_SHORTEST_FRAME = 7


@dataclass(frozen=True)
class Progress:
    message: str
    finished: bool = False
    #: The likeliest first. Several mean makes whose frames are alike, between which the operator must choose.
    matches: tuple[Match, ...] = ()
    #: Set where the line settings were found and the protocol was not.
    line: Line | None = None


class Detector:
    """`start` runs it in a thread of its own; `progress` says how far it is."""

    def __init__(
        self,
        port: str,
        kind: Kind,
        tap: Tap | None = None,
        *,
        open_port: Callable[[str, Line], Port] = Port,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._port = port
        self._kind: Kind = kind
        self._tap = tap
        self._open_port = open_port
        self._clock = clock
        self._key = "Data" if kind == "caliper" else "Print"
        # A plain device server keeps the speed that was set in it, whatever we ask for.
        self._speeds = list(SPEEDS[:1] if port.lower().startswith("socket://") else SPEEDS)
        self._fixed_speed = len(self._speeds) == 1
        self._may_send = threading.Event()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self.run, name=f"detect {port}", daemon=True)
        self.progress = Progress(
            f"Listening, and sending nothing. Press the instrument's {self._key} key. "
            "If it has none, allow read requests."
        )

    def start(self) -> None:
        self._thread.start()

    def allow_sending(self) -> None:
        """The operator's word that read requests may be tried, once."""
        self._may_send.set()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(timeout=2)

    def run(self) -> None:
        try:
            while not self.progress.finished and not self._stopping.is_set():
                self.progress = self._ask() if self._may_send.is_set() else self._listen()
        except PortError as error:
            self.progress = Progress(str(error), finished=True)

    def _open(self, line: Line) -> "closing[Port]":
        # A duplex Opto-RS cable is dead unless RTS is low, and other cables may be dead unless it is high.
        owners = [each.line for each in of_kind(self._kind) if each.line.baud == line.baud]
        return closing(self._open_port(self._port, replace(line, rts=all(owner.rts for owner in owners))))

    def _listen(self) -> Progress:
        baud = self._speeds[0]
        with self._open(Line(baud)) as port:
            data = self._burst(port, OPENING, "midway")
            cut = len(data) > _GLITCH
            data = data if cut else b""
            while not data:
                if self._stopping.is_set() or self._may_send.is_set():
                    return self.progress
                data = self._burst(port, _QUIET)
            more = self._burst(port, _STREAM_GAP)
        data += more
        if matches := recognise(data, baud, of_kind(self._kind), cut):
            # Two presses of a key are not a stream, unless nobody could have pressed it.
            streaming = bool(more) and (cut or len(matches[0].readings) > 2 or self._kind == "thermometer")
            return _found([replace(match, streaming=streaming) for match in matches])
        if framing := text_framing(data):
            line = Line(baud, framing)
            message = f"Text comes at {line}, but in no {self._kind} format that is built in."
            return Progress(
                f"{message} Choose another format in its menu, or give a pattern.", True, line=line
            )
        if len(data) < _SHORTEST_FRAME:
            # A frame sent faster than we listen shrinks to a few bytes. It may also be a glitch.
            self._speeds.sort(key=lambda speed: (speed <= baud, speed == baud))
        else:
            self._speeds.pop(0)
        if self._speeds:
            return Progress(
                f"Nothing readable came at {baud} baud. Trying {self._speeds[0]}: press {self._key} again."
            )
        if self._fixed_speed:
            return Progress("What comes is not text. Set the instrument's speed in the device server.", True)
        return Progress(f"Data comes, but is not text at any speed. {CABLE}", finished=True)

    def _ask(self) -> Progress:
        answers_at: Line | None = None
        for line, probe, protocols in probes(self._kind):
            baud = line.baud
            if self._stopping.is_set():
                break
            if baud not in self._speeds or (answers_at and answers_at.baud != baud):
                continue
            self.progress = Progress(f"Asking for a reading at {baud} baud.")
            data = self._probe(line, probe)
            if matches := recognise(data, baud, protocols):
                return _found(matches)
            if framing := text_framing(data):
                answers_at = Line(baud, framing)
        self._may_send.clear()
        if answers_at:
            self._speeds = [answers_at.baud, *(baud for baud in self._speeds if baud != answers_at.baud)]
            return Progress(f"It answers at {answers_at}, but with no reading. Press its {self._key} key.")
        return Progress(f"No request was answered; many makes ignore them. Press its {self._key} key.")

    def _probe(self, line: Line, probe: bytes) -> bytes:
        with self._open(line) as port:
            # Twice: what was sent at a wrong speed may still lie in the instrument, and spoil the first.
            for _ in range(2):
                port.write(probe)
                if self._tap:
                    self._tap("sent", probe)
                data = self._burst(port, _QUIET)
        return data

    def _burst(self, port: Port, wait: float, way: Way = "received") -> bytes:
        """What comes within `wait`, and after it until the line is quiet or there is enough."""
        data = more = self._read(port, wait, way)
        enough_at = self._clock() + _SAMPLE_SECONDS
        while more and len(data) < _SAMPLE_BYTES and self._clock() < enough_at:
            more = self._read(port, _QUIET, "received")
            data += more
        return data

    def _read(self, port: Port, wait: float, way: Way) -> bytes:
        until = self._clock() + wait
        while not self._stopping.is_set() and (left := until - self._clock()) > 0:
            if data := port.read(min(left, 0.1)):
                if self._tap:
                    self._tap(way, data)
                return data
        return b""


def _found(matches: list[Match]) -> Progress:
    first = matches[0]
    if len(matches) == 1:
        return Progress(f"Found {first.protocol.title} at {first.line}.", True, (first,))
    message = f"Found it at {first.line.baud} baud. Several makes send such lines: choose yours."
    return Progress(message, True, tuple(matches))
