"""When an item is due, and what is wrong with it on a given day. Pure."""

import calendar
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta

from benchapp.methods.model import Input
from benchapp.records.equipment.log import Typed, day_of, written_at
from benchapp.records.equipment.model import HELD, RETIRED, TARE, Calibration, Category, Item, State

WARN_DAYS = 30
WARN_FILLINGS = 50
#: A test without a date of its own has the UTC day, which can be the bench's tomorrow.
_AHEAD = timedelta(days=1)
_USABLE = (State.DUE_SOON, State.UNRECORDED)

Finding = tuple[State, str]


@dataclass(frozen=True)
class Intervals:
    months: int | None = None
    check_days: int | None = None


@dataclass(frozen=True)
class Facts:
    """All that is on record about an item, whatever the day."""

    category: Category
    name: str
    typed: Typed
    last: Calibration | None = None
    good: Calibration | None = None  # the last that passed
    check: Calibration | None = None
    fillings: int | None = None
    remeasured: frozenset[str] = frozenset()  # details that a calibration has measured since they were typed


def months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    if year > date.max.year:
        return date.max
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def judge(facts: Facts, intervals: Intervals, today: date) -> Item:
    category, typed = facts.category, facts.typed
    due = _due(facts.good, intervals.months, category.longest_months)
    disputes = tuple(typed.disputes(category.details))
    held = _held(facts)
    findings = [
        *(
            (State.DISPUTED, f"has two entries for {d.label.lower()} that differ. Choose one.")
            for d in disputes
        ),
        *([(State.HELD, f"is out of service until it is recalibrated: {held}")] if held else []),
        *_outcomes(facts, today, needed=bool(category.calibrated)),
        *_dates(facts, due, intervals.check_days, today),
        *_wear(facts.fillings, category.most_fillings),
    ]
    findings.sort(key=lambda finding: list(State).index(finding[0]))
    # A disputed detail is withheld and harms no test, but a disputed certificate vouches for nothing.
    faults = [words for state, words in findings if state not in (*_USABLE, State.DISPUTED)]
    if typed.rival_certificates():
        faults.append("has two entries for its certificate that differ. Choose one under Equipment.")
    if retired := typed.raised(RETIRED):
        findings = [(State.RETIRED, f"was retired on {day_of(retired)}: {retired.content['value']}")]
        faults = [findings[0][1]]
    tare = typed.agreed(TARE)
    return Item(
        category.kind,
        facts.name,
        _values(facts),
        facts.good,
        facts.check,
        facts.good.day if facts.good else day_of(tare) if tare and tare.content["value"] else None,
        due,
        facts.fillings,
        findings[0][0] if findings else State.READY,
        _sentence(facts, findings[0][1]) if findings else "",
        _sentence(facts, faults[0]) if faults else "",
        bool(held),
        disputes,
    )


def _sentence(facts: Facts, words: str) -> str:
    """`Mold M-1 is ...`, but not `Balance Balance 1 is ...`."""
    noun = facts.category.singular.partition(" or ")[0]
    named = any(word in facts.name.casefold() for word in (noun.split()[0].casefold(), "ring"))
    return f"{facts.name if named else f'{noun} {facts.name}'} {words.rstrip('.')}."


def _due(good: Calibration | None, lab: int | None, standard: int | None) -> date | None:
    """A certificate's date replaces the lab's interval. Neither can stretch the standard's."""
    if not good:
        return None
    own = good.certificate and good.certificate.due
    dates = [own or (lab and months_after(good.day, lab)), standard and months_after(good.day, standard)]
    return min((each for each in dates if each), default=None)


def _held(facts: Facts) -> str:
    hold = facts.typed.raised(HELD)
    if not hold:
        return ""
    lifted = any(c and c.passed and (c.day, c.rank) > written_at(hold) for c in (facts.last, facts.check))
    return "" if lifted else str(hold.content["value"])


def _outcomes(facts: Facts, today: date, needed: bool) -> Iterator[Finding]:
    if facts.typed.altered or any(each and each.altered for each in (facts.check, facts.last, facts.good)):
        yield State.ALTERED, "has a record that was altered outside benchapp. Verify the records."
    for word, each in (("check", facts.check), ("calibration", facts.last)):
        if each and not each.passed:
            yield State.FAILED, f"failed its {word} on {each.day}. Do not use it until it passes one."
        elif each and each.day - today > _AHEAD:
            # Left alone it would stay the newest, and hide every later failure.
            yield State.OVERDUE, f"has a {word} dated {each.day}, which is still to come. Correct the date."
    if needed and not facts.last:
        yield State.UNCALIBRATED, "has never been calibrated. Calibrate it before it is used."
    elif facts.category.instrument and not facts.last:
        yield State.UNRECORDED, "has no calibration on record. Enter its certificate to get a due date."


def _dates(facts: Facts, due: date | None, check_days: int | None, today: date) -> Iterator[Finding]:
    if due and today > due:
        yield State.OVERDUE, f"was due for calibration on {due}. Calibrate it before it is used."
    elif due and (days := (due - today).days) <= WARN_DAYS:
        when = {0: "today", 1: "tomorrow"}.get(days, f"in {days} days, on {due}")
        yield State.DUE_SOON, f"is due for calibration {when}."
    if check_days and not (facts.check and (today - facts.check.day).days < check_days):
        last = f"The last was on {facts.check.day}." if facts.check else "It has had none."
        yield State.DUE_SOON, f"is due for a check. {last}"


def _wear(fillings: int | None, most: int | None) -> Iterator[Finding]:
    if fillings is None or not most:
        return
    if fillings >= most:
        yield State.OVERDUE, f"has been filled {fillings} times, and is due after {most}. Calibrate it again."
    elif (left := most - fillings) <= WARN_FILLINGS:
        yield State.DUE_SOON, f"is due for calibration after {left} more filling{'s' * (left > 1)}."


def _values(facts: Facts) -> Mapping[str, Input]:
    """A detail that a calibration also measured, such as a mold's mass, is the later of the two."""
    typed, good = facts.typed, facts.good
    disputed = good and good.id in (entry.id for entry in typed.rival_certificates())
    values = dict(good.values) if good and not disputed else {}
    for field in facts.category.details:
        if not typed.heads(field) or field.path in facts.remeasured:
            continue
        values.pop(field.path, None)
        if given := typed.value(field):
            values[field.path] = given
    return values
