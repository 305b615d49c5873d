"""A cable with speed and parity, which a pseudo-terminal lacks."""

from drivers.uart import carry


class Cable:
    """Stands in for the port and the clock. `every` is how often the instrument sends by itself."""

    def __init__(self, instrument, line=None, every=None, output=None):
        self.instrument = instrument
        self.line = line or instrument.protocol.line
        self.every = every
        self.output = output or instrument.printed
        self.now = 0.0
        self.written = []
        self.on_read = lambda: None

    def open(self, _name, line):
        self._ours, self._waiting = line, b""
        self._next = self.now + min(self.every or 0, 1)
        return self

    def write(self, data):
        self.written.append(data)
        reply = self.instrument.respond(carry(data, self._ours, self.line))
        self._waiting += carry(reply, self.line, self._ours)

    def read(self, seconds):
        self.on_read()
        if self.every and self.now >= self._next:
            self._waiting += carry(self.output(), self.line, self._ours)
            self._next = self.now + self.every
        data, self._waiting = self._waiting, b""
        self.now += 0.01 if data else max(seconds, 0.001)
        assert self.now < 600, "Detect never ended"
        return data

    def close(self):
        pass
