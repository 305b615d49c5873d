"""Radwag, and the Kern models that use its commands."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import UNIT, VALUE, confirms, fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

# A reply starts with its command in three columns; a line from the print key does not.
_COMMAND = r"(?:S  |SI |SU |SUI)?"

FRAMES = (
    # These two carry digits, often 0.000.
    fails(rf"{_COMMAND}\^ .*", "overload"),
    fails(rf"{_COMMAND}v .*", "underload"),
    reads(
        rf"{_COMMAND}(?: |(?P<moving>\?)) (?P<sign>[- ])(?=[ \d.,]{{8,9}}\d ) *{VALUE} {UNIT} *", stable=True
    ),
    confirms(r"T D", "tare"),
    confirms(r"Z D", "zero"),
    fails(r"[A-Z][A-Z\d]{0,2} [EI]", "busy"),
    fails(r"[TZ] [\^v]", "other", "The load is outside the range for tare or zero. Empty the pan."),
    fails(r"ES", "syntax"),
    identifies(r'NB A "(?P<serial>.*)"'),
    identifies(r'BN A "(?P<model>.*)"'),
    ignores(r"[A-Z][A-Z\d]{0,2} A(?: .*)?|[OT]T .*"),
)


def _printed(shown: Display) -> str:
    mark, size = ("^", "0.000") if shown.over else (" " if shown.stable else "?", shown.size)
    return f"{mark} {shown.minus}{size:>9} {shown.unit:<3}\r\n"


PROTOCOL = Protocol(
    "radwag",
    "Radwag",
    "balance",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(
        lambda shown: "SI " + _printed(shown),
        {
            "SI": FRAME,
            "S": Answer("S A\r\n{frame}"),
            "C1": Answer("C1 A\r\n", "stream"),
            "C0": Answer("C0 A\r\n", "stop"),
            "T": Answer("T A\r\nT D\r\n", "tare"),
            "Z": Answer("Z A\r\nZ D\r\n", "zero"),
            "BN": Answer('BN A "Simulated"\r\n'),
            "NB": Answer('NB A "{serial}"\r\n'),
        },
        unknown="ES\r\n",
        printed=_printed,
    ),
    menu="Look up the speed in the menu: some newer models use 57600.",
    read=b"SI\r\n",
    tare=b"T\r\n",
    zero=b"Z\r\n",
    confirms=True,
    identify=(b"BN\r\n", b"NB\r\n"),
    stream_on=b"C1\r\n",
    stream_off=b"C0\r\n",
    probe=b"SI\r\n",
)
