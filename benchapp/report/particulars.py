"""What a data sheet says about a test's inputs, found from the method's own fields and steps."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.methods.model import Equipment, Field, Kind
from benchapp.methods.quantity import pretty_unit
from benchapp.records import wording
from benchapp.records.log import name_key
from benchapp.records.model import StoredReading, StoredTest

_WORDS = (Kind.TEXT, Kind.CHOICE, Kind.DATE)
_NAMING = {"elevation", *(field.path for field in registry.IDENTITY)}
#: These have a place of their own, or only steer the wizard.
_ELSEWHERE = ("operator", "remarks", "units")
_ORDER = (
    "project",
    "project_name",
    "location",
    "elevation",
    "boring",
    "depth",
    "sample",
    "sample_type",
    "specimen",
)

#: What a standard's report clause lists and a test can be finished without. Its absence is printed.
ASKED_FOR = {
    "D7263": ("project", "boring", "depth", "sample", "classification", "condition"),
    "D4254": ("location", "description"),
    "D2167": ("location", "elevation", "description", "water_content_method", "balloon", "pressure"),
    "D4718": ("project", "sample", "sieve", "oversize_gravity_source"),
}


class Fact(NamedTuple):
    label: str
    value: str  # empty if it was not stated
    default: str  # what is then assumed, if anything


class Reading(NamedTuple):
    label: str
    value: str
    unit: str
    source: str
    mark: str  # typed, by hand, register or in conflict; none for a settled instrument reading


class Change(NamedTuple):
    time: datetime
    what: str
    change: str
    operator: str
    reason: str


def _fields(test: StoredTest) -> Iterator[Field]:
    """In the order of the test. An input that no step asks for comes last, known to this release or not."""
    fields = {field.path: field for step in test.evaluation.steps for field in step.fields}
    method = registry.METHODS.get(test.method)
    for path in (*test.inputs, *test.conflicts):
        if path not in fields:
            measured = path in test.inputs and test.inputs[path].unit
            unknown = Field(path, path, Kind.NUMBER if measured else Kind.TEXT)
            fields[path] = (method and method.field(path)) or unknown
    for path, field in fields.items():
        if path not in _ELSEWHERE and not path.startswith("deviations.") and field.kind is not Kind.COUNT:
            yield field


def _standing(test: StoredTest, path: str) -> tuple[StoredReading, ...]:
    current = [r for r in test.readings if r.current and r.observation.path == path and r.observation.input]
    return test.conflicts.get(path) or tuple(current[:1])


def _is_fact(field: Field) -> bool:
    return field.kind in _WORDS or field.path in _NAMING


def stated(test: StoredTest, path: str) -> str:
    """A field's value, or all of them while benches disagree."""
    return " or ".join(wording.value(test.method, reading) for reading in _standing(test, path))


def facts(test: StoredTest) -> list[Fact]:
    """The sample's identity, and what was said in words about the test."""
    method = registry.METHODS.get(test.method)
    standard = method.standard if method and not method.is_calibration else ""
    asked = {
        path for name, paths in ASKED_FOR.items() if standard.startswith(f"ASTM {name}") for path in paths
    }
    place = {path: n for n, path in enumerate(_ORDER)}
    found = []
    for field in sorted(_fields(test), key=lambda f: (place.get(f.path, len(place)), f.path not in _NAMING)):
        value = stated(test, field.path)
        if (value and _is_fact(field)) or (not value and field.path in asked):
            found.append(Fact(field.label, value, wording.choice(field.default)))
    return found


def readings(test: StoredTest) -> list[Reading]:
    """Every number that went in, with its digits as displayed or typed."""
    found = []
    for field in _fields(test):
        if not _is_fact(field):
            found += [_reading(test, field, stored) for stored in _standing(test, field.path)]
    return found


def _reading(test: StoredTest, field: Field, stored: StoredReading) -> Reading:
    given, evidence = stored.observation.input, stored.observation.evidence
    item = given.equipment if given else None
    if evidence:
        source, mark = item.name if item else "Instrument", "by hand" if evidence.by_hand else ""
    else:
        supplied = any(
            field.path in each.pick.supplies
            for step in test.evaluation.steps
            for each in step.fields
            if each.pick
        )
        source, mark = item.name if item else "", "register" if item and supplied else "typed"
    return Reading(
        field.label,
        given.value if given else "cleared",
        pretty_unit(given.unit) if given else "",
        source,
        "in conflict" if field.path in test.conflicts else mark,
    )


def equipment(test: StoredTest) -> list[Equipment]:
    """Each item once for each state that it was used in: a balance may be checked while the tins dry."""
    items = dict.fromkeys(given.equipment for given in test.inputs.values() if given.equipment)
    return sorted(items, key=lambda item: (item.kind, item.name, item.calibrated))


def tested_by(test: StoredTest) -> list[str]:
    """Whoever only brought the values in with the test's start, as an import does, did not test it."""
    worked = [r.operator for r in test.readings if r.observation.evidence or r.time != test.started]
    names = {name_key(name) for name in (stated(test, "operator"), *worked)}
    return [name for name in test.testers if name_key(name) in names]


def changes(test: StoredTest) -> list[Change]:
    """Readings that were taken again, amendments, choices between benches, and earlier signatures."""
    by_id = {reading.id: reading for reading in test.readings}
    found = []
    for event in test.events:
        reading, reason = event.reading, event.reason
        if event.kind == "signature" and not (test.signature and event.revision == test.revision):
            found.append(Change(event.time, f"Revision {event.revision}", "signed", event.operator, ""))
        elif reading and (
            event.kind == "choice" or ((reading.supersedes or reason) and not reading.restates)
        ):
            new = wording.value(test.method, reading)
            old = [wording.value(test.method, by_id[old]) for old in reading.supersedes if old in by_id]
            change = f"{' or '.join(old) or '(empty)'} → {new}"
            if event.kind == "choice":
                change, reason = f"{new} chosen", reason or "Two benches had recorded it"
            label = wording.label(test.method, reading.observation.path)
            found.append(
                Change(event.time, label, change, event.operator, reason or "Replaced during the test")
            )
    return found
