"""Opto-RS: Sylvac, Bowers, Trimos and TESA, and Mahr, which adds the unit."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_VALUE = r"(?P<value>\d+\.\d{2,})"

FRAMES = (
    reads(rf"(?P<sign>[-+ ]) *{_VALUE} ?[<=>]?"),
    reads(rf"(?P<sign>[-+])? *{_VALUE} *(?P<unit>mm|um|inch|in) ?[<=>]?"),
    fails(r"ERR0", "sensor"),
    fails(r"ERR1", "command"),
    fails(r"ERR2", "parity"),
    fails(r"ERR3", "range"),
    fails(r"ERR\d", "other"),
    fails(r"BAT0", "battery"),
    # Also sent unasked at switch-on, where it looks like a number with a prefix.
    identifies(r"(?P<model>SY\w+)(?:\.(?P<version>[\w.]+))?"),
    ignores(r"BAT1|PRI|(?:MM|IN) RES.*|[A-Z]{2,3}\?"),
)


def _frame(shown: Display) -> str:
    return "ERR0\r" if shown.over else f"{shown.sign}{shown.size:0>6}\r"


PROTOCOL = Protocol(
    "opto-rs",
    "Opto-RS (Sylvac, TESA, Mahr)",
    "caliper",
    # A duplex cable takes its negative supply from RTS.
    Line(4800, "7E2", rts=False),
    FRAMES,
    Behaviour(
        _frame,
        {
            "?": FRAME,
            "PRI": FRAME,
            "ID?": Answer("SY000.1\r"),
            "OUT1": Answer(does="stream"),
            "OUT0": Answer(does="stop"),
            "RST": Answer(does="reset"),
            "PRE": Answer(does="take the preset"),
            "MM": Answer(does="change the unit"),
            "IN": Answer(does="change the unit"),
        },
        unknown="ERR1\r",
        any_case=True,
    ),
    menu="Close the gauge's menu. A simplex cable has its own preset.",
    read=b"?\r",
    identify=(b"ID?\r",),
    stream_on=b"OUT1\r",
    stream_off=b"OUT0\r",
    probe=b"?\r",
    poll_seconds=0.25,
    reply_seconds=0.5,
    sends_unit=False,
)
