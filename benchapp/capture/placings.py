"""The wizard's gate run again and again, as `replay` and `read --stable` need it."""

from decimal import Decimal

from benchapp.capture.gate import Gate
from benchapp.capture.model import Previous, Sample, Status
from benchapp.methods.model import Measure


class Placings:
    """One capture for each placing. The same load may be put back at once, since no step lies between."""

    def __init__(self, measure: Measure, step: Decimal, strictness: str = "normal") -> None:
        self._measure = measure
        self._step = step
        self._strictness = strictness
        self._gate = Gate(measure, step, strictness)

    def set_step(self, step: Decimal) -> None:
        self._step = step
        self._gate.set_step(step)

    def feed(self, sample: Sample) -> Status:
        return self._rearmed(self._gate.feed(sample))

    def confirm(self, now: float) -> Status:
        """Answer the standing question with yes."""
        return self._rearmed(self._gate.confirm(now))

    def _rearmed(self, status: Status) -> Status:
        if status.capture is not None:
            sample = status.capture.sample
            # A second press of the print key asks for a second reading, whatever it shows.
            previous = None if sample.keyed else Previous(sample.value)
            self._gate = Gate(self._measure, self._step, self._strictness, previous)
        return status

    def fault(self, message: str) -> Status:
        return self._gate.fault(message)
