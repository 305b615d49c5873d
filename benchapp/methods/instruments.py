"""What an input says about the equipment behind it: how good the value is, and whether that was fit."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from math import inf, sqrt

from benchapp.errors import Refused
from benchapp.methods.limits import Limits
from benchapp.methods.method import pattern_of
from benchapp.methods.model import BALANCE_CLASSES, BalanceNeed, Check, Equipment, Field, Input, Kind, Outcome
from benchapp.methods.quantity import kind_of, size_of
from benchapp.methods.spelling import read_number
from benchapp.methods.value import Source, of

#: The clause of a limit that is the lab's own. No standard in hand sets it, so as a rule it only warns.
LAB = "Lab limit"
_DUE_CLAUSES = {"mold": "D4254 8.1", "balloon": "D2167 7.2"}


@lru_cache(maxsize=256)
def _size(text: str, kind: Kind) -> Decimal | None:
    """A registered step, capacity or uncertainty in base units, if it is of this kind."""
    try:
        digits, unit = read_number(text)
    except Refused:
        return None
    return Decimal(digits) * size_of(unit) if kind_of(unit) is kind else None


def step_of(given: Input, kind: Kind) -> Decimal:
    """The value's least step in base units: its last digit, or its instrument's readability if coarser."""
    last_digit = size_of(given.unit).scaleb(-len(given.value.partition(".")[2]))
    return max(last_digit, (given.equipment and _size(given.equipment.readability, kind)) or last_digit)


def grade_of(step: Decimal) -> str:
    """The finest balance class that a readability meets, or else the coarsest class."""
    return next((grade for grade, needed in BALANCE_CLASSES.items() if step <= needed), "GP10")


def sources(field: Field, given: Input, exact: Decimal, limits: Limits) -> dict[Source, float]:
    """An input's standard uncertainties. Steps and tolerances are taken as rectangular."""
    label = re.sub(r" [0-9]+\b", "", field.label) if "." in field.path else field.label
    step = step_of(given, field.kind)
    parts = {Source(f"step of {field.path}", label): float(step) / sqrt(12)}
    tolerance = {
        Kind.MASS: limits.tolerance(grade_of(step), exact),
        Kind.LENGTH: limits.caliper_tolerance_mm,
        Kind.TEMPERATURE: limits.thermometer_tolerance_c,
    }.get(field.kind)
    if (item := given.equipment) and (calibrated := _size(item.uncertainty, field.kind)):
        parts[Source(f"calibration of {field.path}", label, float(item.freedom or inf))] = float(calibrated)
    elif tolerance:
        # Repeats meet the same error of the instrument, so they share one source and it does not average out.
        parts[Source(f"tolerance of {pattern_of(field.path)}", label)] = float(tolerance) / sqrt(3)
    return parts


def balance_checks(weighings: Iterable[tuple[Field, Input, Decimal, BalanceNeed]]) -> Iterator[Check]:
    """One check for each field or list that an unfit balance weighed, or one to say that all were fit."""
    faults: dict[str, Check] = {}
    fit: dict[str, str] = {}
    for field, given, load, need in weighings:
        name = "balance_" + field.path.partition(".")[0]
        balance = given.equipment if given.equipment and given.equipment.kind == "balance" else None
        if fault := _unfit(balance, step_of(given, Kind.MASS), load, need):
            # Typed digits only hint at the balance.
            outcome = Outcome.FAIL if balance and need.clause != LAB else Outcome.WARN
            if name not in faults or faults[name].outcome is Outcome.WARN:
                faults[name] = Check(name, need.clause, outcome, f"{field.label}: {fault}")
        elif balance:
            fit.setdefault(balance.name, need.clause)
    yield from faults.values()
    if fit and not faults:
        message = f"{' and '.join(fit)} had the readability and capacity for each weighing."
        yield Check("balance", next(iter(fit.values())), Outcome.PASS, message)


def _unfit(balance: Equipment | None, step: Decimal, load: Decimal, need: BalanceNeed) -> str:
    grade = need.grade_for(load)
    reads = f"{balance.name} read to {of(step)} g" if balance else f"it is written to {of(step)} g"
    if step > BALANCE_CLASSES[grade]:
        return (
            f"{reads}, and class {grade} ({BALANCE_CLASSES[grade]} g) is needed. Weigh it on such a balance."
        )
    if need.net_of is not None and step * 1000 > load - need.net_of:
        return f"{reads}, which is more than 0.1 % of the soil's mass. Weigh it on a finer balance."
    least = max(need.capacity or 0, abs(load))
    if balance and (capacity := _size(balance.capacity, Kind.MASS)) and capacity < least:
        return f"{balance.name} carries {of(capacity)} g, and {of(least)} g is needed. Use a larger balance."
    return ""


def steady_checks(readings: Iterable[tuple[Field, Input]]) -> Iterator[Check]:
    """A warning for each load that did not stay at the value that was taken."""
    for field, given in readings:
        if given.later:
            name = "steady_" + field.path.replace(".", "_")
            yield Check(name, LAB, Outcome.WARN, moved_on(field.label, given, given.later))


def moved_on(label: str, given: Input, later: str) -> str:
    return (
        f"{label}: {given.value} {given.unit} was taken, and the balance then moved on to {later}. "
        "Redo the step if the difference matters."
    )


def due_checks(used: Iterable[Equipment]) -> Iterator[Check]:
    """A failed check for each item that was out of calibration when it gave a value."""
    overdue: dict[str, list[Equipment]] = defaultdict(list)
    for item in used:
        if item.overdue:
            overdue["due_" + re.sub(r"\W+", "_", item.name.lower()).strip("_")].append(item)
    for name, items in overdue.items():
        reasons = dict.fromkeys(i.overdue if i.name in i.overdue else f"{i.name}: {i.overdue}" for i in items)
        yield Check(name, _DUE_CLAUSES.get(items[0].kind, LAB), Outcome.FAIL, " ".join(reasons))
