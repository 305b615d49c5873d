"""The equipment register as the wizard, the home screen and the Equipment screen read it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from heapq import merge
from itertools import chain

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.method import Feed, handed_on
from benchapp.methods.model import Equipment, Input, Pick
from benchapp.records.equipment import index
from benchapp.records.equipment.calibrations import CalibrationTests, Point
from benchapp.records.equipment.changes import Changes, defaults_of, subject_of
from benchapp.records.equipment.due import Facts, Intervals, judge
from benchapp.records.equipment.history import happenings
from benchapp.records.equipment.log import Typed, to_calibration, written_at
from benchapp.records.equipment.model import (
    CATEGORIES,
    CHECK_DAYS,
    MONTHS,
    Calibration,
    Category,
    Happening,
    Item,
    State,
    category,
)
from benchapp.records.log import Entry, name_key, tidy
from benchapp.records.model import Status, Summary
from benchapp.records.store import Records

_REPORTED = (Status.FINISHED, Status.SIGNED)
_QUIET = (State.READY, State.UNRECORDED, State.RETIRED)
_TESTS_OFFERED = 50


class Register:
    """Always current. Keep one beside its `Records`: it remembers the calibrations that it has worked out."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._tests = CalibrationTests(records)
        self.change = Changes(records, lambda kind, name: self.item(kind, name, date.today()))

    def items(self, kind: str, today: date, also: Iterable[str] = ()) -> list[Item]:
        """By name, retired ones too. `also` names more, such as the instruments of bench.toml."""
        sort, intervals = category(kind), self.intervals(kind)
        entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in self._records.log.under(f"{kind}:"):
            entries[entry.subject.partition(":")[2]].append(entry)
        wanted = {name_key(name): tidy(name) for name in also}
        facts = (
            self._facts(sort, key, entries[key], wanted.get(key, ""))
            for key in {*entries, *wanted, *self._tests.names(sort)}
        )
        return sorted((judge(each, intervals, today) for each in facts if each.name), key=_by_name)

    def item(self, kind: str, name: str, today: date) -> Item | None:
        if kind not in CATEGORIES or not name_key(name):
            return None
        facts = self._facts(CATEGORIES[kind], name, self._records.log.of(subject_of(kind, name)))
        return judge(facts, self.intervals(kind), today) if facts.name else None

    def intervals(self, kind: str) -> Intervals:
        """The lab's own. Where benches set different ones, the shortest holds."""
        typed = Typed(self._records.log.of(defaults_of(kind)))
        months, days = (
            min((int(e.content["value"]) for e in typed.heads(field) if e.content["value"]), default=None)
            for field in (MONTHS, CHECK_DAYS)
        )
        return Intervals(months or category(kind).months, days)

    def history(self, kind: str, name: str, limit: int = 50) -> list[Happening]:
        """Newest first."""
        sort = category(kind)
        lines = happenings(sort, Typed(self._records.log.of(subject_of(kind, name))).entries)
        return sorted(lines + self._tests.history(sort, name, limit), key=_by_time, reverse=True)[:limit]

    def control_chart(self, balance: str, limit: int = 60) -> list[Point]:
        return self._tests.chart(balance, limit)

    def set_up(self, item: Item) -> dict[str, str]:
        """By field path, the texts that the item's next guided calibration or check starts with."""
        return self._tests.set_up(category(item.kind), item)

    def warnings(self, today: date) -> list[Item]:
        """Whatever needs attention now or soon, the worst first."""
        items = (item for kind in CATEGORIES for item in self.items(kind, today) if item.state not in _QUIET)
        return sorted(items, key=lambda item: list(State).index(item.state))

    def failed_balances(self) -> dict[str, str]:
        """By `name_key`, each balance that failed its last check, and a sentence that says so."""
        return {
            name_key(item.name): f"{item.name} failed its check on {item.check.day}. Check it again."
            for item in self.items("balance", date.today())
            if item.check and not item.check.passed
        }

    def offers(self, kind: str) -> list[str]:
        """The names that a `Pick` of this kind may take. For `test` they are ids, newest first."""
        if kind == "test":
            return [summary.id for summary in self.tests_with("min_density")]
        return [item.name for item in self.items(kind, date.today()) if not item.retired]

    def tests_with(self, result: str) -> list[Summary]:
        """The newest finished tests that have this among their main results."""
        found = (
            summary
            for method in registry.METHODS.values()
            if result in method.headline
            for summary in self._records.tests(method=method.id, statuses=_REPORTED, limit=_TESTS_OFFERED)
            if result in summary.results
        )
        return sorted(found, key=lambda summary: summary.started, reverse=True)[:_TESTS_OFFERED]

    def supply(self, pick: Pick, name: str, today: date) -> dict[str, Input]:
        """By field path, the values that a named item has, each with the item as it stands today."""
        if pick.kind == "test":
            values = self._results(name)
        elif item := self.item(pick.kind, name, today):
            main = [field.path for field in CATEGORIES[item.kind].calibrated[:1]]
            values = {
                key: replace(given, equipment=_snapshot(item, item.calibration if key in main else None))
                for key, given in item.values.items()
            }
        else:
            return {}
        return {path: values[key] for path, key in pick.supplies.items() if key in values}

    def snapshot(self, kind: str, name: str, today: date) -> Equipment | None:
        """What a reading keeps of its instrument, or a name field of the item that it names."""
        item = self.item(kind, name, today)
        return _snapshot(item) if item else None

    def _results(self, typed: str) -> dict[str, Input]:
        try:
            test = self._records.test(typed)
        except Refused:
            return {}
        values = {}
        for key, result in test.evaluation.results.items() if test.status in _REPORTED else ():
            doubt, freedom = handed_on(result)
            source = Equipment("test", test.id, uncertainty=doubt, freedom=freedom)
            values[key] = Input(result.value, result.unit, source)
        return values

    def _facts(self, sort: Category, key: str, entries: list[Entry], name: str = "") -> Facts:
        """Without a name if nothing is on record and none is given."""
        typed, tests = Typed(entries), self._tests.counted(sort, key)
        check = next(tests, None) if sort.checked else None
        certificates = sorted(map(to_calibration, typed.certificates), key=_by_time, reverse=True)
        calibrations = merge(certificates, () if sort.checked else tests, key=_by_time, reverse=True)
        last = next(calibrations, None)
        passed = (each for each in chain([last], calibrations) if each and each.passed)
        good = next(passed, None)
        feed, fillings, remeasured = sort.method and sort.method.feed, None, frozenset[str]()
        if good and feed:
            remeasured = _remeasured(sort, typed, feed, chain([good], passed))
            if feed.uses:
                fillings = index.fillings(self._records.db, sort.kind, key, good.day, good.rank)
        named = check or last
        name = name or typed.name or (named.name if named else key if entries else "")
        return Facts(sort, name, typed, last, good, check, fillings, remeasured)


def _remeasured(sort: Category, typed: Typed, feed: Feed, passed: Iterator[Calibration]) -> frozenset[str]:
    """A typed mass must not come back to life when a still later calibration leaves the mass out."""
    since = {
        f.path: written_at(entry)
        for f in sort.details
        if f.path in feed.values and (entry := typed.agreed(f))
    }
    found: set[str] = set()
    while since and (each := next(passed, None)):
        since = {path: moment for path, moment in since.items() if moment < _by_time(each)}
        found |= since.keys() & each.values.keys()
        since = {path: moment for path, moment in since.items() if path not in found}
    return frozenset(found)


def _by_time(each: Calibration | Happening) -> tuple[date, int]:
    return each.day, each.rank


def _by_name(item: Item) -> tuple[list[str | int], str]:
    """Tin 9 before tin 10."""
    parts = re.split(r"([0-9]+)", item.name.casefold())
    return [int(part) if n % 2 else part for n, part in enumerate(parts)], item.name


def _snapshot(item: Item, measured_by: Calibration | None = None) -> Equipment:
    return Equipment(
        item.kind,
        item.name,
        item.values.get("serial", Input("")).value,
        uncertainty=measured_by.uncertainty if measured_by else "",
        freedom=measured_by.freedom if measured_by else "",
        calibrated=item.calibrated.isoformat() if item.calibrated else "",
        due=item.due.isoformat() if item.due else "",
        overdue=item.overdue,
    )
