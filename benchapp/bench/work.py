"""The test in hand: makes readings of what was taken or typed, and holds one that cannot be saved yet."""

import logging
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from benchapp.bench.bench import Bench
from benchapp.bench.evidence import evidence_of
from benchapp.bench.instrument import Instrument
from benchapp.bench.lineup import Lineup
from benchapp.bench.settings import MEASURES
from benchapp.bench.station import Station, Taken
from benchapp.errors import BenchError, Refused
from benchapp.methods import registry
from benchapp.methods.model import Equipment, Input, Step
from benchapp.methods.quantity import in_unit, parse
from benchapp.records import wording
from benchapp.records.faults import ReasonNeeded
from benchapp.records.model import Observation
from drivers.events import Event
from drivers.reading import Reading

log = logging.getLogger(__name__)

_OVERTAKEN = "Taken at the bench while the test was being finished or signed elsewhere."


class Work:
    def __init__(self, bench: Bench, test_id: str) -> None:
        self.bench = bench
        self.test = bench.records.test(test_id)
        self.method = registry.get(self.test.method)
        #: A reading that is not on the disk yet, and why not.
        self.unsaved: Observation | None = None
        self.obstacle = ""
        self._by = ("", "")  # the unsaved reading's operator and reason

    def reload(self) -> bool:
        """Whether the test was changed from elsewhere."""
        before, self.test = self.test, self.bench.records.test(self.test.id)
        return before.events != self.test.events

    def step(self, key: str) -> Step | None:
        return self.test.evaluation.step(key)

    def station(self, step: Step, doubt: Callable[[Decimal], str] = lambda _: "") -> Station:
        assert step.measure
        used = [
            given.equipment.name
            for reading in self.test.readings
            if (given := reading.observation.input) and given.equipment
            if given.equipment.kind == step.measure.instrument
        ]
        barred = self.bench.register.failed_balances()
        lineup = Lineup(self.bench.instruments, step.measure, barred, used[-1] if used else "")
        return Station(step.measure, lineup, self.bench.settings.bench.capture, doubt)

    def observed(self, step: Step, taken: Taken) -> Observation:
        """The value as the instrument displayed it, with its frame, its trace and the rule that took it."""
        capture, instrument = taken.capture, taken.instrument
        event = capture.sample.payload
        assert step.measure and isinstance(event, Event) and isinstance(event.what, Reading)
        instrument.gave(capture.sample, step.measure.in_water)
        unit = event.what.unit or instrument.unit
        given = Input(event.what.digits, unit, self._equipment(instrument))
        return Observation(step.key, given, evidence_of(capture, unit, taken.confirmed))

    def typed(self, step: Step, text: str) -> tuple[Observation, Decimal]:
        """What was typed for a step, and its size in g, mm or C. Refuses what cannot be."""
        assert step.measure
        given = parse(step.fields[0], text, assume_unit=True)
        inputs = {**self.test.inputs, step.key: given}
        for problem in registry.evaluate(
            self.method.id, inputs, self.test.limits, uncertainty=False
        ).problems:
            if problem.path == step.key:
                raise Refused(problem.message)
        unit = MEASURES[step.measure.instrument][1]
        return Observation(step.key, given), in_unit(given, unit)

    def keep(self, observation: Observation, reason: str = "") -> bool:
        """Commit a reading. If that fails for now it stays in `unsaved`, for `save` to try again."""
        self.unsaved, self._by = observation, (self.bench.operator, reason)
        if not self.save():
            log.warning("Not saved yet in %s: %s = %s", self.test.id, observation.path, observation.input)
        return self.unsaved is None

    def save(self) -> bool:
        """Raises `Refused`, which gives the value, if the test can never take it."""
        observation, (operator, reason) = self.unsaved, self._by
        assert observation
        records = self.bench.records
        try:
            try:
                self.test = records.record(self.test.id, [observation], operator, reason, seen=self.test)
            except ReasonNeeded:
                self.test = records.record(self.test.id, [observation], operator, _OVERTAKEN, seen=self.test)
        except Refused as error:
            self.unsaved = None
            raise Refused(f"{wording.shown(observation.input)} was not recorded. {error}") from None
        except BenchError as error:
            self.obstacle = str(error)
            return False
        self.unsaved, self.obstacle = None, ""
        return True

    def _equipment(self, instrument: Instrument) -> Equipment:
        try:
            on_record = self.bench.register.snapshot(instrument.kind, instrument.name, date.today())
        except BenchError:
            # Saving meets the same fault and says so. The reading must not be dropped here.
            on_record = None
        known = on_record or Equipment(instrument.kind, instrument.name)
        return replace(
            known,
            serial=instrument.identity.serial or instrument.settings.connection.serial_number or known.serial,
            readability=f"{instrument.step.normalize():f} {instrument.unit}" if instrument.step else "",
            capacity=instrument.settings.capacity or known.capacity,
        )
