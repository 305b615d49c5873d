"""The wizard's gate run again and again, as `replay` and `read --stable` need it."""

from decimal import Decimal

from benchapp.capture.afterwards import Afterwards
from benchapp.capture.gate import Gate
from benchapp.capture.model import Previous, Sample, Status, written
from benchapp.methods.model import Measure


class Placings:
    """One capture for each placing. The same load may be put back at once, since no step lies between."""

    def __init__(self, measure: Measure, step: Decimal, strictness: str = "normal") -> None:
        self._measure = measure
        self._step = step
        self._strictness = strictness
        self._gate = Gate(measure, step, strictness)
        self._afterwards: Afterwards | None = None
        #: A warning, if the sample just fed shows that the last load moved on after it was taken.
        self.moved = ""

    def set_step(self, step: Decimal) -> None:
        self._step = step
        self._gate.set_step(step)

    def feed(self, sample: Sample) -> Status:
        self.moved = ""
        if (look := self._afterwards) and look.feed(sample):
            taken, later = (written(each.value, "g") for each in (look.taken, sample))
            self.moved = f"{taken} was taken, and the balance then moved on to {later}. Weigh it again."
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
            self._afterwards = Afterwards(status.capture, self._step, self._measure)
        return status

    def fault(self, message: str) -> Status:
        self._afterwards = None
        return self._gate.fault(message)
