"""Keeps watching each balance after a capture, and puts it on the test's record if the load moves on."""

import logging
from dataclasses import replace
from typing import NamedTuple

from benchapp.bench.bench import Bench
from benchapp.bench.instrument import Instrument
from benchapp.bench.station import Taken
from benchapp.capture.afterwards import Afterwards
from benchapp.errors import BenchError
from benchapp.methods.instruments import moved_on
from benchapp.methods.model import Measure
from benchapp.records import wording
from benchapp.records.model import Observation, StoredTest

log = logging.getLogger(__name__)


class Moved(NamedTuple):
    test: StoredTest
    warning: str


class SecondLook:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._watched: dict[Instrument, tuple[Afterwards, StoredTest, Observation]] = {}

    def watch(self, test: StoredTest, measure: Measure, observation: Observation, taken: Taken) -> None:
        if taken.instrument.step:
            afterwards = Afterwards(taken.capture, taken.instrument.step, measure)
            self._watched[taken.instrument] = afterwards, test, observation

    def hear(self, instrument: Instrument) -> Moved | None:
        """Call it after each of the instrument's events."""
        if instrument not in self._watched:
            return None
        afterwards, test, taken = self._watched[instrument]
        sample, reading = instrument.sample, instrument.reading
        moved = sample is not None and afterwards.feed(sample)
        if sample is None or afterwards.over:
            del self._watched[instrument]
        if not (moved and reading and taken.input):
            return None
        later = f"{reading.digits} {reading.unit or instrument.unit}"
        self._record(test.id, taken, replace(taken, input=replace(taken.input, later=later)), later)
        return Moved(test, moved_on(wording.label(test.method, taken.path), taken.input, later))

    def _record(self, test_id: str, taken: Observation, marked: Observation, later: str) -> None:
        """The value stands: only a person can say whether the first or the later one is the specimen's."""
        records, reason = self._bench.records, f"The balance then moved on to {later}."
        try:
            with records.atomic():
                if records.test(test_id).inputs.get(taken.path) == taken.input:
                    records.record(test_id, [marked], self._bench.operator, reason)
        except BenchError as error:
            log.warning("Not noted in %s, %s: %s %s", test_id, wording.shown(taken.input), reason, error)
