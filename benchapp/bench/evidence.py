"""What the records keep of a capture, beside its value."""

from benchapp.capture.model import Capture
from benchapp.records.model import Evidence
from drivers.events import Event
from drivers.reading import Reading


def evidence_of(capture: Capture, unit: str, confirmed: str = "") -> Evidence:
    """`unit` is the one that was displayed; `confirmed` is a further doubt that the operator answered."""
    event = capture.sample.payload
    assert isinstance(event, Event) and isinstance(event.what, Reading)
    rule = {"rule": capture.rule, **capture.settings}
    if confirmed:
        rule["confirmed"] = f"{capture.confirmed} {confirmed}".strip()
    trace = tuple(
        (round(s.seconds - capture.sample.seconds, 3), s.payload.what.digits, s.stable)
        for s in capture.trace
        if isinstance(s.payload, Event) and isinstance(s.payload.what, Reading)
        if (s.payload.what.unit or unit) == unit
    )
    return Evidence(event.what.raw, trace, rule, capture.by_hand)
