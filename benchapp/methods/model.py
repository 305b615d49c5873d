"""What a method is given and what it gives back. The wizard, the records and the reports know only these."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum


class Kind(StrEnum):
    """What sort of value a field holds."""

    MASS = "mass"
    LENGTH = "length"
    AREA = "area"
    VOLUME = "volume"
    TEMPERATURE = "temperature"
    DENSITY = "density"
    PERCENT = "percent"
    PRESSURE = "pressure"
    NUMBER = "number"
    COUNT = "count"
    TEXT = "text"
    CHOICE = "choice"
    DATE = "date"


@dataclass(frozen=True)
class Equipment:
    """An instrument or a registered item as it stood when it gave a value; later changes do not reach it."""

    kind: str  # balance, caliper, thermometer, mold, balloon, wax, tin
    name: str
    serial: str = ""
    readability: str = ""  # a quantity, as "0.01 g": the coarser of the registered step and the one sent
    capacity: str = ""
    uncertainty: str = ""  # the standard uncertainty of a calibrated value, as a quantity
    calibrated: str = ""  # ISO date
    due: str = ""  # ISO date
    overdue: str = ""  # why it should not have been used, as a sentence; empty if it was in order
    freedom: str = ""  # the degrees of freedom of `uncertainty`, if they are few


@dataclass(frozen=True)
class Input:
    """The current value of one field: the digits as displayed or typed, or a text, with its unit."""

    value: str
    unit: str | None = None
    equipment: Equipment | None = None
    later: str = ""  # what the instrument crept on to after this was taken, as a quantity, if it did


#: A test's inputs by field path: `moist_mass`, `trials.2`, `tins.1.wet`. Lists count from 1.
#: The reason for passing over a failed check is the text input `deviations.<check name>`.
Inputs = Mapping[str, Input]


@dataclass(frozen=True)
class Pick:
    """A text field that may name something on record, which then supplies other fields."""

    kind: str  # an `Equipment.kind`, or `test` for any finished test that has the values
    supplies: Mapping[str, str] = field(default_factory=dict)  # field path -> the name of the item's value


@dataclass(frozen=True)
class Span:
    """Bounds on a reading, in g, mm or C, both included, and the sentence for a value outside them."""

    low: Decimal | None
    high: Decimal | None
    otherwise: str

    def __contains__(self, value: Decimal) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)


@dataclass(frozen=True)
class Field:
    path: str
    label: str
    kind: Kind
    unit: str | None = None  # what a bare number typed in the wizard means
    choices: tuple[str, ...] = ()
    required: bool = False
    default: str = ""  # what an absent value means
    hint: str = ""
    group: str = ""  # the heading it stands under on a form
    inherited: bool = False  # the next specimen starts with the same value
    pick: Pick | None = None
    within: Span | None = None  # what it can ever be, in its kind's base unit, if not as its kind allows
    sieve: bool = False  # a sieve's other name, as "No. 4" or "3/4 in", may stand for its opening


#: Readability in g by class. Any smaller step meets the class too.
BALANCE_CLASSES = {"GP1": Decimal("0.01"), "GP2": Decimal("0.1"), "GP5": Decimal(1), "GP10": Decimal(5)}


@dataclass(frozen=True)
class BalanceNeed:
    """What a standard asks of the balance for one weighing. Masses are in g."""

    grade: str
    clause: str
    capacity: Decimal | None = None  # the least that the standard allows
    light: tuple[Decimal, str] | None = None  # a specimen up to this mass needs this finer class
    specimen: Decimal | None = None  # the mass that decides `light`, if it is not the load itself
    load: Decimal | None = None  # about what the pan will carry, where that is known
    net_of: Decimal | None = None  # if set, it must also resolve 0.1 % of the load less this mass

    def grade_for(self, load: Decimal | None) -> str:
        mass = next((m for m in (self.specimen, load, self.load) if m is not None), None)
        return self.light[1] if self.light and mass is not None and mass <= self.light[0] else self.grade


@dataclass(frozen=True)
class Measure:
    """How an instrument takes a step's one field."""

    instrument: str  # balance, caliper or thermometer
    possible: Span | None = None  # a value outside cannot belong to the step, and is never taken
    likely: Span | None = None  # a value outside is taken only when the operator confirms it
    confirm: bool = False  # stillness proves nothing here, so the operator says when
    balance: BalanceNeed | None = None
    only: str = ""  # the name of the one instrument that may serve
    in_water: bool = False  # the empty basket is tared first, and the test of stability is longer
    after_oven: bool = False  # the test rests in the oven until the operator comes back for this step
    container: str = ""  # the name of the tin that is weighed, if it has one
    expected: Decimal | None = None  # a guess in g from this test's earlier readings, to tell specimens apart


@dataclass(frozen=True)
class Step:
    """One page of the wizard: one field that an instrument can measure, or a form of typed fields."""

    key: str  # the field's path, or the form's name
    title: str
    instruction: str
    fields: tuple[Field, ...]
    done: bool
    measure: Measure | None = None
    drawing: str = ""  # a file in resources/drawings, without `.svg`
    clause: str = ""
    caution: str = ""
    optional: bool = False  # offered, and never waited for


class Outcome(StrEnum):
    PASS = "pass"
    WARN = "warn"
    FAIL = "fail"


@dataclass(frozen=True)
class Check:
    name: str  # unique within a test
    clause: str
    outcome: Outcome
    message: str
    deviation: str = ""  # the reason given for passing over a failure
    pending: bool = False  # it does not pass only because readings are still to come

    @property
    def blocks(self) -> bool:
        return self.outcome is Outcome.FAIL and not self.deviation


@dataclass(frozen=True)
class Uncertainty:
    expanded: str  # in the result's unit, rounded
    coverage: str  # the factor k
    largest: str  # the label of the input that contributes most
    standard: Decimal  # unrounded
    freedom: str = ""  # its effective degrees of freedom; empty if they are too many to matter


@dataclass(frozen=True)
class Result:
    label: str
    value: str  # rounded as reported
    unit: str | None
    exact: Decimal | None  # unrounded, in `unit`; None for a verdict in words
    uncertainty: Uncertainty | None = None


@dataclass(frozen=True)
class Trial:
    number: int
    density: Decimal  # Mg/m3, unrounded
    reported: str
    counts: bool


@dataclass(frozen=True)
class Trials:
    """Repeated trials against the band in which they must agree (Mg/m3)."""

    trials: tuple[Trial, ...]
    low: Decimal
    high: Decimal
    percent: Decimal


@dataclass(frozen=True)
class Problem:
    """A value that cannot be. Its step counts as not done, and nothing is calculated from it."""

    path: str
    message: str


@dataclass(frozen=True)
class Evaluation:
    """All that follows from a test's inputs. The first step is always the form with the test's identity."""

    steps: tuple[Step, ...]
    results: Mapping[str, Result]
    checks: tuple[Check, ...]
    problems: tuple[Problem, ...] = ()
    trials: Trials | None = None
    uses: Mapping[tuple[str, str], int] = field(default_factory=dict)  # (kind, name) -> fillings
    missing: tuple[Field, ...] = ()  # absent, and needed before the sheet can be calculated

    def step(self, key: str) -> Step | None:
        return next((step for step in self.steps if step.key == key), None)

    @property
    def next_step(self) -> Step | None:
        return next((step for step in self.steps if not step.done and not step.optional), None)

    @property
    def in_oven(self) -> bool:
        step = self.next_step
        return step is not None and step.measure is not None and step.measure.after_oven

    @property
    def finished(self) -> bool:
        return self.next_step is None and not self.problems and not any(c.blocks for c in self.checks)
