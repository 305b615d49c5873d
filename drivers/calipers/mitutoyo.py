"""Mitutoyo input tools and multiplexers that send `01A` frames."""

from dataclasses import replace

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import VALUE, fails, ignores, reads
from drivers.simulated.behaviour import FRAME, Behaviour, Display

FRAMES = (
    reads(rf"0(?P<channel>\d)A(?P<sign>[-+])(?=[\d.]{{8,10}}$){VALUE}"),
    fails(r"9(?P<channel>\d)1", "no-data"),
    fails(r"9(?P<channel>\d)9", "system"),
    fails(r"9(?P<channel>\d)\d", "other"),
    ignores(r"1\d?[A-Z].*"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"9{shown.channel}1\r"
    return f"0{shown.channel}A{shown.sign}{shown.size:0>8}\r"


PROTOCOL: Protocol = Protocol(
    "mitutoyo",
    "Mitutoyo input tool (01A)",
    "caliper",
    Line(2400, "8N1"),
    FRAMES,
    Behaviour(_frame, dict.fromkeys("1234", FRAME)),
    menu="USB input tools run at 9600 baud, and need Mitutoyo's COM port driver.",
    read=b"1\r",
    probe=b"1\r",
    # The IT-007R needs a second between requests.
    poll_seconds=1.0,
    sends_unit=False,
    headed=True,
    channels=range(1, 10),
    on_channel=lambda channel: replace(PROTOCOL, read=b"%d\r" % channel),
)
