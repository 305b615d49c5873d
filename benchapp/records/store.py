"""`Records`: everything that the rest of the program asks of one bench's file."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from datetime import date
from pathlib import Path
from typing import NamedTuple, Self

from benchapp.errors import Refused
from benchapp.methods.limits import Limits
from benchapp.methods.model import Evaluation
from benchapp.records import acts, history, ids
from benchapp.records.backups import Backups
from benchapp.records.database import Connection
from benchapp.records.index import Index, Listing
from benchapp.records.intake import Intake
from benchapp.records.log import Draft, Entry, Log
from benchapp.records.model import NewTest, Observation, Status, StoredTest, Summary
from benchapp.records.people import Login, People
from benchapp.records.search import Query


class Imported(NamedTuple):
    added: list[str]  # ids
    known: list[str]  # ids of those that were on record already


class Records:
    """For one thread. Any number may be open on one file, in any number of programs."""

    def __init__(self, db: Connection, bench: str, simulated: bool) -> None:
        self.db = db
        self.log = Log(db, bench)
        self.index = Index(db)
        self.people = People(db, self.log)
        #: A file that was made for the demo stays simulated, however it is opened later.
        self.simulated = simulated or db.get("simulated") == "1"

    @classmethod
    def open(
        cls,
        path: Path,
        *,
        bench: str,
        simulated: bool = False,
        backups: Path | None = None,
        patience: float = 5,
    ) -> Self:
        """`patience` is how many seconds a write waits for another program's before it is `CannotSave`."""
        db = Connection(path, Backups.of(path, bench, backups, simulated), simulated, patience)
        return cls(db, bench, simulated)

    def close(self) -> None:
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def atomic(self) -> AbstractContextManager[None]:
        """Make several calls one transaction."""
        return self.db.writing()

    def resolve(self, typed: str) -> str:
        """The id that is meant by a label, or by its first four characters or more, in any case."""
        prefix = ids.prefix(typed)
        found = self.index.starting_with(prefix, 5) if prefix else []
        if not found:
            raise Refused(f"There is no test '{typed}' on this bench. An id looks like 7K3M-Q9TX-2B4D.")
        if len(found) > 1:
            raise Refused(f"Several tests start with '{typed}': {', '.join(found)}. Give more of the id.")
        return found[0]

    def test(self, test_id: str, *, uncertainty: bool = True) -> StoredTest:
        return self._load(test_id, uncertainty)[0]

    def summary(self, test_id: str) -> Summary | None:
        row = self.index.row(test_id)
        return row.summary() if row else None

    def tests(
        self,
        search: str = "",
        *,
        project: str | None = None,
        boring: str | None = None,
        sample: str | None = None,
        method: str | None = None,
        statuses: Iterable[Status] = (),
        since: date | None = None,
        until: date | None = None,
        limit: int | None = None,
    ) -> Iterator[Summary]:
        """Newest first. Every word of `search` is somewhere in the id, the method or the identity."""
        equal = {"project": project, "boring": boring, "sample": sample, "method": method}
        return self.index.find(Query(search, equal, tuple(statuses), since, until), limit)

    def counts(self) -> dict[Status, int]:
        return self.index.counts()

    def holding(self, container: str) -> list[Summary]:
        """The tests that still have to weigh this tin. More than one means a mistake."""
        return self.index.holding(container)

    def uses(self, kind: str, name: str, since: date | None = None) -> int:
        return self.index.uses(kind, name, since)

    def start(
        self,
        method: str,
        operator: str,
        limits: Limits | None = None,
        observations: Sequence[Observation] = (),
        *,
        planned: bool = False,
        key: str | None = None,
    ) -> str:
        test_id, new = ids.make(key), NewTest(method, observations, key, planned)
        drafts = acts.start(test_id, new, operator, (limits or Limits()).to_mapping(), self.simulated)
        with self.db.writing():
            if not self.index.row(test_id):
                self._extend(self.log.of(test_id), drafts, brief=True)
        return test_id

    def foresee(self, new: NewTest, evaluation: Evaluation) -> Listing:
        return Listing.of(history.foreseen(ids.make(new.key), new, evaluation, self.simulated))

    def import_tests(
        self,
        tests: Iterable[NewTest],
        operator: str,
        limits: Limits | None = None,
        *,
        progress: Callable[[int, int], object] = lambda done, total: None,
    ) -> Imported:
        """All or nothing: an error from `tests` or `progress`, or `Overtaken`, leaves the file as it was.

        Others can write until `tests` is used up. `progress` is that of the short time after.
        """
        limits = limits or Limits()
        added: dict[str, None] = {}
        known, snapshot = [], limits.to_mapping()
        with Intake(self.db, self.log, operator).open() as intake:
            for new in tests:
                listing = new.listing or self.foresee(
                    new, history.calculate(new.method, new.inputs, limits, uncertainty=False)
                )
                test_id = listing.row.id
                if test_id in added or self.index.row(test_id):
                    known.append(test_id)
                else:
                    intake.add(acts.start(test_id, new, operator, snapshot, self.simulated), listing)
                    added[test_id] = None
            with self.db.writing():
                self._refresh(intake.commit(progress))
                self.index.compact(len(added))
        return Imported(list(added), known)

    def record(
        self,
        test_id: str,
        observations: Iterable[Observation],
        operator: str,
        reason: str = "",
        *,
        seen: StoredTest | None = None,
    ) -> StoredTest:
        """Commit new values in place of the current ones. One that changes nothing is left out.

        `seen` is the test as the operator had it before them. A value that has come from elsewhere since
        then is not superseded, so the two stand as a conflict.
        """
        with self.db.writing():
            test, entries = self._load_for_change(test_id)
            drafts = acts.record(test, entries, seen or test, observations, operator, reason.strip())
            return self._extend(entries, drafts) if drafts else test

    def amend(
        self, test_id: str, observations: Iterable[Observation], operator: str, reason: str
    ) -> StoredTest:
        """Record a correction, unless it lacks a reason, changes nothing or makes a value impossible."""
        if not reason.strip():
            raise Refused("Give the reason for the correction.")
        with self.db.writing():
            before = self.test(test_id)
            after = self.record(test_id, observations, operator, reason)
            if len(after.readings) == len(before.readings):
                raise Refused("That is the value on record already.")
            for problem in after.evaluation.problems:
                if problem not in before.evaluation.problems:
                    raise Refused(problem.message)
            return after

    def choose(self, test_id: str, reading_id: str, operator: str, reason: str = "") -> StoredTest:
        """Settle a conflict for one of its readings."""
        with self.db.writing():
            test, entries = self._load_for_change(test_id)
            return self._extend(entries, [acts.choose(test, entries, reading_id, operator, reason.strip())])

    def void(self, test_id: str, operator: str, reason: str) -> StoredTest:
        with self.db.writing():
            test, entries = self._load_for_change(test_id)
            return self._extend(entries, [acts.void(test, operator, reason.strip())])

    def sign(
        self, test_id: str, login: Login, *, one_person: bool = False, seen: StoredTest | None = None
    ) -> StoredTest:
        """Freeze the results and checks. With `seen`, only if they are still what the reviewer looked at."""
        reviewer = self.people.authenticate(login)
        with self.db.writing():
            test, entries = self._load_for_change(test_id)
            return self._extend(entries, [acts.sign(test, entries, seen or test, reviewer, one_person)])

    def append(
        self,
        subject: str,
        kind: str,
        data: Mapping[str, object],
        operator: str,
        supersedes: Sequence[str] = (),
    ) -> Entry:
        """Log something other than a test, under a subject such as `mold:m-1`. Read it through `log`."""
        if ids.is_test(subject):
            raise ValueError(f"{subject!r} is not of the form sort:name")
        return self.log.append([Draft(subject, kind, data, operator, supersedes)])[0]

    def merge(self, entries: Iterable[Entry]) -> list[Entry]:
        """Take in other benches' entries, in any order and any number of times. Returns the new ones."""
        with self.db.writing():
            new = self.log.receive(entries)
            self._refresh(dict.fromkeys(entry.subject for entry in new))
        return new

    def rebuild_index(self) -> None:
        with self.db.writing():
            self.index.clear()
            self._refresh(subject for (subject,) in self.db.rows("SELECT DISTINCT subject FROM entries"))

    def back_up(self, target: Path | None = None) -> Path:
        """Make a checked copy, in the backup folder unless a file is named."""
        with self.db.faults():
            return self.db.backups.make(self.db.raw, "manual", target)

    def back_up_daily(self, keep: int = 14) -> Path | None:
        """Make today's copy if there is none. It reads the whole file: keep it off the window's thread."""
        if not self.log.position or not self.db.backups.is_due():
            return None
        with self.db.faults():
            made = self.db.backups.make(self.db.raw, "daily")
        self.db.backups.rotate(keep, made)
        return made

    def _load(self, test_id: str, uncertainty: bool = True) -> tuple[StoredTest, list[Entry]]:
        entries = self.log.of(self.resolve(test_id))
        if test := history.fold(entries, uncertainty=uncertainty):
            return test, entries
        raise Refused(f"The start of test {test_id} is missing from the records. Run `benchapp verify`.")

    def _load_for_change(self, test_id: str) -> tuple[StoredTest, list[Entry]]:
        test, entries = self._load(test_id)
        if test.status is Status.VOID:
            raise Refused(f"Test {test.id} is void ({test.void_reason}), and can no longer be changed.")
        return test, entries

    def _extend(self, entries: list[Entry], drafts: list[Draft], brief: bool = False) -> StoredTest:
        entries = entries + self.log.append(drafts)
        test = history.fold(entries, brief)
        assert test, "the entries include the start"
        self.index.put(test, entries)
        return test

    def _refresh(self, subjects: Iterable[str]) -> None:
        for subject in filter(ids.is_test, subjects):
            entries = self.log.of(subject)
            if test := history.fold(entries, brief=True):
                self.index.put(test, entries)
