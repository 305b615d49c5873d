"""Tells a reply from a late reply, a stream and a key press, by when frames come. It is given the time."""

from dataclasses import dataclass
from decimal import Decimal
from math import inf

#: Some healthy balances take over a second to answer.
REPLY_LIMIT = 2.0
#: So many requests without any answer mean an instrument that takes none, whose frames come from its key.
_DEAF_AFTER = 3
#: Lines nearer than this, in seconds, are a stream. Balances stream as slowly as twice a second.
FASTER_THAN_A_HAND = {"balance": 0.6, "caliper": 0.3, "thermometer": 0.3}


@dataclass(frozen=True)
class Origin:
    time: float
    asked: bool


class Polls:
    """One request at a time. After a missed reply, nothing counts until the line is back in step."""

    def __init__(self, first_at: float, interval: float, reply_seconds: float) -> None:
        self._interval = interval
        self._prompt = reply_seconds
        self._owed = 0
        self._first_owed = self._last_sent = -inf
        self._draining = False
        self._has_answered = False
        self.next_at = first_at

    def waiting_since(self) -> float | None:
        return self._first_owed if self._owed and not self._draining else None

    def in_flight(self, now: float) -> bool:
        return bool(self._owed) and now - self._last_sent < self._prompt

    def sent(self, now: float) -> None:
        if self._draining:
            self._owed, self._draining = 0, False
        if not self._owed:
            self._first_owed = now
        self._owed += 1
        self._last_sent = now
        self.next_at = now + max(REPLY_LIMIT, self._interval)

    def write_off(self, now: float) -> None:
        """A garbled line may have been the reply: ask again soon, unless the true one still comes."""
        if self._owed == 1 and not self._draining:
            self._draining = True
            self._first_owed = now
            self.next_at = max(now + self._prompt, self._last_sent + self._interval)

    def answered(self, now: float) -> Origin | None:
        """Account for a frame. None: it is a late reply, and must be dropped."""
        if not self._owed:
            return Origin(now, asked=False)
        prompt = now - self._last_sent <= self._prompt
        if self._owed == 1 and self._first_owed >= self._last_sent and now - self._last_sent <= REPLY_LIMIT:
            self._owed, self._draining = 0, False
            self._has_answered |= prompt
            self.next_at = self._last_sent + self._interval
            return Origin(min(now, self._last_sent + self._prompt), asked=True)
        if not self._has_answered and self._owed >= _DEAF_AFTER and not prompt and not self._draining:
            return Origin(now, asked=False)
        self._owed -= 1
        self._draining = True
        # Replies that are all late come as far apart as their requests went out.
        self.next_at = now + (self._prompt if prompt or not self._owed else REPLY_LIMIT + self._prompt)
        # With no answer ever, this may as well be the print key. It is kept, dated as the reply would be.
        return None if self._has_answered else Origin(self._first_owed, asked=True)


class Rhythm:
    """Notices that unasked frames are a stream: too fast for a hand, or one value on a steady beat."""

    def __init__(self, hand: float) -> None:
        self._hand = hand
        self._last = -inf
        self._gap = inf
        self._value: Decimal | None = None
        self._repeats = 0
        self.streams_until = -inf

    def heard(self, now: float, value: Decimal | None) -> bool:
        """Note an unasked frame, and say whether it is part of a stream."""
        gap = now - self._last
        self._repeats = self._repeats + 1 if value == self._value else 0
        steady = self._repeats >= 2 and gap < REPLY_LIMIT and abs(gap - self._gap) < 0.05 * gap
        streaming = gap < self._hand or steady or now < self.streams_until
        if streaming:
            self.streams_until = now + max(0.6, 1.5 * min(gap, REPLY_LIMIT))
        self._last, self._gap, self._value = now, gap, value
        return streaming
