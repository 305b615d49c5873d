"""Adding many tests at once, all or none, while other programs go on writing.

Every row is worked out, encoded and hashed into temporary tables, which lock nothing. The write lock is taken
only to copy them across.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from benchapp.records import index, log, words
from benchapp.records.database import Connection
from benchapp.records.faults import Overtaken
from benchapp.records.index import Listing
from benchapp.records.log import Draft, Log

_TABLES = {
    "new_entries": log.COLUMNS,
    "new_tests": f"rank, {index.COLUMNS}, text, terms",
    "new_containers": "test, name",
    "new_uses": "test, kind, name, day, count",
}
#: The table that is read, the one that is written, and what goes across.
_COPIES = (
    ("new_entries", f"entries ({log.COLUMNS}, received)", "*, 0"),
    ("new_tests", f"tests (rank, {index.COLUMNS})", f"rank, {index.COLUMNS}"),
    ("new_tests", "words (rank, text)", "rank, text"),
    ("new_tests", "runs (rowid, terms)", "rank, terms"),
    ("new_containers", "containers", "*"),
    ("new_uses", "uses", "*"),
)
#: Rows copied between two chances to cancel.
_SLICE = 10_000
#: Ids come in no order, so an index that does not fit the cache is read and written again for each of them.
_CACHE_KIB = 64_000


class Intake:
    def __init__(self, db: Connection, log: Log, operator: str) -> None:
        self._db, self._log, self._operator = db, log, operator
        self._waiting: dict[str, list[Sequence[object]]] = {table: [] for table in _TABLES}
        # Records that cannot be written to should say so before the long work, not after it.
        with db.writing():
            self._root = self._tip = log.tip

    @contextmanager
    def open(self) -> Iterator["Intake"]:
        run = self._db.raw.execute
        with self._db.faults():
            (cache,) = run("PRAGMA cache_size").fetchone()
            try:
                run(f"PRAGMA cache_size = -{_CACHE_KIB}")
                for table, columns in _TABLES.items():
                    run(f"CREATE TEMP TABLE {table} ({columns})")
                yield self
            finally:
                run(f"PRAGMA cache_size = {cache}")
                for table in _TABLES:
                    run(f"DROP TABLE IF EXISTS temp.{table}")

    def add(self, drafts: Sequence[Draft], listing: Listing) -> None:
        """One test's first entries, and how it is listed but for what they decide."""
        entries = self._log.chain(drafts, self._tip)
        self._tip = entries[-1].tip
        row = listing.row.stamped(entries)
        self._waiting["new_entries"] += entries
        self._waiting["new_tests"].append((entries[0].clock, *row, listing.words, words.terms(listing.words)))
        self._waiting["new_containers"] += [(row.id, name) for name in listing.containers]
        self._waiting["new_uses"] += [(row.id, kind, name, row.day, n) for kind, name, n in listing.uses]
        if len(self._waiting["new_entries"]) >= _SLICE:
            self._flush()

    def _flush(self) -> None:
        with self._db.reading():  # of the file itself nothing is written
            for table, rows in self._waiting.items():
                marks = ", ".join("?" for _ in _TABLES[table].split())
                self._db.raw.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)
                rows.clear()

    def commit(self, progress: Callable[[int, int], object]) -> list[str]:
        """Call it with the write lock. Returns the tests that are still to be listed, the ordinary way."""
        run = self._db.raw.execute
        self._flush()
        if self._db.rows("SELECT 1 FROM new_tests CROSS JOIN tests USING (id) LIMIT 1"):
            raise Overtaken("Another program has just added some of these tests, so nothing was stored.")
        unlisted = self._withdraw_contested()
        # OR FAIL spares SQLite a journal for each statement. An error undoes the whole transaction anyway.
        slices = [
            (f"INSERT OR FAIL INTO {target} SELECT {columns} FROM {table}", start)
            for table, target, columns in _COPIES
            for start in range(0, run(f"SELECT max(rowid) FROM {table}").fetchone()[0] or 0, _SLICE)
        ]
        for done, (copy, start) in enumerate(slices):
            progress(done, len(slices))
            run(f"{copy} WHERE rowid > ? AND rowid <= ? ORDER BY rowid", (start, start + _SLICE))
        run(
            "INSERT INTO counts SELECT status, count(*) FROM new_tests GROUP BY status "
            "ON CONFLICT (status) DO UPDATE SET tests = tests + excluded.tests"
        )
        self._log.graft(self._root, self._tip, self._operator)
        return unlisted

    def _withdraw_contested(self) -> list[str]:
        """Another test may have started at the same tick, or a sync brought some of this one's entries."""
        where = (
            "EXISTS (SELECT 1 FROM tests WHERE rank = new_tests.rank) "
            "OR EXISTS (SELECT 1 FROM entries WHERE subject = new_tests.id)"
        )
        contested = self._db.rows(f"SELECT id FROM new_tests WHERE {where}")
        self._db.raw.execute(f"DELETE FROM new_tests WHERE {where}")
        for table in ("new_containers", "new_uses"):
            self._db.raw.execute(f"DELETE FROM {table} WHERE test NOT IN (SELECT id FROM new_tests)")
        return [test_id for (test_id,) in contested]
