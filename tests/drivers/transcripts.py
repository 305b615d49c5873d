"""Lets a driver's test read as the frames and the conversation themselves."""

from drivers.connection import Connection
from drivers.conversation import Conversation
from drivers.decoder import Decoder
from drivers.events import Outcome, Status
from drivers.reading import Fault, Identity, Reading
from drivers.registry import PROTOCOLS


def words(message):
    """A message in short: "12.30 g stable", "overload", "tare done" or "serial 123"."""
    match message:
        case Reading():
            mark = {True: "stable", False: "moving", None: None}[message.stable]
            return " ".join(filter(None, (message.digits, message.unit, mark)))
        case Fault():
            return message.name
        case Outcome():
            return f"{message.action} {'done' if message.done else 'failed'}"
        case Identity():
            return " ".join(f"{key} {text}" for key, text in vars(message).items() if text and key != "raw")


def decoded(protocol, *pieces, channel=None):
    decoder = Decoder(PROTOCOLS[protocol] if isinstance(protocol, str) else protocol, channel)
    messages = [message for piece in pieces for message in decoder.feed(piece)] + decoder.finish()
    return [words(message) for message in messages if isinstance(message, Reading | Fault)]


def check_frames(protocol, frames):
    """Each frame means what is listed (None for nothing): whole, byte by byte, and with another behind it."""
    for frame, meaning in frames.items():
        expected = [meaning] if meaning else []
        assert decoded(protocol, frame) == expected, frame
        assert decoded(protocol, *(bytes([byte]) for byte in frame)) == expected, frame
        if meaning != "incomplete":
            assert decoded(protocol, frame + frame) == expected * 2, frame


class Talk:
    """A link's conversation on a clock that only the test moves."""

    def __init__(self, protocol, *, settle=True, **settings):
        table = {"protocol": protocol, "port": "COM3"} | settings
        self.connection = Connection.from_table(table, need_unit=False)
        self.now = 0.0
        self.conversation = Conversation(self.connection, self.now)
        self.events = self.conversation.events
        if settle:
            self.wait(self.connection.protocol.listen_seconds + 0.02)

    def wait(self, seconds):
        for _ in range(round(seconds * 100)):
            self.now += 0.01
            self.conversation.heard_nothing(self.now)
            self.conversation.tick(self.now)

    def hear(self, data):
        self.conversation.receive(data, self.now)
        self.conversation.tick(self.now)

    def sent(self):
        """What went out since the last look."""
        data = b"".join(self.conversation.outgoing)
        self.conversation.outgoing.clear()
        return data

    def exchange(self, request, reply=b""):
        """The next thing sent must be `request`, which gets `reply`."""
        for _ in range(500):
            if self.conversation.outgoing:
                break
            self.wait(0.01)
        assert self.conversation.outgoing[:1] == [request]
        self.conversation.outgoing.pop(0)
        if reply:
            self.hear(reply)

    def request(self, action):
        assert self.connection.can(action)
        self.conversation.request(action)

    @property
    def said(self):
        return [words(event.what) for event in self.events if not isinstance(event.what, Status)]

    @property
    def pressed(self):
        return [words(event.what) for event in self.events if event.pressed]

    @property
    def status(self):
        return [event.what for event in self.events if isinstance(event.what, Status)][-1]
