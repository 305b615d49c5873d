"""Fluke and Hart readouts that answer with `t:`: the 1502A, 1504, 1521 and 1522."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

FRAMES = (
    reads(rf"t: *{NUMBER} +(?P<unit>[A-Z])(?: +\d\d-\d\d-\d{{4}})?(?: +\d\d?:\d\d:\d\d)? *"),
    fails(r"t: *(?:\.+|-+|OL)(?: +[A-Z])? *", "sensor"),
    reads(r" *(?P<sign>-)?(?P<value>\d+\.\d{3,4})"),  # The reply to FETC?
    identifies(r"(?:HART|FLUKE),(?P<model>[^,]+),(?P<serial>[^,]+),(?P<version>[^,]+)"),
    identifies(r"ver\.(?P<model>[^,]+),(?P<version>[^,]+)"),
    ignores(r"(?:min|max|hld\d*|delta):.*"),
    # It echoes every command unless it is set to half duplex.
    ignores(r"(?i:T|\*VER|[A-Z]{1,2}=\w+|\*?[A-Z]+\?)"),
)


def _frame(shown: Display) -> str:
    return f"t: {'........' if shown.over else shown.signed:>8} {shown.unit}\r\n"


PROTOCOL = Protocol(
    "fluke-1502",
    "Fluke/Hart 1502A, 1504, 1521, 1522",
    "thermometer",
    Line(2400, "8N1", "rtscts"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "T": FRAME,
            "*IDN?": Answer("HART,1502A,{serial},1.10\r\n"),
            "SA=1": Answer(does="stream"),
            "SA=0": Answer(does="stop"),
        },
        any_case=True,
        echoes=True,
    ),
    menu="Show °C, not ohms, and keep the filter short. The 1521 and 1522 use no handshake.",
    read=b"T\r",
    identify=(b"*IDN?\r",),
    stream_on=b"SA=1\r",
    stream_off=b"SA=0\r",
    # A capital T presses a key on a Center meter.
    probe=b"t\r",
    poll_seconds=0.25,
)
