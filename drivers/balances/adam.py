"""Adam Equipment: the tickets and streams of the Highland, CBK, CBC, CPWplus, Nimbus and PGL.

The models disagree on commands (Z zeroes one and tares another, and a print adds to the Highland's total),
so the driver listens. The presets give each model its own.
"""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, TICKET, UNIT, fails, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_MASS = rf" *{NUMBER} *{UNIT} *"

FRAMES = (
    reads(rf"(?:ST|(?P<moving>US)),(?:GS|NT),?{_MASS}", stable=True),
    reads(rf".(?:S|(?P<moving>U))N[GN]/W:?{_MASS}", stable=True),
    fails(r".[SU][A-Z][GN]/W.*", "other"),
    reads(rf"(?:GS|NT|GROSS|NET|[GN]/W:|Net Wt\.?){_MASS}"),
    reads(rf"Gross Wt\.?{_MASS}", gross=True),
    # With neither label nor sign, a short line is the tail of a longer one.
    reads(rf"(?=[-+]|[ \d.,]{{8}}){_MASS}"),
    fails(r"!E[UKF]", "syntax"),
    ignores(
        r"(?i:No\.|Total|Tare|T/W|Date|Time|Scale ID|User ID|ID No|Serial|Unit Wt|PCS|Wt\.|add:).*|" + TICKET
    ),
)


def _frame(shown: Display) -> str:
    # What an Adam sends on overload is not documented.
    if shown.over:
        return ""
    return f"{'ST' if shown.stable else 'US'},GS{shown.minus}{shown.size:>11} {shown.unit:<2}\r\n\r\n\r\n"


def _ticket(shown: Display) -> str:
    mass = f"{shown.minus}{shown.size:>11} {shown.unit:<2}\r\n"
    return (f"GS{mass}" if shown.value and not shown.over else "") + f"No.         01\r\nTotal{mass}\r\n\r\n"


PROTOCOL = Protocol(
    "adam",
    "Adam Equipment",
    "balance",
    Line(4800, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "P": Answer("{frame}", "add to the total"),
            "G": FRAME,
            "N": FRAME,
            "T": Answer(does="tare"),
            "Z": Answer(does="zero"),
            "H": Answer(does="hold the display"),
        },
        printed=_ticket,
        unterminated=True,
    ),
    menu="Choose continuous output, or use the Print key, with English labels.",
    mode="listen",
    poll_seconds=0.2,
)
