"""Shimadzu's EB format, also used by Kern PBS and PBJ. Its tare command is unconfirmed, so none is sent."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import BRACKETED, UNIT, VALUE, fails, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_MASSES = (
    rf"(?P<sign>[- ])(?=[ \d.,]{{7}}\d[A-Za-z%]) *{VALUE}{UNIT} *",
    rf"(?P<sign>[- ])(?=[ \d.,]{{7}}\[) *{BRACKETED}{UNIT} *",
)

FRAMES = (
    *(reads(rf"(?:S|(?P<moving>[UD])){mass}", stable=True) for mass in _MASSES),
    *(reads(mass) for mass in _MASSES),
    fails(r"[SUD]? +[oO]L *", "overload"),
    fails(r"[SUD]? *- *[oO]L *", "underload"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"U{shown.minus}{'oL':^10}\r"
    return f"{'S' if shown.stable else 'U'}{shown.minus}{shown.size:>8}{shown.unit:<2}\r"


PROTOCOL = Protocol(
    "shimadzu",
    "Shimadzu",
    "balance",
    Line(1200, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "D07": FRAME,
            "D03": Answer(does="stream"),
            "D09": Answer(does="stop"),
            "T": Answer(does="tare"),
            "Q": Answer(does="go to standby"),
        },
    ),
    menu="Choose the EB format.",
    read=b"D07\r",
    stream_on=b"D03\r",
    stream_off=b"D09\r",
    probe=b"D07\r",
    poll_seconds=0.2,
)
