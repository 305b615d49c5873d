"""Results as a DIGGS 3.0 document. resources/diggs.xml has the layout; this gathers what goes into it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import BinaryIO, NamedTuple

import jinja2

from benchapp import __version__
from benchapp.assets import RESOURCES
from benchapp.exchange import facts
from benchapp.exchange.model import Delivery, listing
from benchapp.exchange.progress import Progress, counted
from benchapp.methods.model import Result
from benchapp.methods.quantity import significant
from benchapp.records.model import StoredTest

_BULK = {"moist_density": "bulk_density", "moist_unit_weight": "bulk_unit_weight"}
_WATER = {"water_content": "water_content_natural"}
#: The results that DIGGS's dictionary allows under each procedure, with its names for them.
_PROPERTIES = {
    "LabDensityTest": _BULK | {"dry_density": "dry_density", "dry_unit_weight": "dry_unit_weight"} | _WATER,
    "InsituDensityTest": _BULK,
    "WaterContentTest": _WATER,
    "RelativeDensityTest": {"relative_density": "relative_density"},
}
_PROCEDURES = {
    "d7263-a": "LabDensityTest",
    "d7263-b": "LabDensityTest",
    "d4254-a": "RelativeDensityTest",
    "d4254-b": "RelativeDensityTest",
    "d4254-c": "RelativeDensityTest",
    "relative-density": "RelativeDensityTest",
    "d2167": "InsituDensityTest",
    "d2216": "WaterContentTest",
}
_LIMITS = {"maxDryDensity": "max_density", "minDryDensity": "min_density"}
_NOT_IN_XML = re.compile(r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class _Place(NamedTuple):
    project: str
    name: str


class _Sample(NamedTuple):
    place: _Place
    depth: str  # m
    name: str
    kind: str
    client_id: str


class _Value(NamedTuple):
    name: str
    value: str
    unit: str | None


@dataclass(slots=True)
class _Test:
    id: str
    place: _Place
    sample: _Sample | None  # a test in the field has none
    depth: str
    specimen: str
    procedure: str
    standard: str
    status: str
    remarks: list[str]
    properties: list[_Value]
    others: list[_Value]  # results that the dictionary has no property for
    limits: dict[str, str]


@dataclass
class _Document:
    projects: dict[str, str] = field(default_factory=dict)  # id -> name
    places: dict[_Place, int] = field(default_factory=dict)
    samples: dict[_Sample, int] = field(default_factory=dict)
    tests: list[_Test] = field(default_factory=list)


def write_diggs(file: BinaryIO, tests: Iterable[StoredTest], delivery: Delivery, progress: Progress) -> None:
    document, mended = _Document(), []
    for stored in facts.carried(tests, _PROCEDURES, "DIGGS", delivery):
        test = _test(stored)
        project = test.place.project
        document.projects[project] = document.projects.get(project) or facts.text(stored, "project_name")
        document.places.setdefault(test.place, len(document.places) + 1)
        if test.sample:
            document.samples.setdefault(test.sample, len(document.samples) + 1)
        document.tests.append(test)
        if any(_NOT_IN_XML.search(given.value) for given in stored.inputs.values()):
            mended.append(test.id)
    if mended:
        delivery.notes.append(
            f"XML cannot hold control characters, so they became spaces in {listing(mended)}."
        )
    delivery.written = len(document.tests)
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    parts = environment.from_string((RESOURCES / "diggs.xml").read_text("utf-8")).stream(
        document=document,
        projects={project: number for number, project in enumerate(document.projects, 1)},
        tests=counted(document.tests, progress, "Writing", delivery.written),
        delivery=delivery,
        today=date.today(),
        version=__version__,
    )
    parts.enable_buffering(1000)
    file.writelines(_NOT_IN_XML.sub(" ", part).encode() for part in parts)


def _test(test: StoredTest) -> _Test:
    procedure = _PROCEDURES[test.method]
    names, results = _PROPERTIES[procedure], test.evaluation.results
    place = _Place(facts.text(test, "project"), facts.place(test))
    depth = _metres(test, "depth")
    sample = _Sample(
        place, depth, *(facts.text(test, path) for path in ("sample", "sample_type", "sample_id"))
    )
    notes = (facts.text(test, "description"), facts.text(test, "remarks"), facts.deviations(test))
    limits = {tag: facts.number(test, name, "Mg/m3") for tag, name in _LIMITS.items()}
    return _Test(
        test.id,
        place,
        None if procedure == "InsituDensityTest" else sample,
        _metres(test, "specimen_depth") or depth,
        facts.text(test, "specimen"),
        procedure,
        facts.standard(test),
        facts.status(test),
        [note for note in notes if note],
        [_value(names[name], result) for name, result in results.items() if name in names],
        [_value(name, result) for name, result in results.items() if name not in names],
        {
            tag: significant(value, 4)
            for tag, value in limits.items()
            if value and procedure == "RelativeDensityTest"
        },
    )


def _value(name: str, result: Result) -> _Value:
    return _Value(name, result.value, result.unit)


def _metres(test: StoredTest, path: str) -> str:
    metres = facts.number(test, path, "m")
    return "" if metres is None else f"{metres.normalize():f}"
