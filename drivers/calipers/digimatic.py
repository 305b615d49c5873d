"""The 13 nibbles of a Digimatic port, which an adapter prints as hexadecimal text."""

import re

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.reading import Message, Reading
from drivers.rules import Rule, number
from drivers.simulated.behaviour import Behaviour, Display

#: The last nibble gives the unit, and with it the result of a tolerance check.
_INCHES = "1567"


def _meaning(match: re.Match[str], raw: bytes) -> Message:
    digits = (match["lead"] or "") + match["digits"]
    value = number(digits, match["sign"] == "8").scaleb(-int(match["places"]))
    return Reading(value, "in" if match["unit"] in _INCHES else "mm", None, raw)


# Digimatic 2 starts with 8F, and has two more digits.
_FRAME = r"(?i:FFFF|8F(?P<lead>\d\d))(?P<sign>[08])(?P<digits>\d{6})(?P<places>[0-5])(?P<unit>[0-7]) *"


def _frame(shown: Display) -> str:
    whole, _, decimals = shown.size.partition(".")
    digits = "F" * 6 if shown.over else f"{whole + decimals:0>6}"
    return f"FFFF{8 if shown.value < 0 else 0}{digits}{len(decimals)}{int(shown.unit == 'in')}\r\n"


PROTOCOL = Protocol(
    "digimatic",
    "Digimatic adapter (hexadecimal)",
    "caliper",
    Line(9600, "8N1"),
    (Rule(_FRAME, _meaning),),
    Behaviour(_frame, {}),
    menu="The adapter sets the speed; some use 115200.",
    mode="listen",
    headed=True,
)
