"""A caliper cable that types its number and Enter, like a keyboard, and has no port."""

from drivers.decoder import Decoder
from drivers.line import Line
from drivers.protocol import Protocol
from drivers.reading import Fault, Reading
from drivers.rules import reads

# A decimal mark is required: a barcode scanner also types digits and Enter.
PROTOCOL = Protocol(
    "keyboard",
    "Cable that types like a keyboard",
    "caliper",
    Line(),
    (reads(r"(?P<sign>[-+])? *(?P<value>\d{0,8}[.,]\d{1,6}) *(?P<unit>mm|in)?"),),
    mode="listen",
    sends_unit=False,
)


def typed_reading(text: str, unit: str | None) -> Reading | Fault:
    """The reading in what the cable typed before Enter or Tab. `unit` is the one set for the caliper."""
    raw = text.strip().encode("utf-8", "replace")
    match Decoder(PROTOCOL).feed(raw + b"\r"):
        case [Reading() as reading]:
            return Reading(reading.value, reading.unit or unit, None, raw)
        case _:
            return Fault(
                "malformed",
                "The cable did not type a number. Switch Num Lock on and check the keyboard layout.",
                raw,
            )
