"""The append-only log of everything that travels between benches.

An entry's id is a hash of all that it says, and of the id of the entry that its bench wrote before. So an id
is unique without anybody handing it out, an entry can be checked wherever it is, and a bench folder that is
copied or restored only grows a second branch from the shared past: there is no counter to collide.
"""

import hashlib
import json
import time
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, NamedTuple

from benchapp.errors import Refused
from benchapp.records.database import Connection

#: Compact and sorted, so that equal data is equal text.
encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), sort_keys=True).encode


#: The kind of entry that ties an import's branch into the chain. Its subject is this, a colon, and the tip.
GRAFT = "import"


class Tip(NamedTuple):
    """Where a chain has got to."""

    id: str
    clock: int


class Entry(NamedTuple):
    """One row, exactly as it is stored and as it travels."""

    id: str
    previous: str  # empty for a bench's first
    clock: int  # orders history: above that of every entry its bench had seen, whatever the time of day
    time: str  # UTC, ISO 8601
    bench: str
    operator: str
    subject: str  # a test's id, or `<sort>:<name>`
    kind: str
    data: str  # a JSON object
    supersedes: str  # ids, with a space between

    @property
    def content(self) -> Any:
        return json.loads(self.data)

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.time)

    @property
    def tip(self) -> Tip:
        return Tip(self.id, self.clock)

    @property
    def intact(self) -> bool:
        try:
            return self.id == _digest(self[1:])
        except TypeError:
            return False


class Draft(NamedTuple):
    subject: str
    kind: str
    data: Mapping[str, object]
    operator: str
    supersedes: Sequence[str] = ()


COLUMNS = ", ".join(Entry._fields)
_INSERT = f"INSERT INTO entries ({COLUMNS}, received) VALUES ({'?, ' * len(Entry._fields)}?)"


def _digest(fields: Sequence[object]) -> str:
    return hashlib.sha256(encode(fields).encode()).hexdigest()[:32]


@lru_cache(maxsize=256)
def tidy(name: str) -> str:
    """A name on one line, without characters that cannot be seen or stored."""
    seen = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    return " ".join(unicodedata.normalize("NFC", seen).split())


def name_key(name: str) -> str:
    return tidy(name).casefold()


def standing(entries: Iterable[Entry]) -> list[Entry]:
    """Those that none of the others supersedes."""
    entries = list(entries)
    superseded = {old for entry in entries for old in entry.supersedes.split()}
    return [entry for entry in entries if entry.id not in superseded]


class Log:
    def __init__(self, db: Connection, bench: str) -> None:
        self._db = db
        self.bench = tidy(bench)

    @property
    def tip(self) -> Tip:
        return Tip(self._db.get("head") or "", self._clock())

    def chain(self, drafts: Iterable[Draft], after: Tip) -> list[Entry]:
        """The entries that the drafts make. Nothing is stored."""
        entries = []
        head, clock = after
        micros = time.time_ns() // 1000
        stamp = f"{datetime.fromtimestamp(micros / 1e6, UTC):%Y-%m-%dT%H:%M:%S.%f}"[:-3] + "Z"
        for subject, kind, data, operator, supersedes in drafts:
            # Following the time of day while it runs forward keeps benches that work apart in step.
            clock = max(clock + 1, micros)
            who, replaced = tidy(operator), " ".join(supersedes)
            fields = (head, clock, stamp, self.bench, who, subject, kind, encode(data), replaced)
            head = _digest(fields)
            entries.append(Entry(head, *fields))
        return entries

    def append(self, drafts: Iterable[Draft]) -> list[Entry]:
        with self._db.writing():
            if entries := self.chain(drafts, self.tip):
                self._db.raw.executemany(_INSERT, [(*entry, False) for entry in entries])
                self._move(entries[-1].tip)
        return entries

    def graft(self, root: Tip, tip: Tip, operator: str) -> None:
        """Go on from entries that were chained from `root` to `tip`, and have now been stored.

        If the bench wrote meanwhile they are a branch. An entry then names its tip, so that the bench's last
        entry still vouches for all that it wrote.
        """
        now = self.tip
        branched = now.id != root.id
        self._move(Tip(now.id if branched else tip.id, max(now.clock, tip.clock)))
        if branched and tip != root:
            self.append([Draft(f"{GRAFT}:{tip.id}", GRAFT, {}, operator)])

    def _move(self, tip: Tip) -> None:
        self._db.set("head", tip.id)
        self._db.set("clock", str(tip.clock))

    def receive(self, entries: Iterable[Entry]) -> list[Entry]:
        """Add those that are not here yet, in any order, and return them."""
        new = []
        with self._db.writing():
            for entry in entries:
                if not entry.intact:
                    raise Refused(
                        f"Entry {entry.id} from {entry.bench} was altered after it was written, "
                        "and was not taken in. Run `benchapp verify` on that bench."
                    )
                if not self.has(entry.id):
                    self._db.raw.execute(_INSERT, (*entry, True))
                    new.append(entry)
            if new:
                self._db.set("clock", str(max(self._clock(), *(entry.clock for entry in new))))
        return new

    def has(self, entry_id: str) -> bool:
        return bool(self._db.rows("SELECT 1 FROM entries WHERE id = ?", [entry_id]))

    def of(self, subject: str, kind: str | None = None) -> list[Entry]:
        """One subject's entries in the order of history."""
        return self._select("subject = ?", [subject], kind)

    def under(self, prefix: str, kind: str | None = None) -> list[Entry]:
        """The entries of every subject that starts with `prefix`, in the order of history."""
        return self._select("subject >= ? AND subject < ?", [prefix, prefix + "\U0010ffff"], kind)

    def since(self, position: int, limit: int = 1000) -> list[tuple[int, Entry]]:
        """Entries in the order that they reached this file, each with its position there."""
        sql = f"SELECT position, {COLUMNS} FROM entries WHERE position > ? ORDER BY position LIMIT ?"
        return [(row[0], Entry(*row[1:])) for row in self._db.rows(sql, [position, limit])]

    def __iter__(self) -> Iterator[Entry]:
        position = 0
        while page := self.since(position):
            position = page[-1][0]
            yield from (entry for _, entry in page)

    @property
    def position(self) -> int:
        """That of the last entry. It moves whenever anything is recorded, by any program."""
        return int(self._db.rows("SELECT coalesce(max(position), 0) FROM entries")[0][0])

    def _clock(self) -> int:
        return int(self._db.get("clock") or 0)

    def _select(self, where: str, values: list[str], kind: str | None) -> list[Entry]:
        sql = f"SELECT {COLUMNS} FROM entries WHERE {where} AND kind = coalesce(?, kind) ORDER BY clock, id"
        return [Entry(*row) for row in self._db.rows(sql, [*values, kind])]
