"""The words in which a protocol's file says how its simulated instrument behaves."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Display:
    """What the instrument shows at one moment."""

    value: Decimal
    unit: str
    stable: bool = True
    over: bool = False
    channel: int = 1

    @property
    def sign(self) -> str:
        return "-" if self.value < 0 else "+"

    @property
    def minus(self) -> str:
        """The sign where a blank stands for plus."""
        return "-" if self.value < 0 else " "

    @property
    def size(self) -> str:
        return f"{abs(self.value):f}"

    @property
    def signed(self) -> str:
        return self.minus.strip() + self.size


@dataclass(frozen=True)
class Answer:
    """The response to one command.

    `says` may hold {frame}, {value}, {unit}, {serial} and {capacity}. `does` is "tare", "zero", "stream",
    "stop", or words for any other change to the instrument, which is only noted.
    """

    says: str = ""
    does: str | None = None


FRAME = Answer("{frame}")


@dataclass(frozen=True)
class Behaviour:
    #: The frame for a display, with its terminator, as Latin-1 text.
    frame: Callable[[Display], str]
    answers: Mapping[str, Answer]
    unknown: str = ""
    #: What the print or data key sends, where that is not the usual frame.
    printed: Callable[[Display], str] | None = None
    #: Set where a command acts on its last character, with no terminator.
    unterminated: bool = False
    any_case: bool = False
    echoes: bool = False
