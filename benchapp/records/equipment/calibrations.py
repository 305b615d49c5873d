"""What calibration tests say about an item. The tests are the record: nothing is copied out of them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.methods.model import Input, Outcome
from benchapp.methods.quantity import written
from benchapp.records.equipment import index
from benchapp.records.equipment.index import Found
from benchapp.records.equipment.model import CATEGORIES, Calibration, Category, Happening, Item
from benchapp.records.log import tidy
from benchapp.records.model import Status, StoredTest
from benchapp.records.store import Records
from benchapp.records.wording import quantity

_COMPLETE = (Status.FINISHED, Status.SIGNED, Status.FAILED)


class Point(NamedTuple):
    """One balance check on the control chart."""

    test: str
    day: date
    used: Decimal  # the worst mass's error as a signed percentage of its tolerance
    passed: bool


class CalibrationTests:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._read = lru_cache(maxsize=1024)(self._read_anew)

    def names(self, category: Category) -> list[str]:
        return index.names(self._records.db, category.method.id) if category.method else []

    def counted(self, category: Category, name: str) -> Iterator[Calibration]:
        """Those that passed or failed, newest first, each read only when it is asked for."""
        return filter(None, (self._read(found)[0] for found in self._live(category, name)))

    def history(self, category: Category, name: str, limit: int) -> list[Happening]:
        return [self._read(found)[1] for found in islice(self._find(category, name), limit)]

    def chart(self, name: str, limit: int) -> list[Point]:
        """Oldest first."""
        return list(islice(filter(None, map(self._point, self._live(CATEGORIES["balance"], name))), limit))[
            ::-1
        ]

    def set_up(self, category: Category, item: Item) -> dict[str, str]:
        """Its name, what the register knows of it, and the way that it was done last time."""
        method = category.method
        if not method or not method.feed:
            return {}
        given: dict[str, Input] = {}
        if last := next(self.counted(category, item.name), None):
            for path, value in self._records.test(last.id).inputs.items():
                field = method.field(path)
                if field and field not in registry.IDENTITY and (field.inherited or field.choices):
                    given[path] = value
        naming = method.field(method.feed.name_field)
        supplies = naming.pick.supplies if naming and naming.pick else {}
        given |= {path: item.values[key] for path, key in supplies.items() if key in item.values}
        return {path: written(value) for path, value in given.items()} | {method.feed.name_field: item.name}

    def _point(self, found: Found) -> Point | None:
        """A check that passed with room to spare is drawn from the index alone."""
        day, used = date.fromisoformat(found.day), found.result("tolerance_used")
        if used is not None and abs(Decimal(used)) < 100 and found.status in (Status.FINISHED, Status.SIGNED):
            return Point(found.id, day, Decimal(used), passed=True)
        if not (check := self._read(found)[0]):
            return None
        # A check that was given up at its first bad mass has no overall result.
        results = self._records.test(found.id).evaluation.results
        shares = [
            error.exact / allowed.exact * 100
            for name, error in results.items()
            if (allowed := results.get(name.removesuffix(".error") + ".tolerance"))
            and error.exact is not None
            and allowed.exact
        ]
        return Point(found.id, day, max(shares, key=abs), check.passed) if shares else None

    def _find(self, category: Category, name: str) -> Iterator[Found]:
        if category.method:
            yield from index.newest_first(self._records.db, category.method.id, name)

    def _live(self, category: Category, name: str) -> Iterator[Found]:
        return (found for found in self._find(category, name) if found.status != Status.VOID)

    def _read_anew(self, found: Found) -> tuple[Calibration | None, Happening]:
        test, day = self._records.test(found.id), date.fromisoformat(found.day)
        method, operator = registry.get(test.method), ", ".join(test.testers)
        entry = method.feed and method.feed.entry(test.inputs, test.evaluation)
        results = [result for name in method.headline if (result := test.evaluation.results.get(name))]
        detail = "; ".join(f"{result.label} {quantity(result.value, result.unit)}" for result in results)
        if not entry or not (test.status in _COMPLETE or _has_failed_early(test)):
            what = f"{method.title} ({test.status})"
            return None, Happening(day, found.rank, what, test.void_reason or detail, operator, test=test.id)
        failures = [check.message for check in test.evaluation.checks if check.outcome is Outcome.FAIL]
        detail = failures[0] if failures else detail
        return (
            Calibration(
                test.id,
                tidy(entry.name),
                day,
                found.rank,
                entry.passed,
                operator,
                entry.values,
                entry.uncertainty,
                altered=bool(test.altered),
                freedom=entry.freedom,
            ),
            Happening(day, found.rank, method.title, detail, operator, entry.passed, test.id),
        )


def _has_failed_early(test: StoredTest) -> bool:
    """One reference mass out of tolerance condemns a balance, though the operator never weighs the rest."""
    feed = registry.get(test.method).feed
    return (
        test.status is not Status.VOID
        and bool(feed and CATEGORIES[feed.kind].checked)
        and any(c.outcome is Outcome.FAIL and not c.pending for c in test.evaluation.checks)
    )
