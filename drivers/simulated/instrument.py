"""What all simulated instruments share: a cable, a thread, and the protocol's own way of answering."""

import re
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from decimal import Decimal
from typing import ClassVar, Self

from drivers.connection import Connection
from drivers.reading import Kind
from drivers.registry import PROTOCOLS
from drivers.simulated.behaviour import Answer, Display
from drivers.simulated.wires import PtyWire, SocketWire, Wire

_ATTENTION = 0.05


def in_steps(value: float, step: Decimal) -> Decimal:
    return round(value / float(step)) * step


class SimulatedInstrument(ABC):
    """Its controls may be worked from any thread."""

    kind: ClassVar[Kind]
    capacity = Decimal(0)

    def __init__(
        self,
        protocol: str,
        unit: str,
        *,
        pty: bool = False,
        wire: Wire | None = None,
        serial_number: str = "SIM0001",
        streaming: bool = False,
        frames_per_second: float = 10,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.protocol = PROTOCOLS[protocol]
        if self.protocol.kind != self.kind or self.protocol.simulated is None:
            raise ValueError(f"{protocol} is not a protocol for a {self.kind}.")
        self.unit = unit
        self.serial_number = serial_number
        self.streaming = streaming
        self.frames_per_second = frames_per_second
        #: While set, it is as if switched off with its adapter still plugged in.
        self.mute = False
        #: The latest changes that commands made to it, such as "tare".
        self.changes: deque[str] = deque(maxlen=100)
        self._behaviour = self.protocol.simulated
        self._clock = clock
        self._lock = threading.RLock()
        self._heard = ""
        self._make_wire: Callable[[], Wire] = (lambda: wire) if wire else PtyWire if pty else SocketWire
        self._wire: Wire | None = None
        self._chores: deque[tuple[Callable[[], None], Future[None]]] = deque()
        self._thread: threading.Thread | None = None

    @abstractmethod
    def display(self) -> Display:
        """What it shows now."""

    @property
    def wire(self) -> Wire:
        with self._lock:
            self._wire = self._wire or self._make_wire()
            return self._wire

    @property
    def port(self) -> str:
        return self.wire.port

    def table(self) -> dict[str, object]:
        """The driver's keys of an `[[instrument]]` table that reaches it."""
        table: dict[str, object] = {"protocol": self.protocol.name, "port": self.port}
        if not self.protocol.sends_unit:
            table["unit"] = self.unit
        if self.protocol.poll_seconds > 0.25:
            table["poll_seconds"] = 0.2
        return table

    def connection(self, **settings: object) -> Connection:
        return Connection.from_table(self.table() | settings)

    def start(self) -> Self:
        if self._thread is None:
            self.wire.plug()
            self._thread = threading.Thread(target=self._serve, name=f"simulated {self.kind}", daemon=True)
            self._thread.start()
        return self

    def stop(self) -> None:
        thread, self._thread = self._thread, None
        if thread:
            thread.join()
        if self._wire:
            self._wire.close()

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    def unplug(self) -> None:
        self._in_own_thread(self.wire.unplug)

    def plug(self) -> None:
        self._in_own_thread(self.wire.plug)

    def press(self) -> None:
        """Press the print or data key."""
        self.send(self.printed())

    def printed(self) -> bytes:
        return (self._behaviour.printed or self._behaviour.frame)(self.display()).encode("latin-1")

    def frame(self) -> bytes:
        return self._behaviour.frame(self.display()).encode("latin-1")

    def send(self, data: bytes) -> None:
        """Put any bytes on the line."""
        with self._lock:
            if not self.mute:
                self.wire.send(data)

    def respond(self, data: bytes) -> bytes:
        """Act on bytes from the computer, and give the reply."""
        with self._lock:
            return "".join(map(self._hear, data.decode("latin-1"))).encode("latin-1")

    def _hear(self, character: str) -> str:
        behaviour = self._behaviour
        self._heard = (self._heard + character)[-64:]
        if behaviour.unterminated:
            command = next((known for known in behaviour.answers if self._heard.endswith(known)), "")
        else:
            command = re.sub(r"[\r\n]", "", self._heard) if character in "\r\n" else ""
        if not command:
            return ""
        self._heard = ""
        echo = command + "\r\n" if behaviour.echoes else ""
        answer = behaviour.answers.get(command.upper() if behaviour.any_case else command)
        return echo + (self._answer(answer) if answer else behaviour.unknown)

    def _answer(self, answer: Answer) -> str:
        shown = self.display()
        if answer.does in ("stream", "stop"):
            if self.streaming != (answer.does == "stream"):
                self.changes.append(answer.does)
            self.streaming = answer.does == "stream"
        elif answer.does:
            self.changes.append(answer.does)
            self._do(answer.does)
        return answer.says.format(
            frame=self._behaviour.frame(shown),
            value=shown.signed,
            unit=shown.unit,
            serial=self.serial_number,
            capacity=f"{self.capacity:f}",
        )

    def _do(self, change: str) -> None:  # noqa: B027
        """Carry out a change. Only a balance has any that alter its reading."""

    def _in_own_thread(self, chore: Callable[[], None]) -> None:
        """A descriptor must not be closed under the thread that waits on it."""
        if self._thread is None:
            chore()
            return
        done: Future[None] = Future()
        self._chores.append((chore, done))
        done.result(timeout=10)

    def _serve(self) -> None:
        next_frame = 0.0
        while self._thread:
            while self._chores:
                chore, done = self._chores.popleft()
                with self._lock:
                    chore()
                done.set_result(None)
            now = time.monotonic()
            if self.streaming and now >= next_frame:
                self.send(self.frame())
                period = 1 / self.frames_per_second
                next_frame = max(next_frame + period, now + period / 2)
            data = self.wire.receive(min(_ATTENTION, next_frame - now) if now < next_frame else _ATTENTION)
            if data and not self.mute:
                self.send(self.respond(data))
