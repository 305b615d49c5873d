"""Exporting finished tests: which go in, in what format, and an account of those that do not."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from benchapp.errors import Refused
from benchapp.exchange.model import Delivery, count_of, listing
from benchapp.exchange.output import replacing
from benchapp.exchange.progress import Progress, counted, unwatched
from benchapp.methods.registry import METHODS
from benchapp.records.model import Status, StoredTest
from benchapp.records.store import Records

Writer = Callable[[BinaryIO, Iterable[StoredTest], Delivery, Progress], None]


class Format(NamedTuple):
    title: str
    suffix: str


FORMATS = {
    "xlsx": Format("Excel workbook", ".xlsx"),
    "csv": Format("CSV table", ".csv"),
    "ags4": Format("AGS4", ".ags"),
    "diggs": Format("DIGGS", ".xml"),
}
TABLES = ("xlsx", "csv")


@dataclass(frozen=True)
class Selection:
    project: str | None = None
    since: date | None = None
    until: date | None = None
    method: str | None = None


def export(
    records: Records,
    form: str,
    path: Path,
    selection: Selection,
    delivery: Delivery,
    progress: Progress = unwatched,
) -> None:
    """Write the finished and signed tests, oldest first. `delivery` is given the account."""
    if selection.since and selection.until and selection.since > selection.until:
        raise Refused(f"The first day, {selection.since}, is after the last, {selection.until}.")
    wanted, others = [], Counter[Status]()
    for summary in counted(records.tests(**vars(selection)), progress, "Finding"):
        if summary.status in (Status.FINISHED, Status.SIGNED):
            wanted.append(summary.id)
        else:
            others[summary.status] += 1
    if others:
        counts = ", ".join(f"{number} {status}" for status, number in others.items())
        delivery.notes.append(f"Only finished and signed tests are exported. Left out: {counts}.")
    if selection.project is not None and not any(records.tests(project=selection.project, limit=1)):
        known = listing(records.index.values("project", 31), 30) or "none"
        raise Refused(f"There is no project '{selection.project}'. On record: {known}.")
    with replacing(path) as file:
        tests = _sound(records, counted(reversed(wanted), progress, "Gathering", len(wanted)), delivery)
        _writer(form)(file, tests, delivery, progress)
        if not delivery.written and form not in TABLES:
            raise Refused(
                "\n".join([f"No test can go into this {FORMATS[form].title} file.", *delivery.messages])
            )


def _sound(records: Records, ids: Iterable[str], delivery: Delivery) -> Iterator[StoredTest]:
    simulated = 0
    for test in (records.test(test_id, uncertainty=False) for test_id in ids):  # no format carries it
        if test.altered:
            delivery.leave_out(test, "its record was altered outside benchapp; verify the records")
        elif test.method not in METHODS:
            delivery.leave_out(test, "its method needs a newer release of benchapp")
        elif test.status not in (Status.FINISHED, Status.SIGNED):
            delivery.leave_out(test, f"it has just been changed, and its status is now: {test.status}")
        else:
            simulated += test.simulated
            yield test
    if simulated:
        delivery.notes.append("Tests from simulated instruments are marked as simulated.")


def _writer(form: str) -> Writer:
    if form == "ags4":
        from benchapp.exchange.ags4 import write_ags4

        return write_ags4
    if form == "diggs":
        from benchapp.exchange.diggs import write_diggs

        return write_diggs
    from benchapp.exchange.table_out import write_table

    return partial(write_table, xlsx=form == "xlsx")


def outcome(delivery: Delivery, path: Path) -> str:
    """What an export did, in a sentence."""
    left_out = f"; {len(delivery.left_out)} left out" if delivery.left_out else ""
    return f"Exported {count_of(delivery.written, 'test')} to {path}{left_out}."
