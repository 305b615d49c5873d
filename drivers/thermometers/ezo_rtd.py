"""Atlas Scientific EZO-RTD. Its sister boards send the same bare numbers, so it is asked what it is."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import fails, identifies, ignores, reads
from drivers.simulated.behaviour import Answer, Behaviour, Display

FRAMES = (
    # With no probe it reads -1023 C, which is below -200 on every scale; a probe ends at -126 C.
    fails(r"-(?:[2-9]\d\d|\d{4})\.\d+", "sensor"),
    reads(r"(?P<sign>-)?(?P<value>\d{1,4}\.\d{1,3})"),
    identifies(r"\?[Ss],(?P<unit>[cfkCFK])"),
    identifies(r"\?[Ii],(?P<model>RTD),(?P<version>.+)"),
    fails(r"\?[Ii],.*", "wrong-device"),
    fails(r"\*ER", "command"),
    fails(r"\*[OU]V", "power"),
    # Status lines, other settings, and values recalled from memory.
    ignores(r"\*(?:OK|RS|RE|SL|WA)|\?.*|\d+(?:,-?[\d.]+)+"),
)


def _frame(shown: Display) -> str:
    return "-1023.000\r" if shown.over else f"{shown.signed}\r"


PROTOCOL = Protocol(
    "ezo-rtd",
    "Atlas Scientific EZO-RTD",
    "thermometer",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "R": Answer("{frame}*OK\r"),
            "I": Answer("?i,RTD,2.01\r*OK\r"),
            "S,?": Answer("?S,{unit}\r*OK\r"),
            "C,1": Answer("*OK\r", "stream"),
            "C,0": Answer("*OK\r", "stop"),
        },
        unknown="*ER\r",
        any_case=True,
    ),
    menu="Keep the board in UART mode.",
    read=b"R\r",
    # The first command may be lost in waking the board, so that question is put twice.
    identify=(b"i\r", b"S,?\r", b"i\r"),
    identify_first=True,
    probe=b"i\r",
    poll_seconds=1.0,
    reply_seconds=1.0,
    sends_unit=False,
)
