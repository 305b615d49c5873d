"""A stored test as the rest of the program sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from benchapp.methods.limits import Limits
from benchapp.methods.model import Evaluation, Input, Inputs

if TYPE_CHECKING:
    from benchapp.records.index import Listing


class Status(StrEnum):
    PLANNED = "planned"
    UNFINISHED = "unfinished"
    IN_OVEN = "in oven"
    FAILED = "failed"  # every step is done, and a failed check has no reason yet
    CONFLICT = "conflict"  # two benches took the same step, and a person must choose
    FINISHED = "finished"
    SIGNED = "signed"
    VOID = "void"


@dataclass(frozen=True)
class Evidence:
    """What an instrument sent, and why it was taken."""

    raw: bytes
    trace: tuple[tuple[float, str, bool | None], ...] = ()  # seconds up to 0 at capture, value, stable flag
    rule: Mapping[str, str] = field(default_factory=dict)  # the stability rule and its settings
    by_hand: bool = False  # the operator took it before it had settled


@dataclass(frozen=True)
class Observation:
    """A value to be recorded for a field. An input of None clears the field; evidence of None means typed."""

    path: str
    input: Input | None
    evidence: Evidence | None = None


@dataclass(frozen=True)
class StoredReading:
    id: str
    observation: Observation
    operator: str
    bench: str
    time: datetime  # UTC
    reason: str  # why it replaced an earlier value
    supersedes: tuple[str, ...]
    current: bool

    @property
    def source(self) -> Literal["instrument", "typed"]:
        return "instrument" if self.observation.evidence else "typed"

    @property
    def restates(self) -> bool:
        """Whether it only adds, to the value before it, that the balance then moved on."""
        return bool(self.observation.input and self.observation.input.later)


@dataclass(frozen=True)
class Signature:
    reviewer: str
    time: datetime
    revision: int


@dataclass(frozen=True)
class Event:
    """A moment of a test's history."""

    kind: str  # start, reading, choice, signature or void
    operator: str
    bench: str
    time: datetime
    reason: str = ""
    reading: StoredReading | None = None  # the one that was taken, or chosen
    revision: int = 0  # the one that was signed


@dataclass(frozen=True)
class NewTest:
    """A test to be imported. One whose key is on record already, from any bench, is not added again."""

    method: str
    observations: Sequence[Observation]
    key: str | None = None
    planned: bool = False
    simulated: bool = False  # it came from a simulated bench, and stays marked on a real one
    listing: "Listing | None" = None  # from `Records.foresee`, if it has been calculated already

    @property
    def inputs(self) -> Inputs:
        return {each.path: each.input for each in self.observations if each.input}


@dataclass(frozen=True)
class Summary:
    """One row of a list of tests."""

    id: str
    method: str
    status: Status
    identity: Mapping[str, str]  # the identity fields that were given, as on a sheet
    started: datetime
    changed: datetime
    simulated: bool
    next_step: str  # its title; empty when there is none
    results: Mapping[str, tuple[str, str | None]]  # name -> value and unit, as reported
    oven_since: datetime | None = None
    revision: int = 1
    reviewer: str = ""  # who signed this revision
    equipment: str = ""  # the name of the item that a calibration is of


@dataclass(frozen=True)
class StoredTest:
    id: str
    method: str
    status: Status
    started: datetime
    simulated: bool
    inputs: Inputs
    readings: tuple[StoredReading, ...]  # in the order of history, superseded ones too
    evaluation: Evaluation  # with the results and checks as they were frozen, if it is signed
    revision: int = 1
    signature: Signature | None = None  # of this revision
    void_reason: str = ""
    conflicts: Mapping[str, tuple[StoredReading, ...]] = field(default_factory=dict)
    limits: Limits = field(default_factory=Limits)  # the lab's, as they stood when the test was started
    identity: Mapping[str, str] = field(default_factory=dict)
    events: tuple[Event, ...] = ()  # its whole history, in order
    signatures: tuple[Signature, ...] = ()  # of every revision
    testers: tuple[str, ...] = ()  # who took its readings
    oven_since: datetime | None = None
    altered: tuple[str, ...] = ()  # ids of entries that were changed behind the program's back

    def needs_reason(self, path: str) -> bool:
        """Whether recording this field would be an amendment."""
        reported = self.status is Status.FINISHED or bool(self.signatures)
        return self.status is Status.SIGNED or (reported and (path in self.inputs or path in self.conflicts))
