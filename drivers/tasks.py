"""A tare, a zero or a request for identity, from its first byte to its outcome. It is given the time."""

import re
from dataclasses import asdict, replace

from drivers.decoder import is_garbled
from drivers.events import Outcome
from drivers.protocol import Protocol
from drivers.reading import Ack, Action, Fault, Identity, Message, Reading

#: A balance that confirms waits for stability first, and gives up by itself after about 30 s.
_CONFIRM_LIMIT = 35.0
_ZERO_LIMIT = 8.0
_IDENTITY_LIMIT = 1.0
_REFUSALS = ("busy", "syntax", "command", "other", "overload", "underload")


class Zeroing:
    """Tare or zero: done when the balance says so or, where it never does, when it shows zero."""

    def __init__(self, action: Action, protocol: Protocol, now: float) -> None:
        self.action = action
        self.outgoing = [getattr(protocol, action)]
        self.blocks_polls = protocol.confirms
        self.deadline = now + (_CONFIRM_LIMIT if protocol.confirms else _ZERO_LIMIT)
        self.result: Outcome | Identity | None = None

    def take(self, message: Message, now: float) -> bool:
        """Look at a message, and say whether it was the answer and nothing more."""
        if self.blocks_polls:
            done = isinstance(message, Ack) and message.action == self.action
        else:
            done = isinstance(message, Reading) and message.value == 0 and message.stable is not False
        if done:
            self.result = Outcome(self.action, True, "Tared." if self.action == "tare" else "Zeroed.")
        elif isinstance(message, Fault) and message.name in _REFUSALS:
            self.result = Outcome(self.action, False, f"The balance did not {self.action}. {message.message}")
        return self.blocks_polls and self.result is not None

    def expire(self, now: float) -> None:
        self.result = Outcome(self.action, False, f"The balance did not {self.action}. Press its own key.")


class Identifying:
    """Asks each identity question in turn, and takes only a line of the right kind as its answer."""

    action: Action = "identify"
    blocks_polls = True

    def __init__(self, protocol: Protocol, now: float) -> None:
        self._unlabelled = protocol.unlabelled
        self._questions = list(protocol.identify)
        self._identity = Identity()
        self.outgoing: list[bytes] = []
        self.result: Outcome | Identity | None = None
        self._ask_next(now)

    def take(self, message: Message, now: float) -> bool:
        if isinstance(message, Identity):
            found = {name: text for name, text in asdict(message).items() if text}
        elif is_garbled(message) and self._asked in self._unlabelled and _is_a_name(message.raw):
            found = {self._unlabelled[self._asked]: message.raw.decode().split(":")[-1].strip()}
        elif isinstance(message, Fault) and message.name in ("syntax", "command"):
            found = {}
        else:
            return False
        self._identity = replace(self._identity, **found)
        self._ask_next(now)
        return True

    def expire(self, now: float) -> None:
        # An unlabelled answer that came late would be taken for the answer to the next question.
        if self._asked in self._unlabelled:
            self._questions.clear()
        self._ask_next(now)

    def _ask_next(self, now: float) -> None:
        if self._questions:
            self._asked = self._questions.pop(0)
            self.outgoing.append(self._asked)
            self.deadline = now + _IDENTITY_LIMIT
        elif self._identity == Identity():
            self.result = Outcome("identify", False, "The instrument did not say what it is.")
        else:
            self.result = self._identity


def _is_a_name(raw: bytes) -> bool:
    """Whether text can be a model or serial number, and is not a piece of a reading."""
    return bool(re.fullmatch(rb" *[A-Za-z\d][-\w /:]{2,39}", raw)) and not re.search(rb"\d +[a-z]+ *$", raw)
