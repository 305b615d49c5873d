"""What both AGS4 and DIGGS say about a test, in the units that they use."""

from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal

from benchapp.exchange.model import Delivery
from benchapp.methods.quantity import convert
from benchapp.methods.registry import METHODS
from benchapp.records.model import StoredTest


def carried(
    tests: Iterable[StoredTest], methods: Collection[str], name: str, delivery: Delivery
) -> Iterator[StoredTest]:
    """The tests that the format `name` has a place for and that have its keys. The others are named."""
    for test in tests:
        keys = {"project": text(test, "project"), "boring": place(test), "depth": text(test, "depth")}
        if test.method not in methods:
            delivery.leave_out(test, f"{name} has no place for this method; CSV and XLSX have")
        elif lacking := [key for key, value in keys.items() if not value.strip()]:
            delivery.leave_out(test, f"{name} needs its {', '.join(lacking)}")
        else:
            yield test


def text(test: StoredTest, path: str) -> str:
    return test.inputs[path].value if path in test.inputs else ""


def place(test: StoredTest) -> str:
    """A test in the field is made at a location, where there is seldom a boring."""
    return text(test, "boring") or (text(test, "location") if test.method == "d2167" else "")


def number(test: StoredTest, name: str, unit: str) -> Decimal | None:
    """A result, or else an input, unrounded."""
    result, given = test.evaluation.results.get(name), test.inputs.get(name)
    if result and result.exact is not None and result.unit:
        return convert(result.exact, result.unit, unit)
    return convert(Decimal(given.value), given.unit, unit) if given and given.unit else None


def standard(test: StoredTest) -> str:
    return METHODS[test.method].standard


def status(test: StoredTest) -> str:
    return test.status.value.capitalize() + (", SIMULATED" if test.simulated else "")


def deviations(test: StoredTest) -> str:
    checks = test.evaluation.checks
    return " ".join(f"{c.clause}: {c.message} Reason: {c.deviation}" for c in checks if c.deviation)
