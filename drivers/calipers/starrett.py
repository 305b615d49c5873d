"""Starrett iQ and CDI indicators."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import fails, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

FRAMES = (
    reads(r"(?P<sign>[-+]) *(?P<value>\d*\.\d+), (?P<unit>MM|IN)"),
    fails(r"NOT FOUND|NO ACCESS|OUT OF BOUNDS|NON NUMERIC", "command"),
    ignores(r"SUCCESS"),
)


def _frame(shown: Display) -> str:
    return "" if shown.over else f"{shown.sign}{shown.size:>8}, {shown.unit.upper()}\r\n"


PROTOCOL = Protocol(
    "starrett",
    "Starrett iQ, CDI",
    "caliper",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {"R": FRAME, "C": Answer(does="clear the reading"), "H": Answer(does="hold the display")},
        unknown="NOT FOUND\r\n",
    ),
    menu="Switch hold off: the frame does not show it.",
    read=b"R\r",
    probe=b"R\r",
    poll_seconds=0.2,
    headed=True,
)
