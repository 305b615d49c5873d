"""A search as SQL whose cost follows the number of tests found, not the number stored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from benchapp.records.database import Connection
from benchapp.records.model import Status
from benchapp.records.words import match, plain

#: A filter that leaves fewer tests than this is worth starting from.
FEW = 500

Condition = tuple[str, Sequence[object]]


@dataclass(frozen=True)
class Query:
    search: str
    equal: Mapping[str, str | None]  # by column
    statuses: Sequence[Status]
    since: date | None
    until: date | None

    def sql(self, db: Connection, columns: str) -> tuple[str, list[object]]:
        """A page, with the rank first. The caller adds two values: the rank to start below, and the length.

        SQLite cannot know that one project is rare and one status common, so the way in is chosen here.
        """
        filters, words = self._filters(), plain(self.search).split()
        sizes = {column: _size(db, column, condition) for column, condition in filters.items()}
        narrowest = min(sizes, key=sizes.__getitem__, default=None)
        narrow = narrowest is not None and sizes[narrowest] < FEW
        conditions = [*filters.values(), *(("instr(words.text, ?)", [word]) for word in words)]
        if words and not narrow:
            conditions.append(("runs MATCH ?", [match(words)]))
            source, rank = "runs CROSS JOIN tests ON tests.rank = runs.rowid", "runs.rowid"
        else:
            # Many tests are best met newest first, which is the order within every index but that of days.
            way_in = narrowest if narrow else next((column for column in filters if column != "day"), None)
            source, rank = (
                f"tests INDEXED BY tests_by_{way_in}" if way_in else "tests NOT INDEXED",
                "tests.rank",
            )
        source += " CROSS JOIN words ON words.rank = tests.rank" if words else ""
        where = " AND ".join([*(text for text, _ in conditions), f"{rank} < ?"])
        values = [value for _, values in conditions for value in values]
        return f"SELECT {rank}, {columns} FROM {source} WHERE {where} ORDER BY {rank} DESC LIMIT ?", values

    def _filters(self) -> dict[str, Condition]:
        filters: dict[str, Condition] = {
            column: (f"{column} = ?", [value]) for column, value in self.equal.items() if value is not None
        }
        if self.statuses:
            marks = ", ".join("?" * len(self.statuses))
            filters["status"] = f"status IN ({marks})", [status.value for status in self.statuses]
        if self.since or self.until:
            days = [self.since or date.min, self.until or date.max]
            filters["day"] = "day BETWEEN ? AND ?", [day.isoformat()[:10] for day in days]
        return filters


def _size(db: Connection, column: str, condition: Condition) -> int:
    some = f"SELECT 1 FROM tests INDEXED BY tests_by_{column} WHERE {condition[0]} LIMIT ?"
    return int(db.rows(f"SELECT count(*) FROM ({some})", [*condition[1], FEW])[0][0])
