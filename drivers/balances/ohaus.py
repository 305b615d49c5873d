"""Ohaus. Widths differ by model, but the order is always value, unit, `?` if moving, legend."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import NUMBER, TICKET, UNIT, fails, ignores, reads
from drivers.simulated.behaviour import FRAME, Answer, Behaviour, Display

# No model has a value field under 8 columns: anything narrower has lost its start.
_MASS = rf" *{NUMBER}(?<=.{{8}}) +{UNIT} *(?P<moving>\?)?"

FRAMES = (
    ignores(rf"{_MASS} +(?:P?T|TARE|TOTAL) *|(?:P?T|(?i:Tare|Total)):? .*"),
    reads(rf"{_MASS}(?:(?:(?<=\?)| +)(?:N|NET|G|B/G|WET WT|DRY WT))?(?: +\d\d:\d\d:\d\d)? *", stable=True),
    reads(rf"(?:N|(?i:Net):?){_MASS}(?: +(?:N|NET))? *", stable=True),
    reads(rf"(?:G|(?i:Gross):?){_MASS}(?: +G)? *", stable=True, gross=True),
    fails(r"[- ]*\d+: ?[\d.]+ +lb:oz.*", "unit"),
    fails(r"ES", "syntax", "The balance refused the request. It may be in MT-SICS mode, or an older model."),
    ignores(rf"OK!|SCALE: *\d+ *|{TICKET}"),
)


def _frame(shown: Display) -> str:
    # What an Ohaus sends on overload is not documented.
    if shown.over:
        return ""
    return f"{shown.signed:>11} {shown.unit:>5} {' ' if shown.stable else '?'}  N\r\n"


PROTOCOL = Protocol(
    "ohaus",
    "Ohaus",
    "balance",
    Line(9600, "8N1"),
    FRAMES,
    Behaviour(
        _frame,
        {
            "IP": FRAME,
            "P": FRAME,
            "CP": Answer(does="stream"),
            "0P": Answer(does="stop"),
            "T": Answer("OK!\r\n", "tare"),
            "Z": Answer("OK!\r\n", "zero"),
            "C": Answer(does="start a calibration"),
            "\x1bR": Answer(does="restore the factory settings"),
            "PSN": Answer("{serial}\r\n"),
        },
        unknown="ES\r\n",
    ),
    menu="Switch Stable Only and Auto Print off, and print the result alone.",
    read=b"IP\r\n",
    tare=b"T\r\n",
    zero=b"Z\r\n",
    identify=(b"PSN\r\n",),
    unlabelled={b"PSN\r\n": "serial"},
    stream_on=b"CP\r\n",
    stream_off=b"0P\r\n",
)
