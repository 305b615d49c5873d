"""Mitutoyo U-WAVE: wireless transmitters that share one receiver, each on its own channel."""

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.rules import VALUE, fails, ignores, reads
from drivers.simulated.behaviour import Behaviour, Display

# The unit code for "none" is 0, so only the width tells it from a digit.
_DATA = rf"DT1\d\d(?P<channel>\d\d)(?P<sign>[-+])(?=.{{12}}$){VALUE}"
# Sources differ on the length of the device ID.
_STATUS = r"ST1[\dF]{2}(?P<channel>[\dF]{2})[\dF]{9,10}"

FRAMES = (
    reads(rf"{_DATA}M", unit="mm"),
    reads(rf"{_DATA}I", unit="in"),
    reads(rf"{_DATA}0"),
    fails(rf"(?=.{{19}}$){_STATUS}99", "cancelled"),
    fails(rf"{_STATUS}00", "battery"),
    fails(rf"{_STATUS}0[145]", "no-data"),
    fails(rf"{_STATUS}03", "other", "The receiver missed a reading. Move closer and press DATA again."),
    fails(rf"{_STATUS}50", "command"),
    ignores(r"(?:ST|TI|RI)1[\dA-F]+"),
)


def _frame(shown: Display) -> str:
    if shown.over:
        return f"ST100{shown.channel:02}000000000101\r"
    return f"DT100{shown.channel:02}{shown.sign}{shown.size:0>11}{shown.unit[0].upper()}\r"


PROTOCOL = Protocol(
    "u-wave",
    "Mitutoyo U-WAVE",
    "caliper",
    Line(57600, "8N1"),
    FRAMES,
    Behaviour(_frame, {}),
    menu="Register the transmitter in U-WAVEPAK, and note its channel.",
    mode="listen",
    headed=True,
    channels=range(100),
)
