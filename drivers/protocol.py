"""What a protocol's file declares: its line, its frames, its commands and how to simulate it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from drivers.line import Line
from drivers.reading import Action, Kind
from drivers.rules import Rule
from drivers.simulated.behaviour import Behaviour

#: poll: we ask for each reading. stream: it sends all the time. listen: we send nothing at all.
Mode = Literal["poll", "stream", "listen"]


@dataclass(frozen=True)
class Protocol:
    name: str
    title: str
    kind: Kind
    line: Line
    #: Tried in order; the first that matches the whole frame decides.
    frames: tuple[Rule, ...]
    simulated: Behaviour | None = None
    #: What to choose in the instrument's own menu.
    menu: str = ""

    read: bytes | None = None
    tare: bytes | None = None
    zero: bytes | None = None
    #: Whether tare and zero are answered. If not, the display going to zero is the proof.
    confirms: bool = False
    identify: tuple[bytes, ...] = ()
    #: Identity requests that are answered with unlabelled text, and the field which that text fills.
    unlabelled: Mapping[bytes, str] = field(default_factory=dict)
    #: Set where readings cannot be trusted until the instrument has said what it is.
    identify_first: bool = False
    stream_on: bytes | None = None
    stream_off: bytes | None = None
    #: What Detect may send. It must do nothing but read on every protocol of this kind.
    probe: bytes | None = None

    mode: Mode = "poll"
    poll_seconds: float = 0.1
    #: How long a healthy instrument takes to answer.
    reply_seconds: float = 0.3
    #: How long to listen for a stream before the first request.
    listen_seconds: float = 0.15

    #: False where the settings must supply the unit.
    sends_unit: bool = True
    #: True where every reading starts with a header, so that the tail of a cut frame is never one.
    headed: bool = False
    terminators: bytes = b"\r\n"
    #: Set for binary frames, which run from STX to ETX and may hold any byte between.
    frame_length: int | None = None
    channels: range = range(0)
    #: The same protocol, asking for another channel than the first.
    on_channel: Callable[[int], "Protocol"] | None = None

    def can(self, action: Action) -> bool:
        return bool(getattr(self, action))

    @property
    def requests(self) -> tuple[bytes, ...]:
        named = (self.read, self.tare, self.zero, self.stream_on, self.stream_off, self.probe)
        return (*filter(None, named), *self.identify)
