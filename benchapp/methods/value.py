"""A number that carries its own uncertainty through a method's equations, by the GUM's first-order law."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import exp, inf, sqrt
from typing import NamedTuple, TypeAlias

from benchapp.methods.model import Span, Uncertainty
from benchapp.methods.quantity import decimals, settled, significant


class Source(NamedTuple):
    """One independent cause of error. Sources with one label are named together as a contributor."""

    key: str
    label: str
    freedom: float = inf


Number: TypeAlias = "Value | Decimal | int"


class Value:
    """An unrounded number in base units, with what each source adds to its standard uncertainty.

    A reading that is not in yet is `UNKNOWN`. So is all that follows from it, and every comparison with it
    is false, which lets a method state its equations once for a test at any stage.
    """

    __slots__ = ("exact", "parts")

    def __init__(self, exact: Decimal, parts: Mapping[Source, float] | None = None) -> None:
        self.exact = exact
        self.parts = parts or {}

    @property
    def known(self) -> bool:
        return not self.exact.is_nan()

    @property
    def or_none(self) -> Decimal | None:
        return settled(self.exact) if self.known else None

    def otherwise(self, other: Number) -> "Value":
        return self if self.known else of(other)

    def digits(self, count: int) -> str:
        return significant(self.exact, count) if self.known else "?"

    def places(self, count: int) -> str:
        return decimals(self.exact, count) if self.known else "?"

    def beside(self, limit: Decimal | int, places: int = 2) -> str:
        """To decimal places, with more if a value that is not at a ± limit would seem to be."""
        while self.known and abs(settled(self.exact)) != limit == abs(Decimal(self.places(places))):
            places += 1
        return self.places(places)

    def __str__(self) -> str:
        """For a sentence: as it was given, or to six digits at most."""
        return f"{Decimal(self.digits(6)).normalize():f}" if self.known else "?"

    def _with(self, exact: Decimal, mine: Decimal | int, other: "Value", theirs: Decimal | int) -> "Value":
        if not (self.parts or other.parts) or exact.is_nan():
            return Value(exact)
        a, b = float(mine), float(theirs)
        parts = {source: a * part for source, part in self.parts.items()}
        for source, part in other.parts.items():
            parts[source] = parts.get(source, 0) + b * part
        return Value(exact, parts)

    def __add__(self, other: Number) -> "Value":
        other = of(other)
        return self._with(self.exact + other.exact, 1, other, 1)

    def __sub__(self, other: Number) -> "Value":
        other = of(other)
        return self._with(self.exact - other.exact, 1, other, -1)

    def __mul__(self, other: Number) -> "Value":
        other = of(other)
        return self._with(self.exact * other.exact, other.exact, other, self.exact)

    def __truediv__(self, other: Number) -> "Value":
        other = of(other)
        if not other.exact:
            return UNKNOWN
        quotient = self.exact / other.exact
        return self._with(quotient, 1 / other.exact, other, -quotient / other.exact)

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: Decimal | int) -> "Value":
        return of(other) - self

    def __rtruediv__(self, other: Decimal | int) -> "Value":
        return of(other) / self

    def __abs__(self) -> "Value":
        return self * -1 if self < 0 else self

    def _against(self, other: Number) -> float:
        return float(settled(self.exact).compare(settled(of(other).exact)))

    def __lt__(self, other: Number) -> bool:
        return self._against(other) < 0

    def __le__(self, other: Number) -> bool:
        return self._against(other) <= 0

    def __gt__(self, other: Number) -> bool:
        return self._against(other) > 0

    def __ge__(self, other: Number) -> bool:
        return self._against(other) >= 0


UNKNOWN = Value(Decimal("NaN"))


def of(number: Number) -> Value:
    return number if isinstance(number, Value) else Value(Decimal(number))


def between(low: "Number | None", high: "Number | None", otherwise: str) -> Span:
    """A span that is open at any end that is not known yet."""
    low, high = (None if end is None else of(end).or_none for end in (low, high))
    return Span(low, high, otherwise)


def near(centre: Value, by: Number, otherwise: str) -> Span:
    return between(centre - by, centre + by, otherwise)


def mean(values: Sequence[Value]) -> Value:
    return sum(values, of(0)) / len(values)


def uncertainty_of(value: Value) -> Uncertainty | None:
    """The expanded uncertainty for about 95 % coverage."""
    by_label: dict[str, float] = defaultdict(float)
    for source, part in value.parts.items():
        by_label[source.label] += part**2
    variance = sum(by_label.values())
    if not variance:
        return None
    # Welch-Satterthwaite: the scatter of two or three repeats is itself poorly known, which widens k.
    doubt = sum((part**2 / variance) ** 2 / source.freedom for source, part in value.parts.items())
    factor = Decimal(f"{coverage_factor(1 / doubt if doubt else inf):.2f}")
    standard = Decimal(sqrt(variance))
    largest = max(by_label, key=by_label.__getitem__)
    freedom = f"{1 / doubt:.2f}" if doubt > 0.001 else ""
    return Uncertainty(significant(standard * factor, 2), str(factor), largest, standard, freedom)


def coverage_factor(freedom: float) -> float:
    """Student's t for 95.45 %, which is 2 for a well-known uncertainty. Fitted, to 0.1 % from ν = 1 up."""
    x = 1 / freedom
    return 2 * exp(x * (1.2413 + x * (0.8289 - x * (0.0510 + x * 0.0762))))
