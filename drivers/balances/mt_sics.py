"""Mettler Toledo MT-SICS."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, TICKET, UNIT, confirms, fails, identifies, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

FRAMES = (
    reads(rf"S (?:S|(?P<moving>D)) +{NUMBER} +{UNIT} *", stable=True),
    fails(r"S [SD] +-?\d+:[\d.]+ lb:oz *", "unit"),
    fails(r"S \+", "overload"),
    fails(r"S -", "underload"),
    fails(r"(?:S|TI?|ZI?) I", "busy"),
    fails(r"(?:TI?|ZI?) [-+]", "other", "The load is outside the range for tare or zero. Empty the pan."),
    fails(r"ES", "syntax"),
    fails(r"ET|EL|[A-Z]{1,3} L|S [SD] +Error.*", "other"),
    confirms(r"TI? [SD] .*", "tare"),
    confirms(r"Z A|ZI [SD]", "zero"),
    identifies(r'I2 A "(?P<model>.*?) +(?P<capacity>\d[\d.]* [a-z]+)"'),
    identifies(r'I3 A "(?P<version>.*)"'),
    identifies(r'I4 A "(?P<serial>.*)"'),
    ignores(r"(?:I\d+|TAC?) [ABI](?: .*)?"),
)

# In printer mode the key sends a ticket, whose lines have no stability mark.
_TICKET = (
    reads(rf" *N +{NUMBER} +{UNIT} *"),
    reads(rf" *[GB] +{NUMBER} +{UNIT} *", gross=True),
    ignores(rf" *P?T +{NUMBER} +{UNIT} *|{TICKET}"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"S {shown.sign}\r\n"
    return f"S {'S' if shown.stable else 'D'} {shown.signed:>10} {shown.unit}\r\n"


SIMULATED = Behaviour(
    _frame,
    {
        "SI": Answer("{frame}", "stop"),
        "S": FRAME,
        "SIR": Answer(does="stream"),
        "T": Answer("T S {value:>10} {unit}\r\n", "tare"),
        "Z": Answer("Z A\r\n", "zero"),
        "I2": Answer('I2 A "Simulated {capacity} g"\r\n'),
        "I4": Answer('I4 A "{serial}"\r\n'),
        "@": Answer('I4 A "{serial}"\r\n', "cancel pending work"),
    },
    unknown="ES\r\n",
)

PROTOCOL = Protocol(
    "mt-sics",
    "Mettler Toledo MT-SICS",
    "balance",
    Line(9600, "8N1", "xonxoff"),
    FRAMES + _TICKET,
    SIMULATED,
    menu="Set the interface to Host, with the MT-SICS command set.",
    read=b"SI\r\n",
    tare=b"T\r\n",
    zero=b"Z\r\n",
    confirms=True,
    identify=(b"I2\r\n", b"I4\r\n"),
    stream_on=b"SIR\r\n",
    stream_off=b"SI\r\n",
    probe=b"SI\r\n",
    headed=True,
)
