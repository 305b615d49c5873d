"""Center 300, 301 and 303 and their rebadges: 8 binary bytes, of which the main display is read."""

import re

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.reading import Message, Reading, fault
from drivers.rules import Rule, number
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

CELSIUS, HOLD, RELATIVE = 0x80, 0x20, 0x10
_STATISTIC = 0x07
_ONE_PROBE, _SECOND_PROBE, _WHOLE_DEGREES, _NEGATIVE, _OVERLOAD = 0x80, 0x40, 0x04, 0x02, 0x01

#: Every one of these letters presses a key on the meter.
KEYS = {letter: Answer(does=f"press the key {letter}") for letter in "CHMNRT"}


def _meaning(_: re.Match[str], raw: bytes) -> Message:
    mode, display = raw[1], raw[2]
    # All three bits mean that statistics run in the background, behind a live display.
    if mode & (HOLD | RELATIVE) or mode & _STATISTIC not in (0, _STATISTIC) or not display & _ONE_PROBE:
        return fault("not-live", raw)
    if display & _OVERLOAD:
        return fault("overload", raw)
    # A blanked leading digit is sent as a nibble above 9.
    digits = re.fullmatch(r"[a-f]?(\d+)", raw[3:5].hex())
    if not digits:
        return fault("malformed", raw)
    value = number(digits[1], bool(display & _NEGATIVE)).scaleb(0 if display & _WHOLE_DEGREES else -1)
    probe = 2 if display & _SECOND_PROBE else 1
    return Reading(value, "C" if mode & CELSIUS else "F", None, raw, channel=probe)


def _frame(shown: Display) -> str:
    digits = bytes.fromhex(f"{round(abs(shown.value) * 10):04}")
    display = _ONE_PROBE | _NEGATIVE * (shown.value < 0) | _OVERLOAD * shown.over
    return bytes([2, CELSIUS * (shown.unit == "C"), display, *digits, *digits, 3]).decode("latin-1")


PROTOCOL = Protocol(
    "center-30x",
    "Center 300, 301, 303",
    "thermometer",
    Line(9600, "8N1"),
    (Rule(r".*", _meaning),),
    Behaviour(_frame, {"A": FRAME, **KEYS}, unterminated=True),
    menu="Put the probe on the main display, with HOLD, REL and MAX/MIN off.",
    read=b"A",
    probe=b"A\r",
    poll_seconds=0.5,
    frame_length=8,
    channels=range(1, 3),
)
