"""The far end of a simulated instrument's cable: a loopback socket, or a pseudo-terminal."""

import os
import select
import shutil
import socket
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Protocol


class Wire(Protocol):
    port: str

    def plug(self) -> None: ...
    def unplug(self) -> None: ...
    def close(self) -> None: ...
    def send(self, data: bytes) -> None: ...
    def receive(self, seconds: float) -> bytes: ...


class SocketWire:
    """A device server with one client at a time. It works on every system."""

    def __init__(self) -> None:
        # The listener stays open while unplugged, so that nothing else can take its port number.
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._client: socket.socket | None = None
        self._plugged = False
        self.port = f"socket://127.0.0.1:{self._listener.getsockname()[1]}"

    def plug(self) -> None:
        self._plugged = True

    def unplug(self) -> None:
        self._plugged = False
        self._hang_up()

    def close(self) -> None:
        self.unplug()
        self._listener.close()

    def send(self, data: bytes) -> None:
        if client := self._client:
            with suppress(OSError):
                client.send(data)

    def receive(self, seconds: float) -> bytes:
        client = self._client
        with suppress(OSError, ValueError):
            ready = select.select([self._listener, *([client] if client else [])], [], [], seconds)[0]
            if client and client in ready:
                with suppress(OSError):
                    if data := client.recv(4096):
                        return data
                self._hang_up()
            elif ready:
                self._accept()
        return b""

    def _accept(self) -> None:
        client = self._listener.accept()[0]
        if self._client or not self._plugged:
            client.close()
            return
        client.setblocking(False)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._client = client

    def _hang_up(self) -> None:
        client, self._client = self._client, None
        if client:
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)
            client.close()


class PtyWire:
    """A new pseudo-terminal at each plugging-in, under a name that stays. Not on Windows."""

    def __init__(self) -> None:
        self._name = Path(tempfile.mkdtemp(prefix="benchapp-")) / "tty"
        self._ends: tuple[int, int] | None = None
        self.port = str(self._name)

    def plug(self) -> None:
        if sys.platform == "win32":
            raise OSError("Windows has no pseudo-terminals.")
        import tty

        if self._ends is None:
            master, slave = os.openpty()
            tty.setraw(slave)
            os.set_blocking(master, False)
            self._name.symlink_to(os.ttyname(slave))
            self._ends = master, slave

    def unplug(self) -> None:
        ends, self._ends = self._ends, None
        self._name.unlink(missing_ok=True)
        for end in ends or ():
            os.close(end)

    def close(self) -> None:
        self.unplug()
        shutil.rmtree(self._name.parent, ignore_errors=True)

    def send(self, data: bytes) -> None:
        if self._ends:
            with suppress(OSError):
                os.write(self._ends[0], data)

    def receive(self, seconds: float) -> bytes:
        if self._ends is None:
            time.sleep(seconds)
        elif select.select([self._ends[0]], [], [], seconds)[0]:
            with suppress(OSError):
                return os.read(self._ends[0], 4096)
        return b""
