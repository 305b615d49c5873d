"""Making one bench's log and the server's the same, a page at a time.

A page is taken in together with the marks that say so, and is marked as sent only after the server has
committed it. After a cut the marks can only be behind, which costs a repeat and nothing more.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING

from benchapp import __version__
from benchapp.records import ids
from benchapp.records.log import Entry, encode, tidy
from benchapp.records.model import Status
from benchapp.records.store import Records
from benchapp.records.sync.summaries import summarise

if TYPE_CHECKING:
    from benchapp.records.sync.server import Delivery, Server

#: Entries at a time: few enough that a capture never waits long for the bench's file.
PAGE = 250
_MARKS = "sync:marks"
_MOST_PROBLEMS = 5
_REFILL = "Restore the database or make a new one, and the benches will fill it again."

#: Called after each page with the entries sent and received so far. It may raise, to stop there.
Progress = Callable[[int, int], object]


@dataclass
class Marks:
    """How far this file has got. Kept in the file, so a copy or a backup has marks that are true of it."""

    received: int = 0  # the number of the last delivery that was taken in
    sent: int = 0  # the position in the log up to which the server has everything
    witness: str = ""  # a delivery's id: the marks hold for any server that has it, and for no other
    problems: list[str] = field(default_factory=list)  # what was left out below the marks

    @classmethod
    def of(cls, records: Records) -> "Marks":
        return cls(**json.loads(records.db.get(_MARKS) or "{}"))

    def save(self, records: Records) -> None:
        records.db.set(_MARKS, encode(asdict(self)))


class Exchange:
    def __init__(self, records: Records, server: "Server", full: bool, progress: Progress) -> None:
        self._records = records
        self._server = server
        self._full = full
        self._progress = progress
        self._was_signed: dict[str, bool] = {}
        self.sent = self.received = 0
        self.marks = Marks() if full else Marks.of(records)
        self.server_changed = bool(self.marks.witness) and not server.knows(self.marks.witness)
        if self.server_changed:
            self.marks = Marks()

    def run(self) -> None:
        # Of two benches that add to one test at once, the later to commit then sees both parts, and sums up.
        self._receive()
        while self._send():
            self._receive()

    def reopened(self) -> list[str]:
        """The tests that were signed before the exchange, and now need a reviewer again."""
        after = (self._records.summary(test) for test, signed in self._was_signed.items() if signed)
        return [test.id for test in after if test and test.status not in (Status.SIGNED, Status.VOID)]

    def _receive(self) -> None:
        while deliveries := _about_a_page(self._server.deliveries_after(self.marks.received, PAGE)):
            entries = self._server.entries_of(deliveries)
            if len(entries) < sum(delivery.entries for delivery in deliveries):
                self._report(f"Entries have been removed from the server. {_REFILL}")
            entries = self._intact(entries, f"was altered on the server, and was not taken in. {_REFILL}")
            for subject in {entry.subject for entry in entries} - self._was_signed.keys():
                row = self._records.index.row(subject)
                self._was_signed[subject] = bool(row and row.status == Status.SIGNED)
            self.marks.received = deliveries[-1].number
            self._look_at_server()
            with self._records.atomic():
                new = self._records.merge(entries)
                self.marks.save(self._records)
            self.received += len(new)
            self._progress(self.sent, self.received)

    def _send(self) -> bool:
        """Entries that came from others are offered too, in case this server has lost them."""
        delivered = False
        while page := self._next_page():
            end = page[-1][0]
            entries = self._without_simulated([entry for _, entry in page])
            lacking = self._intact(
                self._server.lacking(entries),
                "was altered on this bench, and was not sent. Run `benchapp verify`.",
            )
            summaries = self._summaries({e.subject for e in entries if ids.is_test(e.subject)}, end)
            mine = None
            if lacking or summaries:
                mine = self._server.deliver(self._records.log.bench, lacking, summaries)
                delivered = True
            latest = self._look_at_server()
            if latest and (latest.id, latest.number) == (mine, self.marks.received + 1):
                self.marks.received += 1  # no need to fetch it back
            self.marks.sent = end
            self.marks.save(self._records)
            self.sent += len(lacking)
            self._progress(self.sent, self.received)
        return delivered

    def _next_page(self) -> list[tuple[int, Entry]]:
        """It ends between subjects: half of an imported test could pass for a whole one."""
        log = self._records.log
        page = log.since(self.marks.sent, PAGE)
        while page and (more := log.since(page[-1][0], 1)) and more[0][1].subject == page[-1][1].subject:
            page += more
        return page

    def _without_simulated(self, entries: list[Entry]) -> list[Entry]:
        simulated = self._records.db.rows(
            "SELECT id FROM tests WHERE id IN (SELECT value FROM json_each(?)) AND simulated",
            [encode([entry.subject for entry in entries])],
        )
        return [entry for entry in entries if (entry.subject,) not in simulated]

    def _summaries(self, tests: set[str], end: int) -> list[dict[str, object]]:
        """Those that the server lacks. A test with entries beyond `end` waits for its last page."""
        counts = self._records.db.rows(
            "SELECT subject, count(*) FROM entries WHERE subject IN (SELECT value FROM json_each(?)) "
            "GROUP BY subject HAVING max(position) <= ?",
            [encode(list(tests)), end],
        )
        known = self._server.summarised([test for test, _ in counts], __version__ if self._full else None)
        wanted = ((self._records.log.of(test), count) for test, count in counts if (test, count) not in known)
        return [made for entries, count in wanted if len(entries) == count and (made := summarise(entries))]

    def _intact(self, entries: Sequence[Entry], otherwise: str) -> list[Entry]:
        """One altered entry must not stop the whole lab's sync, nor spread, nor go unmentioned."""
        sound = []
        for entry in entries:
            if entry.intact:
                sound.append(entry)
            else:
                self._report(tidy(f"An entry of {entry.subject} ({entry.bench}, {entry.time}) {otherwise}"))
        return sound

    def _report(self, problem: str) -> None:
        if problem not in self.marks.problems and len(self.marks.problems) < _MOST_PROBLEMS:
            self.marks.problems.append(problem)

    def _look_at_server(self) -> "Delivery | None":
        latest = self._server.latest()
        self.marks.witness = latest.id if latest else ""
        return latest


def _about_a_page(deliveries: "list[Delivery]") -> "list[Delivery]":
    entries = 0
    for count, delivery in enumerate(deliveries, 1):
        entries += delivery.entries
        if entries >= PAGE:
            return deliveries[:count]
    return deliveries
