"""A test's history in the lab's words, for the screen and the command line alike."""

from datetime import datetime
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.methods.model import Check, Field, Input, Kind, Result
from benchapp.methods.quantity import pretty_unit
from benchapp.records.model import Event, Status, StoredReading, StoredTest

ALTERED = "This test's record was altered outside benchapp. Verify the records before you rely on it."

_INSTRUMENTS = ("balance", "caliper", "thermometer")
_CONTROLS = {0x02: "<STX>", 0x03: "<ETX>", 0x09: "<TAB>", 0x0A: "<LF>", 0x0D: "<CR>", 0x20: "·"}
#: The choices whose stored names do not explain themselves.
_CHOICES = {
    "si": "SI",
    "us": "inch-pound",
    "both": "calipers and water",
    "net": "soil alone",
    "field": "the field result",
    "reference": "the reference",
}


class Line(NamedTuple):
    what: str
    value: str
    source: str
    note: str


def local(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def utc(moment: datetime) -> str:
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def next_step(test: StoredTest) -> str:
    step = test.evaluation.next_step
    return step.title if step and test.status not in (Status.SIGNED, Status.VOID) else ""


def check(check: Check) -> str:
    return f"{check.message} Passed over: {check.deviation}" if check.deviation else check.message


def uncertainty(result: Result) -> str:
    u = result.uncertainty
    return f"± {u.expanded} (k = {u.coverage}; largest part: {u.largest})" if u else ""


def method_title(method: str) -> str:
    known = registry.METHODS.get(method)
    return known.title if known else method


def _field(method: str, path: str) -> Field | None:
    known = registry.METHODS.get(method)
    return known.field(path) if known else None


def label(method: str, path: str) -> str:
    field = _field(method, path)
    return field.label if field else path


def choice(stored: str) -> str:
    return _CHOICES.get(stored, stored)


def quantity(value: str, unit: str | None) -> str:
    return f"{value} {pretty_unit(unit)}" if unit else value


def shown(given: Input | None) -> str:
    return quantity(given.value, given.unit) if given else "(cleared)"


def value(method: str, reading: StoredReading) -> str:
    """As the form shows it. Only a choice is reworded: a sample may well be called "us"."""
    given, field = reading.observation.input, _field(method, reading.observation.path)
    return choice(given.value) if given and field and field.kind is Kind.CHOICE else shown(given)


def frame(raw: bytes) -> str:
    """Every byte visible: a space is a dot."""
    return "".join(_CONTROLS.get(byte) or (chr(byte) if 32 < byte < 127 else f"<{byte:02X}>") for byte in raw)


def source(reading: StoredReading) -> str:
    given, evidence = reading.observation.input, reading.observation.evidence
    item = given.equipment.name if given and given.equipment else ""
    if evidence:
        return (item or "instrument") + (", taken by hand" if evidence.by_hand else "")
    if given and given.equipment and given.equipment.kind not in _INSTRUMENTS:
        return f"from {item}"  # the register supplied it
    return f"typed ({item})" if item else "typed"


def standing(test: StoredTest) -> str:
    """Where the review stands, as a sentence; empty before there is anything to say."""
    if test.void_reason:
        return f"Void: {test.void_reason}"
    if signature := test.signature:
        return f"Revision {test.revision}, signed by {signature.reviewer} on {local(signature.time)}."
    if test.signatures:
        return f"Revision {test.revision}: changed since it was signed, and needs signing again."
    return ""


def line(test: StoredTest, event: Event) -> Line:
    reading = event.reading
    if not reading:
        what = {"start": "Started", "signature": f"Signed revision {event.revision}", "void": "Voided"}
        return Line(what.get(event.kind, event.kind), "", "", event.reason)
    name, said = label(test.method, reading.observation.path), value(test.method, reading)
    if event.kind == "choice":
        return Line(name, said, "chosen", event.reason)
    earlier = [value(test.method, old) for old in test.readings if old.id in reading.supersedes]
    disputed = reading in test.conflicts.get(reading.observation.path, ())
    notes = (
        "in conflict" if disputed else "" if reading.current else "superseded",
        f"was {' or '.join(earlier)}" if earlier and not reading.restates else "",
        event.reason,
    )
    return Line(name, said, source(reading), "; ".join(filter(None, notes)))
