"""What readers and writers are given and give back, whatever the file's format."""

from dataclasses import dataclass, field
from typing import NamedTuple

from benchapp.errors import Refused
from benchapp.methods.method import IDENTITY, Method
from benchapp.methods.model import Check, Evaluation, Input, Kind
from benchapp.methods.quantity import written
from benchapp.records.log import tidy
from benchapp.records.model import StoredTest

MAX_ERRORS_LISTED = 1000
#: The kinds of field that hold no number.
WORDS = (Kind.TEXT, Kind.CHOICE, Kind.DATE)


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file leaves open."""

    encoding: str | None = None
    decimal_mark: str | None = None  # "." or ","
    date_order: str | None = None  # "dmy" or "mdy"
    method: str | None = None  # for rows that name none


@dataclass(frozen=True, slots=True)
class Sheet:
    place: str  # "row 3"; empty if the file is one sheet
    method: Method
    inputs: dict[str, Input]
    request: str = ""  # names the line of a schedule; such a test is only planned
    exported_id: str = ""
    simulated: bool = False

    @property
    def identity(self) -> dict[str, str]:
        return {
            field.path: written(self.inputs[field.path]) for field in IDENTITY if field.path in self.inputs
        }

    def failed(self, check: Check) -> str:
        where = f" in {self.place}" if self.place else ""
        return f"Failed{where}: {check.name} ({check.clause}). {check.message}"


Calculated = tuple[Sheet, Evaluation]


class Fault(NamedTuple):
    place: str
    message: str
    setting: str = ""  # the name in `Options` that would settle it

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass
class Findings:
    """What a reader has to tell besides the sheets."""

    faults: list[Fault] = field(default_factory=list)
    unlisted: int = 0
    notes: list[str] = field(default_factory=list)

    def fault(self, place: str, message: str, setting: str = "") -> None:
        if len(self.faults) < MAX_ERRORS_LISTED:
            self.faults.append(Fault(place, message, setting))
        else:
            self.unlisted += 1


class FileRefused(Refused):
    """All that is wrong with a file."""

    def __init__(self, name: str, findings: Findings) -> None:
        self.faults = findings.faults
        self.count = len(findings.faults) + findings.unlisted
        lines = [f"{name}{', ' if fault.place else ': '}{fault}" for fault in self.faults]
        if findings.unlisted:
            lines.append(f"{name} has {findings.unlisted} more errors.")
        super().__init__("\n".join(lines))


@dataclass
class Delivery:
    """Who an export is from and for, and what its writer has to tell."""

    lab: str = ""
    recipient: str = ""
    written: int = 0
    left_out: list[tuple[str, str]] = field(default_factory=list)  # a test's id, and a sentence that names it
    notes: list[str] = field(default_factory=list)

    @property
    def messages(self) -> list[str]:
        return [sentence for _, sentence in self.left_out] + self.notes

    def leave_out(self, test: StoredTest, why: str) -> None:
        names = [test.method, *filter(None, map(test.identity.get, ("project", "boring", "sample")))]
        self.left_out.append((test.id, f"Left out {test.id} ({tidy(', '.join(names))}): {why}."))


def count_of(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def listing(names: list[str], most: int = 10) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
