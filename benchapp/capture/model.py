"""What a gate is fed and what it gives back. Values are in g, mm or C; times are on the caller's clock."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

STRICTNESS = ("normal", "strict")


@dataclass(frozen=True, slots=True)
class Sample:
    """One value that an instrument displayed."""

    seconds: float
    value: Decimal
    stable: bool | None = None  # the instrument's own flag, where it has one
    keyed: bool = False  # sent by the print or data key, and not as part of a stream
    payload: object = None  # the caller's own, handed back untouched


@dataclass(frozen=True)
class Previous:
    """The last value taken from the same instrument."""

    value: Decimal
    seconds: float | None = None  # None if it was taken before this clock began


class State(StrEnum):
    NO_SIGNAL = "no signal"
    EMPTY_PAN = "empty the pan"
    NOT_AT_ZERO = "not at zero"
    WAITING = "waiting for load"
    SETTLING = "settling"
    DRIFTING = "drifting"
    CANNOT_BELONG = "cannot belong"
    QUESTION = "question"
    CAPTURED = "captured"


@dataclass(frozen=True, slots=True)
class Band:
    """Where the trace must stay for the reading to count as steady."""

    centre: float
    half_width: float


@dataclass(frozen=True)
class Capture:
    sample: Sample  # the very one that was fed, never a mean
    trace: tuple[Sample, ...]  # what led to it, oldest first, ending with `sample`
    rule: str
    settings: Mapping[str, str]
    by_hand: bool = False  # taken although no rule found it steady
    confirmed: str = ""  # the question that the operator answered, if there was one


@dataclass(frozen=True, slots=True)
class Status:
    state: State
    message: str
    band: Band | None = None
    capture: Capture | None = None


def written(value: Decimal, unit: str) -> str:
    """A value for a sentence. One converted from pounds or inches would otherwise run to many digits."""
    if len(value.as_tuple().digits) > 8:
        value = Decimal(f"{value:.6g}")
    return f"{value:f} {unit}"
