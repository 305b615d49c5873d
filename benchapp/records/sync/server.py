"""What a bench asks of the lab's database.

Entries go up in deliveries, a transaction each. Transactions commit in any order, so a delivery is given its
number only as it commits, under a lock that the commit releases. Whoever sees a number therefore sees all
those below it, and a delivery's random id vouches for all of them, through any dump, restore or failover.
"""

import uuid
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from psycopg import sql

from benchapp.records.log import Entry, encode
from benchapp.records.sync import schema
from benchapp.records.sync.connection import Connection
from benchapp.records.sync.faults import SyncFailed

_LOCK = "SELECT pg_advisory_xact_lock(1114530664)"
_ENTRY = ", ".join(f"entries.{name}" for name in Entry._fields)
_DELIVERIES = "SELECT number, id::text, entries FROM benchapp.deliveries"


class Delivery(NamedTuple):
    number: int
    id: str
    entries: int


class Server:
    def __init__(self, connection: Connection) -> None:
        self._rows = connection.rows

    def prepare(self) -> bool:
        """Refuse a database that this release cannot use, and set up an empty one. True if it did that."""
        made = not self._is_set_up() and self._set_up()
        ((version,),) = self._rows("SELECT coalesce(max(version), 0) FROM benchapp.version")
        if version > schema.VERSION:
            raise SyncFailed(
                "Update needed",
                "The database belongs to a newer release of benchapp, so nothing was exchanged. "
                "Update benchapp on this computer. Its records are kept, and will be sent then.",
            )
        return made

    def knows(self, delivery_id: str) -> bool:
        return bool(self._rows(f"{_DELIVERIES} WHERE id = %s", [delivery_id]))

    def latest(self) -> Delivery | None:
        return next(map(Delivery._make, self._rows(f"{_DELIVERIES} ORDER BY number DESC LIMIT 1")), None)

    def deliveries_after(self, number: int, limit: int) -> list[Delivery]:
        found = self._rows(f"{_DELIVERIES} WHERE number > %s ORDER BY number LIMIT %s", [number, limit])
        return list(map(Delivery._make, found))

    def entries_of(self, deliveries: Sequence[Delivery]) -> list[Entry]:
        found = self._rows(
            f"SELECT {_ENTRY} FROM benchapp.entries WHERE delivery = ANY (%s::uuid[]) "
            "ORDER BY array_position(%s::uuid[], delivery), line",
            [[delivery.id for delivery in deliveries]] * 2,
        )
        return list(map(Entry._make, found))

    def lacking(self, entries: Sequence[Entry]) -> list[Entry]:
        query = "SELECT id FROM benchapp.entries WHERE id = ANY (%s)"
        present = {found for (found,) in self._rows(query, [[entry.id for entry in entries]])}
        return [entry for entry in entries if entry.id not in present]

    def summarised(self, tests: Sequence[str], release: str | None) -> set[tuple[str, int]]:
        """Each test with the numbers of entries that it has been summarised from, by this or any release."""
        query = (
            "SELECT test, entries FROM benchapp.summaries "
            "WHERE test = ANY (%s) AND release = coalesce(%s, release)"
        )
        return set(self._rows(query, [list(tests), release]))

    def deliver(self, bench: str, entries: Sequence[Entry], summaries: Sequence[Mapping[str, object]]) -> str:
        """All or nothing. Returns the delivery's id."""
        delivery = str(uuid.uuid4())
        lines = [{**entry._asdict(), "delivery": delivery, "line": n} for n, entry in enumerate(entries)]
        self._rows("BEGIN")
        # In order of id, so that two benches that send the same entries cannot deadlock.
        added = self._rows(
            "INSERT INTO benchapp.entries SELECT * FROM json_populate_recordset(NULL::benchapp.entries, %s) "
            "ORDER BY id ON CONFLICT DO NOTHING RETURNING line",
            [encode(lines)],
        )
        if summaries:
            columns = ", ".join(summaries[0])
            self._rows(
                f"INSERT INTO benchapp.summaries ({columns}) "
                f"SELECT {columns} FROM json_populate_recordset(NULL::benchapp.summaries, %s)",
                [encode(summaries)],
            )
        # One message, so that a bench that is cut off cannot leave the lock held.
        closing = sql.SQL(
            f"{_LOCK}; INSERT INTO benchapp.deliveries (number, id, entries, bench) "
            "SELECT coalesce(max(number), 0) + 1, {}, {}, {} FROM benchapp.deliveries; COMMIT"
        )
        self._rows(closing.format(delivery, len(added), bench))
        return delivery

    def _is_set_up(self) -> bool:
        return bool(
            self._rows("SELECT 1 FROM pg_tables WHERE (schemaname, tablename) = ('benchapp', 'version')")
        )

    def _set_up(self) -> bool:
        ((encoding, allowed),) = self._rows(
            "SELECT getdatabaseencoding(), has_database_privilege(current_database(), 'CREATE')"
        )
        if encoding != "UTF8":
            raise SyncFailed(
                "Not set up",
                f"The database's encoding is {encoding}, which cannot hold every name. "
                "Make it again with ENCODING 'UTF8'.",
            )
        if not allowed:
            raise SyncFailed(
                "Not set up",
                "The database has not been set up yet, and this role may not do it. Run `benchapp sync` once "
                "as the database's owner. This bench keeps its records meanwhile.",
            )
        self._rows(f"BEGIN; {_LOCK}")
        first = not self._is_set_up()
        self._rows(f"CREATE SCHEMA IF NOT EXISTS benchapp; {schema.TABLES} COMMIT" if first else "COMMIT")
        return first
