"""A thread that owns one instrument's port, and opens it again whenever it is lost."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Literal, Self

from drivers.adapters import find_port
from drivers.bytelog import Tap
from drivers.connection import Connection
from drivers.conversation import Conversation, not_connected
from drivers.events import Event, Outcome, Status
from drivers.port import Port, PortError
from drivers.reading import Action

_RETRY = 0.5
#: The longest that a request or a stop waits for the thread's attention.
_ATTENTION = 0.1

log = logging.getLogger(__name__)


class Link:
    """`on_event` and `tap` are called from the link's own thread, and must not block."""

    def __init__(
        self,
        connection: Connection,
        on_event: Callable[[Event], None],
        tap: Tap | None = None,
        *,
        as_sent: bool = False,
    ) -> None:
        self.connection = connection
        self.tap = tap
        #: The name under which the port was last found.
        self.port_name = connection.port
        self._on_event = on_event
        self._as_sent = as_sent
        self._requests: deque[Action] = deque()
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        if self._thread and not self._stopping.is_set():
            return
        self.stop()
        self._stopping = threading.Event()
        self._thread = threading.Thread(
            target=self._run, args=(self._stopping,), name=f"link {self.connection.port}", daemon=True
        )
        self._thread.start()

    def stop(self, wait: bool = True) -> None:
        """End the link. With `wait`, the port is free on return, unless the system hangs in opening it."""
        self._stopping.set()
        if wait and self._thread and self._thread is not threading.current_thread():
            self._thread.join(timeout=2)

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def can(self, action: Action) -> bool:
        return self.connection.can(action)

    def request(self, action: Literal["tare", "zero", "identify"]) -> None:
        """Ask from any thread. An `Outcome` follows or, for a successful "identify", an `Identity`."""
        self._requests.append(action)

    def _run(self, stopping: threading.Event) -> None:
        if self.connection.keyboard:
            self._tell(Status("live", "Press the cable's data key: it types the value."))
            return
        self._tell(Status("connecting", f"Opening {self.connection.port}."))
        said = None
        while not stopping.is_set():
            try:
                self.port_name = find_port(self.connection)
                port = Port(self.port_name, self.connection.line)
                said = None
                self._converse(port, stopping)
            except Exception as error:
                if not isinstance(error, PortError):
                    log.exception("The link on %s failed", self.connection.port)
                message = str(error) if isinstance(error, PortError) else f"The link failed: {error!r}."
                if message != said:
                    self._tell(Status("disconnected", message))
                said = message
                stopping.wait(_RETRY)
                # A tare that waited for the cable would be made under some later load.
                while self._requests:
                    self._tell(not_connected(self._requests.popleft()))

    def _converse(self, port: Port, stopping: threading.Event) -> None:
        talk = Conversation(replace(self.connection, port=port.name), time.monotonic(), self._as_sent)
        try:
            while not stopping.is_set():
                self._pass_requests(talk)
                due = talk.tick(time.monotonic())
                self._flush(talk, port)
                now = time.monotonic()
                wait = min(max(due - now, 0), _ATTENTION)
                if data := port.read(wait):
                    if tap := self.tap:
                        tap("midway" if talk.opening else "received", data)
                    talk.receive(data, time.monotonic())
                else:
                    talk.heard_nothing(min(now + wait, time.monotonic()))
        finally:
            talk.close(time.monotonic())
            with suppress(PortError):
                self._flush(talk, port)
            port.close()

    def _pass_requests(self, talk: Conversation) -> None:
        while self._requests:
            action = self._requests.popleft()
            if self.can(action):
                talk.request(action)
            else:
                self._tell(Outcome(action, False, f"This instrument cannot be told to {action} from here."))

    def _flush(self, talk: Conversation, port: Port) -> None:
        events, outgoing, talk.events, talk.outgoing = talk.events, talk.outgoing, [], []
        for event in events:
            self._deliver(event)
        for request in outgoing:
            if self.connection.dtr_pulse and request == self.connection.protocol.read:
                port.pulse_dtr()
                continue
            port.write(request)
            if tap := self.tap:
                tap("sent", request)

    def _tell(self, what: Status | Outcome) -> None:
        self._deliver(Event(time.monotonic(), what))

    def _deliver(self, event: Event) -> None:
        try:
            self._on_event(event)
        except Exception:
            log.exception("An event from %s could not be handled", self.connection.port)
