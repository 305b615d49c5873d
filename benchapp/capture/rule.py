"""What every test of stability offers to the gate."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import NamedTuple, Protocol


class Trouble(Enum):
    """Why a reading will not settle."""

    RISING = auto()
    FALLING = auto()
    UNSTEADY = auto()


class Verdict(NamedTuple):
    centre: float  # where the reading seems to rest
    steady: bool = False  # the newest value may be taken
    trouble: Trouble | None = None


class Rule(Protocol):
    """A test of stability over time. Values are counted in display steps."""

    name: str
    half_width: float

    def settings(self) -> Mapping[str, str]: ...

    def add(self, seconds: float, value: float) -> None: ...

    def judge(self) -> Verdict: ...
