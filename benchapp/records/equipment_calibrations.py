"""What calibration tests say about an item. The tests are the record: nothing is copied out of them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.methods.model import Input, Outcome
from benchapp.records import equipment_index
from benchapp.records.equipment_index import Found
from benchapp.records.equipment_log import shown
from benchapp.records.equipment_model import CATEGORIES, Calibration, Category, Happening
from benchapp.records.log import tidy
from benchapp.records.model import Status, StoredTest
from benchapp.records.store import Records

_COMPLETE = (Status.FINISHED, Status.SIGNED, Status.FAILED)


class Point(NamedTuple):
    """One balance check on the control chart."""

    test: str
    day: date
    used: Decimal  # the worst mass's error as a signed percentage of its tolerance


class CalibrationTests:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._read = lru_cache(maxsize=1024)(self._read_anew)

    def names(self, category: Category) -> list[str]:
        return equipment_index.names(self._records.db, category.method.id) if category.method else []

    def counted(self, category: Category, name: str) -> Iterator[Calibration]:
        """Those that passed or failed, newest first, each read only when it is asked for."""
        return filter(None, (self._read(found)[0] for found in self._live(category, name)))

    def history(self, category: Category, name: str, limit: int) -> list[Happening]:
        return [self._read(found)[1] for found in islice(self._find(category, name), limit)]

    def chart(self, name: str, limit: int) -> list[Point]:
        """Oldest first. It reads only the index."""
        points = (
            Point(found.id, date.fromisoformat(found.day), Decimal(used))
            for found in self._live(CATEGORIES["balance"], name)
            if (used := found.result("tolerance_used")) is not None
        )
        return list(islice(points, limit))[::-1]

    def _find(self, category: Category, name: str) -> Iterator[Found]:
        if category.method:
            yield from equipment_index.newest_first(self._records.db, category.method.id, name)

    def _live(self, category: Category, name: str) -> Iterator[Found]:
        return (found for found in self._find(category, name) if found.status != Status.VOID)

    def _read_anew(self, found: Found) -> tuple[Calibration | None, Happening]:
        test, day = self._records.test(found.id), date.fromisoformat(found.day)
        method, operator = registry.get(test.method), ", ".join(test.testers)
        entry = method.feed and method.feed.entry(test.inputs, test.evaluation)
        results = [result for name in method.headline if (result := test.evaluation.results.get(name))]
        detail = "; ".join(f"{result.label} {shown(Input(result.value, result.unit))}" for result in results)
        if not entry or not (test.status in _COMPLETE or _has_failed_early(test)):
            what = f"{method.title} ({test.status})"
            return None, Happening(day, found.rank, what, test.void_reason or detail, operator, test=test.id)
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
