"""The words in which a protocol lists its frames. A rule matches a whole frame, never a part of one."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from drivers.reading import Ack, Action, Fault, Identity, Message, Reading, fault
from drivers.units import spell

VALUE = r"(?P<value>\d+(?:[.,]\d+)?)"
#: The sign may touch the digits or stand apart from them.
NUMBER = rf"(?P<sign>[-+])? *{VALUE}"
#: Verified balances bracket their last digit.
BRACKETED = r"(?P<value>\d+(?:[.,]\d*)?\[\d\])"
UNIT = r"(?P<unit>[A-Za-z%]{1,5})"
#: The date, time and ruled lines of a printed ticket.
TICKET = r" *+(?:\d{1,4}[-./][A-Za-z\d]{1,3}[-./]\d{2,4})? *+(?:\d\d:\d\d(?::\d\d)?)? *+| *+[-=*_.]{5,} *+"


@dataclass(frozen=True)
class Rule:
    pattern: str
    #: Gives None for a frame that is known and means nothing to us.
    meaning: Callable[[re.Match[str], bytes], Message | None]

    @cached_property
    def regex(self) -> re.Pattern[str]:
        return re.compile(self.pattern, re.ASCII | re.DOTALL)


def number(digits: str, negative: bool = False) -> Decimal:
    """The displayed digits without padding, brackets or slash, and with no sign on zero."""
    value = Decimal(re.sub(r"[\[\]/ ]", "", digits).replace(",", "."))
    return value.copy_negate() if negative and value else value


def measured(
    value: Decimal,
    unit: str | None,
    stable: bool | None,
    raw: bytes,
    channel: int | None = None,
    gross: bool = False,
) -> Reading | Fault:
    spelt = spell(unit) if unit else None
    if unit and spelt is None:
        return fault("unit", raw, channel)
    return Reading(value, spelt, stable, raw, channel=channel, gross=gross)


def channel_of(match: re.Match[str]) -> int | None:
    text = match.groupdict().get("channel") or ""
    return int(text) if text.isdecimal() else None


def reads(pattern: str, *, stable: bool | None = None, unit: str | None = None, gross: bool = False) -> Rule:
    """A reading, from the groups `value`, `sign`, `unit`, `channel` and `moving` (the mark of motion)."""

    def meaning(match: re.Match[str], raw: bytes) -> Message:
        found = match.groupdict()
        return measured(
            number(found["value"], found.get("sign") == "-"),
            unit or found.get("unit"),
            False if found.get("moving") else stable,
            raw,
            channel_of(match),
            gross,
        )

    return Rule(pattern, meaning)


def fails(pattern: str, name: str, message: str | None = None) -> Rule:
    def meaning(match: re.Match[str], raw: bytes) -> Message:
        channel = channel_of(match)
        return Fault(name, message, raw, channel=channel) if message else fault(name, raw, channel)

    return Rule(f"(?:{pattern}) *", meaning)


def identifies(pattern: str) -> Rule:
    """Part of an identity, from groups named as its fields."""

    def meaning(match: re.Match[str], raw: bytes) -> Message:
        found = {name: text.strip() for name, text in match.groupdict().items() if text}
        if "unit" in found:
            found["unit"] = spell(found["unit"]) or ""
        return Identity(**found, raw=raw)

    return Rule(pattern, meaning)


def confirms(pattern: str, action: Action) -> Rule:
    return Rule(pattern, lambda _, raw: Ack(action, raw))


def ignores(pattern: str) -> Rule:
    return Rule(pattern, lambda _, raw: None)
