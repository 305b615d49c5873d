"""A network between a bench and the server that can be cut or stalled."""

import select
import socket
import threading
from contextlib import suppress


class Proxy:
    """One connection at a time. The rules look at each piece of data before it is passed on."""

    def __init__(self, lab):
        self._server = ("127.0.0.1", lab.cluster.port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = lab.url(port=self._listener.getsockname()[1]) + "?sslmode=disable&gssencmode=disable"
        self.pieces = self.bytes = 0
        self.cut_at = None  # the piece of which only half arrives, before the line goes dead
        self.hold_at = None  # a piece that holds these bytes waits for `release`
        self.holding = threading.Event()
        self.release = threading.Event()
        self._closing = False
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def close(self):
        self._closing = True
        self.release.set()
        self._thread.join()
        self._listener.close()

    def _serve(self):
        while not self._closing:
            if select.select([self._listener], [], [], 0.05)[0]:
                with suppress(OSError), self._listener.accept()[0] as near:
                    self._relay(near)

    def _relay(self, near):
        self.pieces = self.bytes = 0
        with socket.create_connection(self._server) as far:
            while not self._closing:
                for source in select.select([near, far], [], [], 0.05)[0]:
                    if not self._pass_on(source.recv(1 << 16), far if source is near else near):
                        return

    def _pass_on(self, data, target):
        self.pieces += 1
        self.bytes += len(data)
        if self.hold_at and self.hold_at in data:
            self.holding.set()
            self.release.wait()
        cut = self.pieces == self.cut_at
        target.sendall(data[: len(data) // 2] if cut else data)
        return data and not cut
