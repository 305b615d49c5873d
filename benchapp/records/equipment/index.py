"""Finding an item's calibration tests and fillings through the index, however many tests there are."""

import json
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.records.database import Connection
from benchapp.records.log import name_key, tidy
from benchapp.records.model import Status, StoredTest


class Found(NamedTuple):
    """A calibration test as the index has it. A row that compares equal stands for an unchanged test."""

    day: str
    rank: int
    id: str
    status: str
    current: str
    results: str

    def result(self, name: str) -> str | None:
        return next(iter(json.loads(self.results).get(name, ())), None)


def item_of(test: StoredTest) -> str:
    """The name of the item that a test calibrates, or nothing."""
    method = registry.METHODS.get(test.method)
    name = test.inputs.get(method.feed.name_field) if method and method.feed else None
    return tidy(name.value) if name else ""


def calibrated(test: StoredTest) -> dict[tuple[str, str], int]:
    """The row of `uses` that files a calibration under its method and its item. It counts no filling."""
    return {(test.method, name_key(name)): 0} if (name := item_of(test)) else {}


def names(db: Connection, method: str) -> list[str]:
    """The folded names of all that a method has been used on, hopping over each one's tests."""
    sql = (
        "WITH RECURSIVE hop (value) AS (SELECT '' UNION ALL "
        "SELECT (SELECT min(name) FROM uses WHERE kind = ? AND name > hop.value) FROM hop "
        "WHERE value IS NOT NULL) SELECT value FROM hop WHERE value <> ''"
    )
    return [name for (name,) in db.rows(sql, [method])]


def newest_first(db: Connection, method: str, name: str) -> Iterator[Found]:
    """By the test's date, then in the order of history. Nearly every caller wants only the first."""
    sql = (
        "SELECT uses.day, rank, id, status, current, results FROM uses CROSS JOIN tests ON id = test "
        "WHERE kind = ? AND name = ? AND status <> ? ORDER BY uses.day DESC, rank DESC LIMIT ? OFFSET ?"
    )
    start, size = 0, 4
    while True:
        page = db.rows(sql, [method, name_key(name), Status.PLANNED.value, size, start])
        yield from map(Found._make, page)
        if len(page) < size:
            return
        start, size = start + size, size * 4


def fillings(db: Connection, kind: str, name: str, day: date, rank: int) -> int:
    """Those after a calibration: of later days, and of tests started after it on its own day."""
    sql = (
        "SELECT coalesce(sum(count), 0) FROM uses WHERE kind = ? AND name = ? AND day >= ? "
        "AND (day > ? OR (SELECT rank FROM tests WHERE id = test) > ?)"
    )
    return int(db.rows(sql, [kind, name_key(name), day.isoformat(), day.isoformat(), rank])[0][0])
