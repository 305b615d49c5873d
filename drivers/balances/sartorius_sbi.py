"""Sartorius SBI: lines of 16 bytes, or of 22 with a label. The unit is left out while it moves."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import BRACKETED, NUMBER, TICKET, UNIT, Rule, fails, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

_STATUS = r"(?:Stat)? *"


def _mass(label: str, gross: bool = False) -> tuple[Rule, ...]:
    # The sign stands apart from the digits, so only the width shows that it has not been lost.
    return (
        reads(rf"{label}(?=[-+ ].{{13}}$){NUMBER} +{UNIT} *", stable=True, gross=gross),
        reads(rf"{label}(?=[-+ ].{{13}}$){NUMBER} {{4,5}}", stable=False, gross=gross),
        reads(rf"{label}(?=.{{14,15}}$)(?P<sign>[-+ ]) *{BRACKETED}{UNIT} *", stable=True, gross=gross),
        reads(rf"{label}(?=.{{14,15}}$)(?P<sign>[-+ ]) *{BRACKETED} {{3}}", stable=False, gross=gross),
    )


FRAMES = (
    *_mass(r"(?:N[ 1] {4})?"),
    *_mass(r"[GB][ #] {4}", gross=True),
    fails(rf"{_STATUS}H(?:igh|H)? *", "overload"),
    fails(rf"{_STATUS}L(?:ow|L)? *", "underload"),
    fails(rf"{_STATUS}(?:C|Cal\.\w+\.?|--) *", "busy"),
    fails(rf"{_STATUS}(?:(?i:ERR) *\d+|\w+\.ERR|OFF) *", "other"),
    fails(r"(?:Qnt|Prc) .*", "unit"),
    # Any other label marks a tare, a total or a statistic.
    ignores(rf"[A-Za-z][\w#.\- ]{{5}}[-+ ].{{13}}|{TICKET}"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"Stat  {'High':^14}\r\n"
    return f"N     {shown.sign}{shown.size:>9} {shown.unit if shown.stable else '':<3}\r\n"


PROTOCOL = Protocol(
    "sartorius-sbi",
    "Sartorius SBI",
    "balance",
    Line(9600, "8O1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "\x1bP": FRAME,
            "\x1bT": Answer(does="tare"),
            "\x1bU": Answer(does="tare"),
            "\x1bV": Answer(does="zero"),
            "\x1bZ": Answer(does="start an internal adjustment"),
            "\x1bS": Answer(does="restart"),
            "\x1bx1_": Answer("Simulated\r\n"),
            "\x1bx2_": Answer("{serial}\r\n"),
        },
        unterminated=True,
    ),
    menu="Choose SBI, with manual printing without stability.",
    read=b"\x1bP\r\n",
    # Older models lack ESC U, the key that only tares.
    tare=b"\x1bT\r\n",
    zero=b"\x1bV\r\n",
    identify=(b"\x1bx1_\r\n", b"\x1bx2_\r\n"),
    unlabelled={b"\x1bx1_\r\n": "model", b"\x1bx2_\r\n": "serial"},
    # With auto print on, the request switches the stream off.
    listen_seconds=0.5,
)
