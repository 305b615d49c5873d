"""Fluke readouts that answer with a bare number: the 1523, 1524 and 1529."""

from dataclasses import replace

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import confirms, fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_NUMBER = r"(?P<sign>[-+])?(?P<value>\d+\.\d+)"
_STAMP = r"(?:,\d+){6}"

FRAMES = (
    reads(rf" *{_NUMBER}"),
    reads(rf"1,(?P<channel>\d),{_NUMBER},(?P<unit>[^,]+){_STAMP}"),
    # The 1529 marks a value that it has sent before.
    confirms(rf"0,\d,{_NUMBER},[^,]+{_STAMP}", "read"),
    fails(r"[-\d.]+,OL", "overload"),
    identifies(r"(?:FLUKE|HART),(?P<model>[^,]+),(?P<serial>[^,]+),(?P<version>.+)"),
    ignores(r"(?i:(?:READ|FETC|MEAS)\? ?\d?)"),
)


def _frame(shown: Display) -> str:
    return "0.0,OL\r\n" if shown.over else f"{shown.signed}\r\n"


PROTOCOL: Protocol = Protocol(
    "fluke-scpi",
    "Fluke 1523, 1524, 1529",
    "thermometer",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {f"READ? {channel}": FRAME for channel in range(1, 5)}
        | {"*IDN?": Answer("FLUKE,1524,{serial},1.00\r\n")},
        any_case=True,
    ),
    menu="Switch the serial port on, and show a temperature, not ohms or volts.",
    read=b"READ? 1\r\n",
    identify=(b"*IDN?\r\n",),
    # A capital R presses a key on a Center meter.
    probe=b"read? 1\r\n",
    poll_seconds=0.5,
    reply_seconds=0.5,
    sends_unit=False,
    channels=range(1, 5),
    on_channel=lambda channel: replace(PROTOCOL, read=b"READ? %d\r\n" % channel),
)
