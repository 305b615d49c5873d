"""A dimension as the mean of at least three measurements, and the volumes that follow."""

from decimal import Decimal
from statistics import median

from benchapp.methods.instruments import LAB
from benchapp.methods.model import Field, Kind, Measure
from benchapp.methods.value import UNKNOWN, Value, between, near, of
from benchapp.methods.worksheet import Worksheet

PI = Decimal("3.141592653589793238462643383")
LEAST_COUNT = 3
_OPEN = between(1, 10**4, "It must be from 1 mm to 10 m. Are the jaws on it?")


def field(items: str) -> Field:
    return Field(f"{items}.N", f"{items.removesuffix('s').capitalize()} N", Kind.LENGTH, "mm", within=_OPEN)


def circle(diameter: Value) -> Value:
    """The area in cm² of a circle whose diameter is in mm."""
    return PI * diameter * diameter / 400


def _places(t: Worksheet, items: str) -> list[tuple[int, bool]]:
    """The number of each measurement to ask for, and whether it is optional. One more is always offered."""
    numbers = [n for n in range(1, max(t.count(items), LEAST_COUNT) + 2) if t.method.field(f"{items}.{n}")]
    enough = sum(t.has(f"{items}.{n}") for n in numbers) >= LEAST_COUNT or t.excused(items)
    return [
        (n, not t.has(f"{items}.{n}") and (n > LEAST_COUNT or (enough and t.has(items)))) for n in numbers
    ]


def by_caliper(
    t: Worksheet, items: str, instructions: tuple[str, str, str], drawing: str, clause: str
) -> Value:
    """Takes the measurements one by one. `{}` in the drawing's name stands for the position, 1 to 3."""
    taken: dict[int, Value] = {}
    for number, optional in _places(t, items):
        likely = None
        if taken:
            middle = of(median(value.exact for value in taken.values()))
            why = f"That is far from the other {items}. Is the caliper square and in the right place?"
            likely = near(middle, middle * t.limits.stray_percent / 100, why)
        extra = f"If it is uneven, measure one more {items.removesuffix('s')} between the others."
        value = t.measure(
            f"{items}.{number}",
            instructions[number - 1] if number <= LEAST_COUNT else extra,
            Measure("caliper", likely=likely, confirm=not taken),
            drawing.format((number - 1) % LEAST_COUNT + 1),
            clause,
            optional=optional,
            needed=number == 1 and not t.has(items),
            warn=False,
        )
        if value.known:
            taken[number] = value
    return _mean(t, items, taken, clause)


def by_tape(t: Worksheet, items: str, instructions: tuple[str, str, str], clause: str) -> Value:
    taken: dict[int, Value] = {}
    for number, optional in _places(t, items):
        instruction = (
            instructions[number - 1] if number <= LEAST_COUNT else "If it is uneven, tape it once more."
        )
        needed = number == 1 and not t.has(items)
        value = t.by_eye(f"{items}.{number}", instruction, "tape", clause, optional=optional, needed=needed)
        if value.known:
            taken[number] = value
    return _mean(t, items, taken, clause)


def _mean(t: Worksheet, items: str, taken: dict[int, Value], clause: str) -> Value:
    if not taken:
        return UNKNOWN
    finding = f"{items.capitalize()} measured: {len(taken)}; at least {LEAST_COUNT} are needed."
    t.require(items, clause, len(taken) >= LEAST_COUNT, finding, "Measure the rest.", pending=True)
    middle, most = median(value.exact for value in taken.values()), t.limits.stray_percent
    off, number = max((abs(value / middle - 1).exact * 100, number) for number, value in taken.items())
    if of(off) > most:
        label = t.field(f"{items}.{number}").label
        finding = f"{label} is {of(off).beside(most, 1)} % from the median; the lab expects {most} % at most."
        t.advise(f"stray_{items}", LAB, False, finding, "Measure it again.")
    # Nothing is calculated from a list of which one value cannot be.
    if any(t.has(f"{items}.{n}") and n not in taken for n in range(1, t.count(items) + 1)):
        return UNKNOWN
    return t.average(list(taken.values()), items)
