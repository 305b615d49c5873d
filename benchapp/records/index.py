"""The tables that make tests quick to find. All that they hold can be worked out from the log again."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from benchapp.errors import BenchError
from benchapp.methods import registry
from benchapp.records import words
from benchapp.records.database import Connection
from benchapp.records.equipment.index import calibrated, item_of
from benchapp.records.log import Entry, name_key
from benchapp.records.model import Status, StoredTest, Summary
from benchapp.records.search import Query
from benchapp.records.wording import next_step, utc

_TABLES = ("tests", "counts", "containers", "uses")
_PAGE = 500


class Row(NamedTuple):
    id: str
    method: str
    status: str
    project: str
    boring: str
    sample: str
    day: str
    started: str
    changed: str
    oven_since: str | None
    simulated: int
    revision: int
    reviewer: str
    next_step: str
    identity: str
    results: str
    current: str
    equipment: str

    @classmethod
    def of(cls, test: StoredTest) -> "Row":
        return cls(
            test.id,
            test.method,
            test.status.value,
            test.identity.get("project", ""),
            test.identity.get("boring", ""),
            test.identity.get("sample", ""),
            (test.identity.get("date") or test.started.isoformat())[:10],
            utc(test.started),
            utc(test.events[-1].time),
            utc(test.oven_since) if test.oven_since else None,
            int(test.simulated),
            test.revision,
            test.signature.reviewer if test.signature else "",
            next_step(test),
            _json(test.identity),
            _json({name: (result.value, result.unit) for name, result in test.evaluation.results.items()}),
            _json([reading.id for reading in test.readings if reading.current]),
            item_of(test),
        )

    def stamped(self, entries: Sequence[Entry]) -> "Row":
        """The row of a test that was foreseen, now that its first entries have their time and ids."""
        start, *readings = entries
        return self._replace(
            day=(json.loads(self.identity).get("date") or start.time)[:10],
            started=start.time,
            changed=start.time,
            oven_since=self.oven_since and start.time,
            current=_json([reading.id for reading in readings]),
        )

    def summary(self) -> Summary:
        try:
            return self._summary()
        except (ValueError, TypeError, AttributeError):
            raise BenchError(
                f"Test {self.id} is garbled in the list of tests. `benchapp verify --rebuild` mends the list."
            ) from None

    def _summary(self) -> Summary:
        return Summary(
            self.id,
            self.method,
            Status(self.status),
            json.loads(self.identity),
            datetime.fromisoformat(self.started),
            datetime.fromisoformat(self.changed),
            bool(self.simulated),
            self.next_step,
            {name: (value, unit) for name, (value, unit) in json.loads(self.results).items()},
            datetime.fromisoformat(self.oven_since) if self.oven_since else None,
            self.revision,
            self.reviewer,
            self.equipment,
        )


COLUMNS = ", ".join(Row._fields)
_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def words_of(test: StoredTest) -> str:
    method = registry.METHODS.get(test.method)
    fields = ((method.field(path), given) for path, given in test.inputs.items()) if method else ()
    picked = sorted(given.value for field, given in fields if field and field.pick)
    return words.plain("\n".join([test.id, test.method, *test.identity.values(), *picked]))


def containers_of(test: StoredTest) -> set[str]:
    """A tin is taken until its last weighing."""
    if test.status in (Status.SIGNED, Status.VOID):
        return set()
    waiting = (step.measure for step in test.evaluation.steps if not step.done and not step.optional)
    return {name_key(measure.container) for measure in waiting if measure and measure.container}


def uses_of(test: StoredTest) -> dict[tuple[str, str], int]:
    fillings = {(kind, name_key(name)): count for (kind, name), count in test.evaluation.uses.items()}
    return fillings | calibrated(test)


class Listing(NamedTuple):
    """All that the index holds of one test: far less to keep in memory than its evaluation."""

    row: Row
    words: str
    containers: tuple[str, ...]
    uses: tuple[tuple[str, str, int], ...]  # kind, name and count

    @classmethod
    def of(cls, test: StoredTest) -> "Listing":
        uses = tuple((*item, count) for item, count in uses_of(test).items())
        return cls(Row.of(test), words_of(test), tuple(containers_of(test)), uses)


class Index:
    def __init__(self, db: Connection) -> None:
        self._db = db

    def put(self, test: StoredTest, entries: Sequence[Entry]) -> None:
        """Call it in the transaction that added the entries."""
        run = self._db.raw.execute
        row, text, containers, uses = Listing.of(test)
        rank = next(entry.clock for entry in entries if entry.kind == "start")
        if old := run("SELECT rank, status FROM tests WHERE id = ?", [test.id]).fetchone():
            run("UPDATE counts SET tests = tests - 1 WHERE status = ?", [old[1]])
            run("DELETE FROM tests WHERE id = ?", [test.id])
            run("DELETE FROM containers WHERE test = ?", [test.id])
            run("DELETE FROM uses WHERE test = ?", [test.id])
        # Two benches may have started a test at the same tick.
        while run("SELECT 1 FROM tests WHERE rank = ?", [rank]).fetchone():
            rank += 1
        run(f"INSERT INTO tests (rank, {COLUMNS}) VALUES (?{', ?' * len(row)})", (rank, *row))
        if not old or old[0] != rank or self.words(test.id) != text:
            if old:
                words.remove(self._db.raw, old[0])
            words.put(self._db.raw, rank, text)
        run(
            "INSERT INTO counts VALUES (?, 1) ON CONFLICT (status) DO UPDATE SET tests = tests + 1",
            [row.status],
        )
        for name in containers:
            run("INSERT INTO containers VALUES (?, ?)", [test.id, name])
        for kind, name, count in uses:
            run("INSERT INTO uses VALUES (?, ?, ?, ?, ?)", [test.id, kind, name, row.day, count])

    def compact(self, added: int) -> None:
        """Merge the pieces of the text index, if enough tests were added to be worth rewriting it."""
        if added > max(_PAGE, sum(self.counts().values()) // 10):
            words.compact(self._db.raw)

    def clear(self) -> None:
        words.clear(self._db.raw)
        for table in _TABLES:
            self._db.raw.execute(f"DELETE FROM {table}")

    def row(self, test_id: str) -> Row | None:
        return next(iter(self._rows("WHERE id = ?", [test_id])), None)

    def words(self, test_id: str) -> str | None:
        sql = "SELECT text FROM words WHERE rank = (SELECT rank FROM tests WHERE id = ?)"
        return next((text for (text,) in self._db.rows(sql, [test_id])), None)

    def starting_with(self, prefix: str, limit: int) -> list[str]:
        sql = "SELECT id FROM tests WHERE id >= ? AND id < ? ORDER BY id LIMIT ?"
        return [found for (found,) in self._db.rows(sql, [prefix, prefix + "~", limit])]

    def find(self, query: Query, limit: int | None) -> Iterator[Summary]:
        """Read a page at a time, so that a slow reader holds neither memory nor an old state of the file."""
        sql, values = query.sql(self._db, COLUMNS)
        before = 2**63 - 1
        while limit is None or limit > 0:
            size = min(_PAGE, limit or _PAGE)
            page = self._db.rows(sql, [*values, before, size])
            yield from (Row(*row[1:]).summary() for row in page)
            if len(page) < size:
                return
            before, limit = page[-1][0], limit and limit - size

    def counts(self) -> dict[Status, int]:
        counted = dict(self._db.rows("SELECT status, tests FROM counts"))
        return {status: counted.get(status.value, 0) for status in Status}

    def values(self, column: str, limit: int) -> list[str]:
        """Hop from each value to the next in the column's index, whatever the number of tests between."""
        if column not in ("project", "boring", "sample", "method"):
            raise ValueError(column)
        sql = (
            "WITH RECURSIVE hop (value) AS (SELECT '' UNION ALL "
            f"SELECT (SELECT min({column}) FROM tests WHERE {column} > hop.value) FROM hop "
            "WHERE value IS NOT NULL LIMIT ?) SELECT value FROM hop WHERE value <> ''"
        )
        return [value for (value,) in self._db.rows(sql, [limit + 1])]

    def holding(self, container: str) -> list[Summary]:
        where = "WHERE id IN (SELECT test FROM containers WHERE name = ?) ORDER BY rank"
        return [row.summary() for row in self._rows(where, [name_key(container)])]

    def uses(self, kind: str, name: str, since: date | None) -> int:
        sql = "SELECT coalesce(sum(count), 0) FROM uses WHERE kind = ? AND name = ? AND day >= ?"
        return int(self._db.rows(sql, [kind, name_key(name), since.isoformat()[:10] if since else ""])[0][0])

    def _rows(self, where: str, values: Iterable[Any]) -> list[Row]:
        return [Row(*row) for row in self._db.rows(f"SELECT {COLUMNS} FROM tests {where}", list(values))]
