"""Center 304 and 309, and Voltcraft K204: 45 binary bytes with four probes."""

import re
from dataclasses import replace
from decimal import Decimal

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.reading import Message, Reading, fault
from drivers.rules import Rule
from drivers.simulated.behaviour import FRAME, Behaviour, Display
from drivers.thermometers.center_30x import CELSIUS, HOLD, KEYS, RELATIVE

_DIFFERENCE, _MAX_MIN = 0x08, 0x06
_FIRST_VALUE, _OVERLOADS, _WHOLE_DEGREES = 7, 39, 43


def _probe(channel: int) -> tuple[Rule]:
    bit, at = 1 << (channel - 1), _FIRST_VALUE + 2 * (channel - 1)

    def meaning(_: re.Match[str], raw: bytes) -> Message:
        if raw[1] & (HOLD | RELATIVE | _DIFFERENCE | _MAX_MIN):
            return fault("not-live", raw)
        if raw[_OVERLOADS] & bit:
            return fault("overload", raw)
        count = Decimal(int.from_bytes(raw[at : at + 2], "big", signed=True))
        value = count if raw[_WHOLE_DEGREES] & bit else count.scaleb(-1)
        return Reading(value, "C" if raw[1] & CELSIUS else "F", None, raw, channel=channel)

    return (Rule(r".*", meaning),)


def _frame(shown: Display) -> str:
    frame = bytearray(45)
    frame[0], frame[1], frame[-1] = 2, CELSIUS * (shown.unit == "C"), 3
    frame[_FIRST_VALUE : _FIRST_VALUE + 2] = round(shown.value * 10).to_bytes(2, "big", signed=True)
    frame[_OVERLOADS], frame[_WHOLE_DEGREES] = 0x0E | shown.over, 0x0E
    return frame.decode("latin-1")


PROTOCOL: Protocol = Protocol(
    "center-309",
    "Center 304, 309, Voltcraft K204",
    "thermometer",
    Line(9600, "8N1"),
    _probe(1),
    Behaviour(_frame, {"A": FRAME, **KEYS}, unterminated=True),
    menu="Switch HOLD, REL, T1-T2 and MAX/MIN off.",
    read=b"A",
    probe=b"A\r",
    poll_seconds=0.5,
    frame_length=45,
    channels=range(1, 5),
    on_channel=lambda channel: replace(PROTOCOL, frames=_probe(channel)),
)
