"""Importing a file in two moves: see what it would add, then add all of that or nothing."""

import hashlib
import json
import unicodedata
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchapp.exchange.model import WORDS, Options, Sheet, count_of, listing
from benchapp.exchange.progress import Progress, counted, unwatched
from benchapp.exchange.reading import Reader
from benchapp.methods.limits import Limits
from benchapp.methods.method import Method
from benchapp.methods.model import Evaluation, Inputs
from benchapp.records import history, ids
from benchapp.records.faults import Overtaken
from benchapp.records.index import Listing
from benchapp.records.model import NewTest, Observation
from benchapp.records.store import Records

#: From about this many tests, storing them holds the write lock for longer than a window waits.
LONG_IMPORT = 5000


class Candidate(NamedTuple):
    """One test in a file."""

    sheet: Sheet
    key: str
    id: str  # the one that it has on record, or will have
    listing: Listing | None  # None if it is on record already
    headline: tuple[str, str, str | None] | None  # its foremost result: label, value and unit
    failures: tuple[str, ...]  # the failed checks, each with its clause
    finished: bool

    @property
    def known(self) -> bool:
        return self.listing is None


@dataclass(frozen=True)
class Preview:
    candidates: list[Candidate]
    notes: list[str]
    limits: Limits

    @property
    def new(self) -> list[Candidate]:
        return [candidate for candidate in self.candidates if not candidate.known]

    @property
    def caution(self) -> str:
        """To be said before storing, whose last part keeps every other writer waiting."""
        if len(self.new) < LONG_IMPORT:
            return ""
        return (
            f"At the end of storing {len(self.new)} tests, a window on this bench may have to wait "
            "some seconds to save a reading. It keeps the reading on screen until then."
        )


def preview(
    records: Records, path: Path, options: Options, limits: Limits, progress: Progress = unwatched
) -> Preview:
    """Stores nothing. A file with any fault is `Refused`."""
    reader = Reader(path, options, limits, progress)
    candidates, seen, twins = [], Counter[str](), []
    for sheet, evaluation in reader:
        values = _values(sheet.method, sheet.inputs)
        # A test is known by its values, so the same table saved in another way adds nothing either.
        content = sheet.request or json.dumps([sheet.method.id, sorted(values.items())])
        digest = hashlib.sha256(content.encode()).hexdigest()[:32]
        seen[digest] += 1
        if seen[digest] > 1:
            twins.append(sheet.place)
        key = f"import:{digest}:{seen[digest]}"
        test_id = _exported_from_here(records, sheet, reader.notes) or ids.make(key)
        foreseen = None if records.summary(test_id) else records.foresee(_new_test(sheet, key), evaluation)
        candidates.append(_candidate(sheet, evaluation, key, test_id, foreseen))
    if twins:
        reader.notes.append(f"The same as an earlier one, and taken as a test of its own: {listing(twins)}.")
    if simulated := sum(candidate.sheet.simulated for candidate in candidates):
        reader.notes.append(f"From simulated instruments, and marked so: {count_of(simulated, 'test')}.")
    return Preview(candidates, reader.notes, limits)


def _values(method: Method, inputs: Inputs) -> dict[str, str]:
    """Without what a spreadsheet or another computer changes in saving: 4.50 is 4.5, and é is é."""
    values = {}
    for path, given in inputs.items():
        field = method.field(path)
        if field and field.kind not in WORDS:
            values[path] = f"{Decimal(given.value).normalize():f} {given.unit or ''}"
        elif given.value.strip():
            values[path] = " ".join(unicodedata.normalize("NFC", given.value).split())
    return values


def _exported_from_here(records: Records, sheet: Sheet, notes: list[str]) -> str | None:
    if not (sheet.exported_id and records.summary(sheet.exported_id)):
        return None
    try:
        on_record = _values(sheet.method, history.inputs_of(records.log.of(sheet.exported_id)))
    except ArithmeticError:  # what is on record is no number
        on_record = None
    if on_record != _values(sheet.method, sheet.inputs):
        notes.append(
            f"{sheet.place}: test {sheet.exported_id} is on record with other values, which stay. "
            "Amend it in the window, or clear the row's id to add it as a new test."
        )
    return sheet.exported_id


def _candidate(
    sheet: Sheet, evaluation: Evaluation, key: str, test_id: str, foreseen: Listing | None
) -> Candidate:
    result = next((evaluation.results[n] for n in sheet.method.headline if n in evaluation.results), None)
    headline = (result.label, result.value, result.unit) if result else None
    failures = tuple(sheet.failed(check) for check in evaluation.checks if check.blocks)
    return Candidate(
        sheet, key, test_id, foreseen, headline, () if sheet.request else failures, evaluation.finished
    )


def _new_test(sheet: Sheet, key: str, foreseen: Listing | None = None) -> NewTest:
    observations = [Observation(path, given) for path, given in sheet.inputs.items()]
    return NewTest(sheet.method.id, observations, key, bool(sheet.request), sheet.simulated, foreseen)


def store(records: Records, seen: Preview, operator: str, progress: Progress = unwatched) -> list[str]:
    """The ids of the tests that were added."""
    new = seen.new
    while new:
        tests = (_new_test(c.sheet, c.key, c.listing) for c in counted(new, progress, "Preparing", len(new)))
        with suppress(Overtaken):
            return records.import_tests(
                tests, operator, seen.limits, progress=partial(progress, "Storing, part")
            ).added
    return []


def outcome(seen: Preview, added: int) -> str:
    """What an import did, in a sentence."""
    planned = any(candidate.sheet.request for candidate in seen.candidates)
    known = len(seen.candidates) - added
    done = f"{'Planned' if planned else 'Imported'} {count_of(added, 'test')}"
    return f"{done}; {known} on record already." if known else f"{done}."
