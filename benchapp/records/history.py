"""A test as it follows from its entries. The same entries give the same test, in whatever order they came."""

import json
import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import lru_cache

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.limits import Limits
from benchapp.methods.model import Evaluation, Input, Inputs, Problem
from benchapp.methods.quantity import written
from benchapp.records import codec
from benchapp.records.log import Entry, encode, name_key
from benchapp.records.model import Event, NewTest, Signature, Status, StoredReading, StoredTest

#: The kinds of entry that decide a test's results, and that a signature therefore has to cover.
SUBSTANCE = ("start", "reading", "choice")
_REQUIRED = {
    "start": {"method", "limits"},
    "reading": {"field", "value"},
    "choice": {"field", "chosen"},
    "signature": {"covers", "revision", "results", "checks"},
    "void": {"reason"},
}
_IDENTITY = [field.path for field in registry.IDENTITY]
_UNREADABLE = (Refused, ValueError, KeyError, TypeError, AttributeError, ArithmeticError)


def calculate(method: str, inputs: Inputs, limits: Limits, uncertainty: bool = True) -> Evaluation:
    """Never raises: a method that is unknown here, or at fault, must not cost a reading or stop a sync."""
    try:
        return registry.evaluate(method, inputs, limits, uncertainty=uncertainty)
    except Exception as error:
        logging.getLogger(__name__).info("Cannot calculate a %s test", method, exc_info=True)
        return Evaluation(
            (), {}, (), (Problem("method", f"This release cannot calculate the test: {error}"),)
        )


def fold(entries: Sequence[Entry], brief: bool = False, uncertainty: bool = True) -> StoredTest | None:
    """`entries` are one subject's, in the order of history. None until its start has arrived.

    `brief` leaves out what the index does not need: uncertainties, and the check of each entry's hash.
    """
    history = _History(entries)
    if not history.start:
        return None
    test = history.test(history.start, uncertainty and not brief)
    altered = history.unreadable + [entry.id for entry in entries if not brief and not entry.intact]
    return replace(test, altered=tuple(dict.fromkeys(altered))) if altered else test


def foreseen(test_id: str, new: NewTest, evaluation: Evaluation, simulated: bool) -> StoredTest:
    """What the index needs of the test that `fold` will give, but for its times and its entries' ids."""
    inputs, now = new.inputs, datetime.now(UTC)
    status = Status.PLANNED if new.planned else _progress(evaluation)
    return StoredTest(
        test_id,
        registry.get(new.method).id,
        status,
        now,
        simulated or new.simulated,
        inputs,
        (),
        evaluation,
        identity={path: shown for path in _IDENTITY if path in inputs and (shown := written(inputs[path]))},
        events=(Event("start", "", "", now),),
        oven_since=now if status is Status.IN_OVEN else None,
    )


def inputs_of(entries: Sequence[Entry]) -> Inputs:
    """A test's current values, with nothing calculated."""
    return _undisputed(_History(entries).candidates())


def heads(entries: Sequence[Entry]) -> dict[str, list[str]]:
    """By field, the ids that a new value has to supersede."""
    return {path: [entry.id for entry in found] for path, found in _History(entries).heads().items()}


class _History:
    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries: list[Entry] = []
        self.data: dict[str, codec.Data] = {}
        self.readings: dict[str, StoredReading] = {}
        self.limits: dict[str, Limits] = {}
        self.unreadable: list[str] = []
        for entry in entries:
            try:
                self._take(entry)
            except _UNREADABLE:
                self.unreadable.append(entry.id)
        self.start = next(iter(self._of("start")), None)

    def _take(self, entry: Entry) -> None:
        if entry.kind not in _REQUIRED:
            return  # a later release's
        data, moment = entry.content, entry.moment
        if not data.keys() >= _REQUIRED[entry.kind]:
            raise KeyError(entry.kind)
        if entry.kind == "start":
            self.limits[entry.id] = _limits(encode(data["limits"]))
        if entry.kind == "signature":
            codec.thaw(data, Evaluation((), {}, ()))
        if entry.kind == "reading":
            self.readings[entry.id] = StoredReading(
                entry.id,
                codec.to_observation(data),
                entry.operator,
                entry.bench,
                moment,
                data.get("reason", ""),
                tuple(entry.supersedes.split()),
                current=True,
            )
        self.data[entry.id] = data
        self.entries.append(entry)

    def _of(self, *kinds: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.kind in kinds]

    def _with_twins(self, ids: Iterable[str]) -> set[str]:
        """One file imported on two benches says each thing twice. What befalls one saying befalls both."""
        ids = set(ids)
        if len(self._of("start")) < 2:
            return ids
        first = [entry for entry in self._of("start", "reading") if not entry.supersedes]
        said = {entry.data for entry in first if entry.id in ids}
        return ids | {entry.id for entry in first if entry.data in said}

    def heads(self) -> dict[str, list[Entry]]:
        superseded = self._with_twins(old for entry in self.entries for old in entry.supersedes.split())
        found = defaultdict(list)
        for entry in self._of("reading", "choice"):
            if entry.id not in superseded:
                found[self.data[entry.id]["field"]].append(entry)
        return found

    def candidates(self) -> dict[str, tuple[StoredReading, ...]]:
        return {path: self._different(found) for path, found in self.heads().items()}

    def _different(self, found: list[Entry]) -> tuple[StoredReading, ...]:
        """The different values that stand for one field. Equal ones leave nothing to choose."""
        different: list[StoredReading] = []
        for entry in found:
            reading = self.readings.get(self.data[entry.id].get("chosen", entry.id))
            if reading and all(reading.observation != other.observation for other in different):
                different.append(reading)
        return tuple(different)

    def _review(self) -> tuple[list[Entry], Entry | None]:
        """The signatures whose entries have all arrived, and the one that covers everything, if any does."""
        whole = [e for e in self._of("signature") if self.data.keys() >= set(self.data[e.id]["covers"])]
        substance = {entry.id for entry in self._of(*SUBSTANCE)} if whole else set()
        valid = (entry for entry in whole if substance <= self._with_twins(self.data[entry.id]["covers"]))
        return whole, next(valid, None)

    def _signature(self, entry: Entry) -> Signature:
        return Signature(entry.operator, entry.moment, self.data[entry.id]["revision"])

    def _event(self, entry: Entry) -> Event:
        data = self.data[entry.id]
        reading = self.readings.get(data.get("chosen", entry.id))
        reason, revision = data.get("reason", ""), data.get("revision", 0)
        return Event(entry.kind, entry.operator, entry.bench, entry.moment, reason, reading, revision)

    def test(self, start: Entry, uncertainty: bool) -> StoredTest:
        about = self.data[start.id]
        candidates = self.candidates()
        current = {reading.id for found in candidates.values() for reading in found}
        for stale in self.readings.keys() - current:
            self.readings[stale] = replace(self.readings[stale], current=False)
        conflicts = {path: found for path, found in candidates.items() if len(found) > 1}
        inputs = _undisputed(candidates)
        evaluation = calculate(about["method"], inputs, self.limits[start.id], uncertainty)
        naming = [field.path for step in evaluation.steps[:1] for field in step.fields]
        whole, valid = self._review()
        signatures = tuple(map(self._signature, whole))
        signature = self._signature(valid) if valid else None
        voids = [self.data[entry.id]["reason"] for entry in self._of("void")]

        if voids or signature or conflicts:
            status = Status.VOID if voids else Status.SIGNED if signature else Status.CONFLICT
        elif "planned" in about and inputs.keys() <= {*about["planned"], *naming}:
            status = Status.PLANNED
        else:
            status = _progress(evaluation)
        return StoredTest(
            start.subject,
            about["method"],
            status,
            start.moment,
            any(self.data[entry.id].get("simulated") for entry in self._of("start")),
            inputs,
            tuple(self.readings.values()),
            codec.thaw(self.data[valid.id], evaluation) if valid else evaluation,
            signature.revision if signature else 1 + max((s.revision for s in signatures), default=0),
            signature,
            "; ".join(voids),
            conflicts,
            self.limits[start.id],
            {path: shown for path in _IDENTITY if (shown := _shown(candidates.get(path, ())))},
            tuple(map(self._event, self.entries)),
            signatures,
            self._testers(inputs, {*naming, *_IDENTITY, *about.get("planned", ())}),
            self._oven_since(evaluation, start) if status is Status.IN_OVEN else None,
        )

    def _testers(self, inputs: Inputs, paperwork: set[str]) -> tuple[str, ...]:
        """Naming a specimen, planning a test or explaining a deviation is not testing it."""
        names = [inputs.get("operator", Input("")).value] + [
            reading.operator
            for reading in self.readings.values()
            if (reading.current or not reading.reason)
            and reading.observation.path not in paperwork
            and not reading.observation.path.startswith("deviations.")
        ]
        return tuple({name_key(name): name for name in dict.fromkeys(names) if name.strip()}.values())

    def _oven_since(self, evaluation: Evaluation, start: Entry) -> datetime:
        """The last measurement before the oven: a remark added later does not restart the drying."""
        before = {step.key for step in evaluation.steps if step.measure and not step.measure.after_oven}
        taken = [r.time for r in self.readings.values() if r.observation.path in before and not r.reason]
        return taken[-1] if taken else start.moment


def _undisputed(candidates: dict[str, tuple[StoredReading, ...]]) -> Inputs:
    """A field in dispute has no value, so that nothing is calculated from the clock's choice."""
    return {
        path: given
        for path, found in candidates.items()
        if len(found) == 1 and (given := found[0].observation.input)
    }


def _progress(evaluation: Evaluation) -> Status:
    if evaluation.finished:
        return Status.FINISHED
    if evaluation.in_oven:
        return Status.IN_OVEN
    return Status.UNFINISHED if evaluation.next_step or evaluation.problems else Status.FAILED


@lru_cache(maxsize=32)
def _limits(stored: str) -> Limits:
    return Limits.from_mapping(json.loads(stored), strict=False)


def _shown(candidates: Sequence[StoredReading]) -> str:
    return " / ".join(written(given) for reading in candidates if (given := reading.observation.input))
