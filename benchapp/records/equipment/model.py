"""The kinds of equipment, and an item as the register has it on one day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.method import Method
from benchapp.methods.model import Field, Input, Kind, Span


@dataclass(frozen=True)
class Category:
    """One kind of equipment."""

    kind: str
    singular: str
    plural: str
    details: tuple[Field, ...]  # what anyone may edit
    calibrated: tuple[Field, ...] = ()  # what only a calibration can say; its uncertainty is of the first
    months: int | None = None  # between calibrations, until the lab says otherwise
    instrument: bool = False  # bench.toml may hold one of the same name

    @cached_property
    def method(self) -> Method | None:
        """The guided calibration or check that feeds this kind."""
        return next((m for m in registry.METHODS.values() if m.feed and m.feed.kind == self.kind), None)

    @property
    def longest_months(self) -> int | None:
        """What its standard allows between calibrations. A lab may only shorten it."""
        return self.method.feed.months if self.method and self.method.feed else None

    @property
    def most_fillings(self) -> int | None:
        return self.method.feed.uses if self.method and self.method.feed else None

    @property
    def checked(self) -> bool:
        """Its guided test is a check between outside calibrations, and does not replace them."""
        return self.instrument and self.method is not None


def _between(low: int | str, high: int, words: str) -> Span:
    return Span(Decimal(low), Decimal(high), f"It must be {words}.")


_MODEL = Field("model", "Make and model", Kind.TEXT)
_SERIAL = Field("serial", "Serial number", Kind.TEXT)
_NOTES = Field("notes", "Notes", Kind.TEXT)
_DEVICE = (_MODEL, _SERIAL, _NOTES)
_MOLD = (
    Field("nominal_volume", "Nominal volume", Kind.VOLUME, "cm3"),
    Field("mass", "Empty mass", Kind.MASS, "g", hint="Leave blank to weigh it in each test"),
    Field("diameter", "Bore", Kind.LENGTH, "mm"),
    _SERIAL,
    _NOTES,
)
_VOLUME = Field("volume", "Volume", Kind.VOLUME, "cm3", required=True)
_BALLOON = (
    Field("pressure", "Pressure", Kind.PRESSURE, "kPa", required=True),
    Field("surcharge", "Surcharge", Kind.MASS, "kg", within=_between(0, 10**6, "from 0 to 1000 kg")),
)
_WAX = Field(
    "density",
    "Density",
    Kind.DENSITY,
    "g/cm3",
    required=True,
    within=_between("0.5", 2, "from 0.5 to 2 g/cm³"),
)
TARE = Field("tare", "Tare", Kind.MASS, "g", hint="Leave blank to weigh it in each test")

CATEGORIES = {
    category.kind: category
    for category in (
        Category("balance", "Balance", "Balances", _DEVICE, months=12, instrument=True),
        Category("caliper", "Caliper", "Calipers", _DEVICE, months=12, instrument=True),
        Category("thermometer", "Thermometer", "Thermometers", _DEVICE, months=12, instrument=True),
        Category("mold", "Mold or ring", "Molds and rings", _MOLD, (_VOLUME,)),
        Category("balloon", "Balloon apparatus", "Balloons", _DEVICE, _BALLOON),
        Category("wax", "Wax lot", "Wax lots", (Field("supplier", "Supplier", Kind.TEXT), _NOTES), (_WAX,)),
        Category("tin", "Tin", "Tins", (TARE, _NOTES)),
    )
}

#: Details that are set by an act of their own. Each holds the reason, and is empty when it does not apply.
RETIRED = Field("retired", "Retired", Kind.TEXT)
HELD = Field("out_of_service", "Out of service", Kind.TEXT)

MONTHS = Field(
    "months",
    "Months between calibrations",
    Kind.COUNT,
    within=_between(1, 120, "a whole number from 1 to 120"),
)
CHECK_DAYS = Field(
    "check_days", "Days between checks", Kind.COUNT, within=_between(1, 366, "a whole number from 1 to 366"),
    hint="Leave blank for no reminder",
)  # fmt: skip


def category(kind: str) -> Category:
    if kind not in CATEGORIES:
        raise Refused(f'There is no equipment of the kind "{kind}". Choose from: {", ".join(CATEGORIES)}.')
    return CATEGORIES[kind]


@dataclass(frozen=True)
class Certificate:
    """A calibration that was done outside the program, as it is typed in."""

    day: date
    reference: str = ""  # who issued it, and its number
    values: Mapping[str, Input] = field(default_factory=dict)
    expanded: Input | None = None  # its uncertainty, with k = 2
    due: date | None = None
    passed: bool = True


@dataclass(frozen=True)
class Calibration:
    """A calibration or a check, from a test or from a certificate."""

    id: str  # the test's, or that of the certificate's entry
    name: str  # the item's, as it was spelled there
    day: date
    rank: int  # its place in the log's history, which orders those of one day
    passed: bool
    operator: str
    values: Mapping[str, Input] = field(default_factory=dict)
    uncertainty: str = ""  # standard, as a quantity
    certificate: Certificate | None = None
    altered: bool = False  # its test was changed behind the program's back
    freedom: str = ""  # of the uncertainty


@dataclass(frozen=True)
class Claim:
    """One side of a dispute."""

    id: str  # of its entry
    text: str
    operator: str
    bench: str
    day: date


@dataclass(frozen=True)
class Dispute:
    """Benches that worked apart gave different values. None is used until a person chooses."""

    label: str
    claims: tuple[Claim, ...]


class State(StrEnum):
    """The worst first."""

    ALTERED = "Record altered"
    DISPUTED = "Needs a choice"
    FAILED = "Failed"
    HELD = "Out of service"
    OVERDUE = "Overdue"
    UNCALIBRATED = "Not calibrated"
    DUE_SOON = "Due soon"
    UNRECORDED = "No certificate"  # an instrument's calibration may well be on paper, so it fails nothing
    READY = "In order"
    RETIRED = "Retired"


@dataclass(frozen=True)
class Item:
    kind: str
    name: str
    values: Mapping[str, Input] = field(default_factory=dict)  # details and calibrated values, by name
    calibration: Calibration | None = None  # the last that passed
    check: Calibration | None = None  # a balance's last, passed or not
    calibrated: date | None = None  # for a tin, the day of its tare
    due: date | None = None
    fillings: int | None = None  # since that calibration, where they are counted
    state: State = State.READY
    message: str = ""  # why it is in that state and what to do, unless it is in order
    overdue: str = ""  # why a test should not use it
    held: bool = False
    disputes: tuple[Dispute, ...] = ()

    @property
    def retired(self) -> bool:
        return self.state is State.RETIRED


@dataclass(frozen=True)
class Happening:
    """One line of an item's history."""

    day: date
    rank: int
    what: str
    detail: str
    operator: str
    passed: bool | None = None  # None if it was no calibration, or does not count
    test: str = ""
    certificate: str = ""  # the id of one that may be withdrawn
