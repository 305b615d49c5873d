"""What a method declares: its fields, its procedure and, for a calibration, what it gives the register."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from benchapp.methods.model import Evaluation, Field, Input, Inputs, Kind, Outcome, Result, Span
from benchapp.methods.quantity import significant

if TYPE_CHECKING:
    from benchapp.methods.worksheet import Worksheet

SAMPLE, MORE, SETUP = "Sample", "More about the sample", "Set-up"
_DEPTH = Span(Decimal(0), Decimal(10**7), "It must be from 0 to 10 000 m below the surface.")

IDENTITY = (
    Field("project", "Project", Kind.TEXT, group=SAMPLE, inherited=True),
    Field("boring", "Boring", Kind.TEXT, group=SAMPLE, inherited=True),
    Field("depth", "Depth", Kind.LENGTH, "m", group=SAMPLE, within=_DEPTH, hint="To the sample's top"),
    Field("sample", "Sample", Kind.TEXT, group=SAMPLE),
    Field("sample_type", "Sample type", Kind.TEXT, group=MORE, inherited=True, hint="Tube, block, bulk"),
    Field("specimen", "Specimen", Kind.TEXT, group=SAMPLE),
    Field("location", "Location", Kind.TEXT, group=MORE, inherited=True),
    Field("description", "Description", Kind.TEXT, group=MORE),
    Field("classification", "Classification", Kind.TEXT, group=MORE, hint="Group and symbol"),
    Field("operator", "Operator", Kind.TEXT, group=MORE),
    Field("date", "Date", Kind.DATE, group=MORE),
    Field("remarks", "Remarks", Kind.TEXT, group=MORE),
    Field("sample_id", "Sample ID", Kind.TEXT, group=MORE, hint="The client's own"),
    Field("specimen_depth", "Specimen depth", Kind.LENGTH, "m", group=MORE, within=_DEPTH),
    Field("project_name", "Project name", Kind.TEXT, group=MORE, inherited=True),
)
UNITS = Field(
    "units", "Report in", Kind.CHOICE, choices=("si", "us"), default="si", group=SETUP, inherited=True,
    hint="Unit weights in kN/m³ (si) or lbf/ft³ (us)",
)  # fmt: skip
ELEVATION = Field(
    "elevation", "Elevation", Kind.LENGTH, "m", group=MORE,
    within=Span(Decimal(-(10**7)), Decimal(10**7), "It must be within 10 000 m of the datum."),
)  # fmt: skip

LONGEST_LIST = 99
_INDEX = re.compile(r"(?<=\.)[1-9][0-9]?(?=\.|$)")
_N = re.compile(r"\bN\b")
_DEVIATION = re.compile(r"deviations\.([^\W\d]\w*)")


@dataclass(frozen=True)
class Entry:
    """What one calibration says about one item of equipment."""

    name: str
    values: Mapping[str, Input]
    uncertainty: str  # the standard uncertainty of the calibrated value, as a quantity
    passed: bool
    freedom: str = ""  # of the uncertainty


def handed_on(result: Result) -> tuple[str, str]:
    """Its standard uncertainty as a quantity, and the degrees of freedom, for a test that uses the result."""
    doubt = result.uncertainty
    return (f"{significant(doubt.standard, 2)} {result.unit}", doubt.freedom) if doubt else ("", "")


@dataclass(frozen=True)
class Feed:
    """How a calibration enters the equipment register, and for how long it holds."""

    kind: str
    name_field: str
    values: Mapping[str, str]  # the register's name for a value -> the result or input that gives it
    months: int | None = None
    uses: int | None = None

    def entry(self, inputs: Inputs, evaluation: Evaluation) -> Entry | None:
        if self.name_field not in inputs:
            return None
        values, uncertainty, freedom = {}, "", ""
        for name, source in self.values.items():
            if result := evaluation.results.get(source):
                values[name] = Input(result.value, result.unit)
                if not uncertainty:
                    uncertainty, freedom = handed_on(result)
            elif source in inputs:
                values[name] = replace(inputs[source], equipment=None)
        passed = not evaluation.problems and all(c.outcome is not Outcome.FAIL for c in evaluation.checks)
        return Entry(inputs[self.name_field].value, values, uncertainty, passed, freedom)


@dataclass(frozen=True, eq=False)
class Method:
    id: str
    title: str
    standard: str  # with its edition
    procedure: Callable[["Worksheet"], None]
    own_fields: tuple[Field, ...]  # a list's item is written with N for its number, in path and label
    headline: tuple[str, ...]  # the results that sum it up, the foremost first
    feed: Feed | None = None

    @property
    def is_calibration(self) -> bool:
        return self.feed is not None

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        """All that a sheet may hold, apart from `method` and `deviations`."""
        return (*IDENTITY, UNITS, *self.own_fields)

    def field(self, path: str) -> Field | None:
        """The field at a path such as `tins.2.wet`, if the method has one."""
        return _field(self, path)


def pattern_of(path: str) -> str:
    return _INDEX.sub("N", path)


@lru_cache(maxsize=4096)
def _field(method: Method, path: str) -> Field | None:
    if deviation := _DEVIATION.fullmatch(path):
        return Field(path, f"Reason for passing over {deviation[1].replace('_', ' ')}", Kind.TEXT)
    pattern, numbers = pattern_of(path), _INDEX.findall(path)
    found = next((field for field in method.fields if field.path == pattern), None)
    if found is None or _N.search(path):
        return None

    def numbered(text: str) -> str:
        left = iter(numbers)
        return _N.sub(lambda n: next(left, n[0]), text)

    pick = found.pick and replace(
        found.pick, supplies={numbered(k): v for k, v in found.pick.supplies.items()}
    )
    return replace(found, path=path, label=numbered(found.label), pick=pick)
