"""A&D: the standard format, and the DP, KF, MT, NU and CSV formats that the menu offers."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, TICKET, UNIT, VALUE, fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

# CSV may put an ID, a data number, the date and the time first.
_PREFIX = r"(?:[-\w ./:]*+[,;] *+){0,5}"
_HEADER = r"(?:ST|WT|(?P<moving>US))"
_PADDED = rf"(?P<sign>[-+])(?=[\d.,]{{8,9}}(?![\d.])){VALUE}"

FRAMES = (
    reads(rf"{_PREFIX}{_HEADER}[,;]{_PADDED}[,;]? *{UNIT}", stable=True),
    fails(rf"{_PREFIX}OL[,;]\+.*| +[EH] *|SI\+|\+[9.]{{8,9}}", "overload"),
    fails(rf"{_PREFIX}OL[,;]-.*| +(?:-E|L) *|SI-|-[9.]{{8,9}}", "underload"),
    fails(rf"{_PREFIX}QT[,; ].*", "unit"),
    reads(rf"(?=.{{16}}$){_HEADER} +{NUMBER} *{UNIT}", stable=True),  # DP
    reads(rf"S(?: |(?P<moving>D)) *{NUMBER} {UNIT}", stable=True),  # MT
    reads(rf"(?=[-+ ].{{13}}$){NUMBER} {UNIT} *", stable=True),  # KF
    reads(rf"(?=[-+ ].{{13}}$){NUMBER} {{4}}", stable=False),
    reads(_PADDED),  # NU
    fails(r"EC,E0?[146]", "syntax"),
    fails(r"EC,E(?:0?2|11)", "busy"),
    fails(r"EC,E\d+", "other"),
    identifies(r"SN,(?P<serial>.+)"),
    identifies(r"TN,(?P<model>.+)"),
    ignores(rf"(?:PT|TR|ID),.*|No\. *\d+|{TICKET}"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"OL,{shown.sign}9999999E+19\r\n"
    return f"{'ST' if shown.stable else 'US'},{shown.sign}{shown.size:0>8}{shown.unit:>3}\r\n"


PROTOCOL = Protocol(
    "a-and-d",
    "A&D",
    "balance",
    Line(2400, "7E1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "Q": FRAME,
            "SI": FRAME,
            "S": FRAME,
            "SIR": Answer(does="stream"),
            "C": Answer(does="stop"),
            "T": Answer(does="tare"),
            "Z": Answer(does="zero"),
            "R": Answer(does="zero"),
            "P": Answer(does="switch the display off"),
            "?TN": Answer("TN,Simulated\r\n"),
            "?SN": Answer("SN,{serial}\r\n"),
        },
    ),
    menu="Choose the A&D standard format. NU has neither unit nor stability mark.",
    read=b"Q\r\n",
    tare=b"T\r\n",
    zero=b"Z\r\n",
    identify=(b"?TN\r\n", b"?SN\r\n"),
    stream_on=b"SIR\r\n",
    stream_off=b"C\r\n",
    probe=b"SI\r\n",
)
