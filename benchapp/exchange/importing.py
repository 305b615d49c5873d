"""Importing a file in two moves: see what it would add, then add all of that or nothing."""

import hashlib
import json
import unicodedata
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from benchapp.exchange.model import WORDS, Options, Sheet, count_of, listing
from benchapp.exchange.progress import Progress, counted, unwatched
from benchapp.exchange.reading import Reader
from benchapp.methods.limits import Limits
from benchapp.methods.method import Method
from benchapp.methods.model import Evaluation, Inputs
from benchapp.records import ids
from benchapp.records.model import NewTest, Observation
from benchapp.records.store import Records

LONG_IMPORT = 1000


class Candidate(NamedTuple):
    """One test in a file."""

    sheet: Sheet
    key: str
    id: str  # the one that it has on record, or will have
    known: bool
    headline: tuple[str, str, str | None] | None  # its foremost result: label, value and unit
    failures: tuple[str, ...]  # the failed checks, each with its clause
    finished: bool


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
        """To be said before storing, which is one transaction and so keeps every other writer waiting."""
        if len(self.new) < LONG_IMPORT:
            return ""
        return f"While {len(self.new)} tests are being stored, no window on this bench can save a reading."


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
        candidates.append(_candidate(sheet, evaluation, key, test_id, bool(records.summary(test_id))))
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
    test = records.test(sheet.exported_id)
    if test.evaluation.problems or _values(sheet.method, test.inputs) != _values(sheet.method, sheet.inputs):
        notes.append(
            f"{sheet.place}: test {sheet.exported_id} is on record with other values, which stay. "
            "Amend it in the window, or clear the row's id to add it as a new test."
        )
    return sheet.exported_id


def _candidate(sheet: Sheet, evaluation: Evaluation, key: str, test_id: str, known: bool) -> Candidate:
    result = next((evaluation.results[n] for n in sheet.method.headline if n in evaluation.results), None)
    headline = (result.label, result.value, result.unit) if result else None
    failures = tuple(sheet.failed(check) for check in evaluation.checks if check.blocks)
    return Candidate(
        sheet, key, test_id, known, headline, () if sheet.request else failures, evaluation.finished
    )


def store(records: Records, seen: Preview, operator: str, progress: Progress = unwatched) -> list[str]:
    """The ids of the tests that were added."""
    new = seen.new
    tests = (
        NewTest(
            sheet.method.id,
            [Observation(path, given) for path, given in sheet.inputs.items()],
            key,
            planned=bool(sheet.request),
            simulated=sheet.simulated,
        )
        for sheet, key, *_ in counted(new, progress, "Storing", len(new))
    )
    return records.import_tests(tests, operator, seen.limits).added if new else []


def outcome(seen: Preview, added: int) -> str:
    """What an import did, in a sentence."""
    planned = any(candidate.sheet.request for candidate in seen.candidates)
    known = len(seen.candidates) - added
    done = f"{'Planned' if planned else 'Imported'} {count_of(added, 'test')}"
    return f"{done}; {known} on record already." if known else f"{done}."
