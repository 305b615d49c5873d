"""What a link tells its owner."""

from dataclasses import dataclass
from typing import Literal

from drivers.reading import Action, Fault, Identity, Reading

State = Literal["connecting", "live", "silent", "disconnected"]


@dataclass(frozen=True)
class Status:
    """The state of the link, with a sentence that names the cause and says what to do."""

    state: State
    message: str
    #: Set while readings come from another instrument than the one that was set up.
    warning: str | None = None


@dataclass(frozen=True)
class Outcome:
    """How a tare, a zero or a failed request for identity ended."""

    action: Action
    done: bool
    message: str


@dataclass(frozen=True)
class Event:
    #: `time.monotonic()` on arrival; for a slow reply, the earlier moment at which it was due.
    time: float
    what: Reading | Fault | Identity | Status | Outcome
    #: The reading came from the print or data key: it is neither a reply nor part of a stream.
    pressed: bool = False
    #: A question to put before the reading is used, where the unit that was set looks wrong for it.
    doubt: str | None = None
