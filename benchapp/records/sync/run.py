"""One sync from start to end, and what to tell the lab about it. Importing this does not load psycopg."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime

from benchapp.errors import Refused
from benchapp.records.log import name_key, standing
from benchapp.records.model import Status
from benchapp.records.store import Records
from benchapp.records.sync.exchange import Exchange, Progress
from benchapp.records.sync.faults import SyncFailed

_SUCCEEDED = "sync:succeeded"
_MOST_NAMED = 5


@dataclass(frozen=True)
class Outcome:
    time: datetime
    sent: int  # entries
    received: int
    position: int  # in this bench's log: what lies beyond it was recorded since
    notes: tuple[str, ...]  # what a person should know or do
    problems: tuple[str, ...]  # entries that were left out

    @property
    def summary(self) -> str:
        if not (self.sent or self.received):
            return "Nothing new to send or receive."
        return f"Entries sent: {self.sent}, received: {self.received}."


def sync(
    records: Records, url: str, *, full: bool = False, progress: Progress = lambda sent, received: None
) -> Outcome:
    """Raises `BenchError`, having lost nothing. `full` compares everything instead of only what is new."""
    if records.simulated:
        raise Refused("This bench is simulated, and simulated records never sync.")
    try:
        from benchapp.records.sync.connection import Connection
        from benchapp.records.sync.server import Server
    except ImportError:
        raise SyncFailed(
            "Not installed",
            "Sync needs the PostgreSQL library psycopg, which is missing here. "
            'In the folder that benchapp was installed from, run: pip install ".[postgres]"',
        ) from None

    with closing(Connection(url)) as connection:
        server = Server(connection)
        notes = ["The database was empty, and has been set up."] if server.prepare() else []
        exchange = Exchange(records, server, full, progress)
        exchange.run()
    now = datetime.now(UTC)
    records.db.set(_SUCCEEDED, now.isoformat())
    notes += _notes(records, exchange)
    marks = exchange.marks
    return Outcome(now, exchange.sent, exchange.received, marks.sent, tuple(notes), tuple(marks.problems))


def last_success(records: Records) -> datetime | None:
    stored = records.db.get(_SUCCEEDED)
    return datetime.fromisoformat(stored) if stored else None


def _notes(records: Records, exchange: Exchange) -> Iterator[str]:
    if exchange.server_changed:
        yield "The database has been restored or replaced since the last sync, so everything was compared."
    if reopened := exchange.reopened():
        yield f"Changed after signing, and to be reviewed again: {_some(reopened)}."
    if disputed := [test.id for test in records.tests(statuses=[Status.CONFLICT], limit=_MOST_NAMED + 1)]:
        yield f"Two benches took the same step. Open the test and choose a reading: {_some(disputed)}."
    yield from _unvouched(records)


def _unvouched(records: Records) -> Iterator[str]:
    """A bench that has never synced lets anyone be its first reviewer. The lab should know of a second."""
    entries = records.log.under("person:", "reviewer")
    founders = [e for e in entries if not e.supersedes and e.subject == f"person:{name_key(e.operator)}"]
    for entry in standing(entries):
        if entry in founders[1:]:
            yield (
                f"{entry.operator} became a reviewer at {entry.bench} on nobody's word, before that bench "
                "knew the lab's reviewers. Under People, confirm it with a new passphrase, or remove them."
            )


def _some(tests: list[str]) -> str:
    return ", ".join(tests[:_MOST_NAMED]) + (" and more" if len(tests) > _MOST_NAMED else "")
