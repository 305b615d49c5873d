"""Checking the file, the chain of entries, signed results, and the tables derived from the log."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from benchapp.methods.model import Result
from benchapp.records import codec, files, history, ids, index, schema
from benchapp.records.log import COLUMNS, GRAFT, Entry
from benchapp.records.model import StoredTest
from benchapp.records.store import Records

_REBUILD = "If nothing else is reported, `benchapp verify --rebuild` mends that."


@dataclass
class Verdict:
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what could not be checked yet, through no fault
    entries: int = 0
    tests: int = 0
    signatures: int = 0
    seal: str = ""  # the id of this bench's last entry, which vouches for all that it wrote before

    @property
    def summary(self) -> str:
        counted = f"entries: {self.entries}, tests: {self.tests}, signatures: {self.signatures}"
        if self.problems:
            return f"The records are NOT in order. Problems: {len(self.problems)} ({counted})."
        return f"The records are in order ({counted})."


def verify(
    records: Records, seal: str = "", progress: Callable[[int, int], object] = lambda done, total: None
) -> Verdict:
    """`seal` is one that an earlier run gave. Raises `DamagedFile` if the file itself is unsound."""
    db = records.db
    verdict = Verdict()
    with db.reading():
        files.check_pages(db.raw, db.file, "integrity_check")
        verdict.seal = db.get("head") or ""
        ((verdict.entries,),) = db.rows("SELECT count(*) FROM entries")
        verdict.problems += _removals(records)
        if seal and not records.log.has(seal.strip().lower()):
            verdict.problems.append(f"No entry has the seal {seal}: history was cut short or rewritten.")
        if not verdict.entries and (backup := db.backups.newest_good()):
            verdict.notes.append(f"The records are empty, yet there is a backup: {backup}.")
        _check_links(records, verdict)
        subjects = db.rows("SELECT subject FROM entries UNION SELECT id FROM tests")
        for done, (subject,) in enumerate(subjects):
            progress(done, len(subjects))
            _check_subject(records, subject, verdict)
        counted = dict(db.rows("SELECT status, count(*) FROM tests GROUP BY status"))
        if counted != dict(db.rows("SELECT status, tests FROM counts WHERE tests <> 0")):
            verdict.problems.append(f"The count of tests by status is wrong. {_REBUILD}")
    return verdict


def _describe(entry: Entry) -> str:
    what = entry.kind
    with suppress(ValueError, KeyError, TypeError):
        what += f" {entry.content['field']}"
    whose = f"test {entry.subject}" if ids.is_test(str(entry.subject)) else entry.subject
    return f"the {what} of {whose} ({entry.operator}, {entry.bench}, {entry.time})"


def _removals(records: Records) -> Iterator[str]:
    rows = records.db.rows
    present = {name for (name,) in rows("SELECT name FROM sqlite_master WHERE type = 'trigger'")}
    for name in sorted(schema.GUARDS.keys() - present):
        yield f"The trigger {name}, which guards the log, has been removed."
    # Positions are handed out without gaps, and SQLite remembers the last even when its row is gone.
    ((missing,),) = rows(
        "SELECT coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'entries'), 0) - count(*) FROM entries"
    )
    if missing > 0:
        yield f"Entries have been removed from the log: {missing} in all."
    head = records.db.get("head")
    if head and not records.log.has(head):
        yield f"The last entry that this bench wrote ({head}) has been removed or replaced."


def _check_links(records: Records, verdict: Verdict) -> None:
    orphans = records.db.rows(
        f"SELECT received, {COLUMNS} FROM entries "
        "WHERE previous <> '' AND previous NOT IN (SELECT id FROM entries) "
        "OR kind = ? AND substr(subject, length(kind) + 2) NOT IN (SELECT id FROM entries)",
        [GRAFT],
    )
    for received, *row in orphans:
        entry = Entry(*row)
        if received:
            verdict.notes.append(f"The entry before {_describe(entry)} has not synced yet, or was simulated.")
        else:
            verdict.problems.append(f"The entry before {_describe(entry)} has been removed or replaced.")


def _check_subject(records: Records, subject: str, verdict: Verdict) -> None:
    entries = records.log.of(subject)
    verdict.problems += [f"Altered: {_describe(entry)}." for entry in entries if not entry.intact]
    if not ids.is_test(str(subject)):
        return
    test = history.fold(entries, brief=True)
    if not test:
        if records.index.row(subject):
            verdict.problems.append(f"Test {subject} is listed, but its start has been removed from the log.")
        return
    verdict.tests += 1
    for entry in entries:
        if entry.kind == "signature" and entry.id not in test.altered:
            verdict.signatures += 1
            _check_signature(records, entry, entries, verdict)
    if not _is_indexed(records, test):
        verdict.problems.append(f"Test {subject} is not listed as its entries have it. {_REBUILD}")


def _check_signature(records: Records, signature: Entry, entries: Sequence[Entry], verdict: Verdict) -> None:
    data = signature.content
    name = f"Test {signature.subject}, revision {data['revision']}, signed by {signature.operator}"
    covered = [entry for entry in entries if entry.id in data["covers"]]
    test = history.fold(covered, brief=True)
    if not test or len(covered) < len(data["covers"]):
        ((received,),) = records.db.rows("SELECT received FROM entries WHERE id = ?", [signature.id])
        (verdict.notes if received else verdict.problems).append(
            f"{name}: some of its readings are not here."
        )
    elif not test.evaluation.steps:
        verdict.notes.append(f"{name}: this release cannot calculate a {test.method} test.")
    else:
        for key, signed in codec.thaw(data, test.evaluation).results.items():
            then, now = _reported(signed), _reported(test.evaluation.results.get(key))
            if then != now:
                verdict.problems.append(
                    f"{name}: {key} was signed as {then} with release {data.get('release')}, "
                    f"but the readings give {now}."
                )


def _reported(result: Result | None) -> str:
    return f"{result.value} {result.unit or ''}".strip() if result else "nothing"


def _is_indexed(records: Records, test: StoredTest) -> bool:
    stored, rows = records.index.row(test.id), records.db.rows
    containers = rows("SELECT name FROM containers WHERE test = ?", [test.id])
    uses = rows("SELECT kind, name, count FROM uses WHERE test = ?", [test.id])
    return (
        stored is not None
        # A later release may word a step's title differently.
        and stored == index.Row.of(test)._replace(next_step=stored.next_step)
        and records.index.words(test.id) == index.words_of(test)
        and {name for (name,) in containers} == index.containers_of(test)
        and {(kind, name): count for kind, name, count in uses} == index.uses_of(test)
    )
