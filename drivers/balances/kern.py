"""Kern's older protocol: one-letter commands with no terminator. The unit is blank while moving."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, UNIT, fails, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_MASS = rf"[ M] *{NUMBER}(?<=^.{{12}}) "

FRAMES = (
    reads(rf"(?=.{{16}}$){_MASS} *{UNIT} *", stable=True),
    reads(rf"{_MASS}(?:   )?", stable=False),
    fails(r" *=Overload= *", "overload"),
    fails(r" *Error *", "other"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"{'=Overload=':>16}\r\n"
    return f"{shown.signed:>12} {shown.unit if shown.stable else '':<3}\r\n"


PROTOCOL = Protocol(
    "kern",
    "Kern (older protocol)",
    "balance",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(_frame, {"w": FRAME, "s": FRAME, "t": Answer(does="tare")}, unterminated=True),
    menu="Set the data transfer mode to remote commands.",
    read=b"w",
    tare=b"t",
    # The terminator keeps the letter from joining the next command on a balance of another make.
    probe=b"w\r\n",
)
