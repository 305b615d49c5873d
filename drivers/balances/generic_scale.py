"""Formats that many bench scales share. Their commands differ, so the driver only listens."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, TICKET, UNIT, fails, ignores, reads
from drivers.simulated.behaviour import Behaviour, Display

# A value field under 8 columns has lost its start.
_FIELD = rf" *{NUMBER}(?<=.{{8}})"
# Shinko puts a slash before the auxiliary digit, and a limit result before the status.
_SHINKO = r"(?P<sign>[-+])(?=[ \d./]{7,9}[ A-Z]) *(?P<value>\d+(?:\.\d+)?(?:/\d|\./\d)?) ?"
_SHINKO_UNITS = {" G": "g", "KG": "kg", "OZ": "oz", "LB": "lb", "GR": "gn"}

FRAMES = (
    reads(rf"(?:ST|(?P<moving>US)),(?:GS|NT),? *{NUMBER}[ ,]*{UNIT} *", stable=True),
    fails(r"OL,(?:GS|NT),? *-.*", "underload"),
    fails(r"OL,.*", "overload"),
    ignores(rf"(?:ST|US),(?:TR|PT).*|{_FIELD} +{UNIT} +\??P?T *|{TICKET}"),
    *(
        rule
        for sent, unit in _SHINKO_UNITS.items()
        for rule in (
            reads(rf"{_SHINKO}{sent}[LGH ](?:S|(?P<moving>U))", stable=True, unit=unit),
            reads(rf"{_SHINKO}{sent}[LGH ] ", unit=unit),
        )
    ),
    fails(r"[-+].{7,9}[ A-Z][A-Z%][LGH ]E", "other"),
    fails(rf"{_SHINKO}[ A-Z][A-Z%][LGH ][SU ]", "unit"),
    reads(rf"{_FIELD} +{UNIT} +(?P<moving>\?)? *(?:G|N|NET) *", stable=True),
    reads(rf"{_FIELD} *{UNIT} *(?P<moving>\?)? *"),
)


def _frame(shown: Display) -> str:
    status = "OL" if shown.over else "ST" if shown.stable else "US"
    return f"{status},GS,{shown.sign}{shown.size:>8}{shown.unit:>2}\r\n"


PROTOCOL = Protocol(
    "generic-scale",
    "Other scale (ST,GS or plain lines; Vibra, Shinko)",
    "balance",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(_frame, {}),
    menu="Choose continuous output, or use the Print key.",
    mode="listen",
)
