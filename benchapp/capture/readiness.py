"""Whether a steady value is a new measurement: was the pan empty and at zero, were the jaws moved?"""

from decimal import Decimal
from typing import NamedTuple

from benchapp.capture.model import Previous, Sample, State, written

# In display steps.
LEAST_LOAD = 20  # less is a crumb or a drifted zero (OIML R 76 puts a class III minimum here)
AT_ZERO = 1.5
LIFTED = 10  # a quick change of loads dips this near to zero without resting there
SAME = 2.01

PUT_BACK_SECONDS = 30.0
DOUBLE_PRESS_SECONDS = 2.0


class Objection(NamedTuple):
    state: State
    message: str


class Readiness:
    """For an instrument that may be read at any time, as a thermometer may."""

    def __init__(self, step: Decimal, previous: Previous | None) -> None:
        self.step = float(step)
        self._previous = previous

    def see(self, sample: Sample, value: float) -> None:
        """Note a streamed sample; `value` is its value as a float."""

    def forget(self) -> None:
        """Nothing was heard for so long that anything may have happened."""

    def rested_early(self) -> None:
        """The value was steady before the step began."""

    def idle(self) -> Objection | None:
        """Why there is nothing to judge just now."""
        return None

    def against(self, sample: Sample) -> Objection | None:
        """What speaks against taking this steady or keyed sample."""
        return None

    def is_nothing(self, sample: Sample) -> bool:
        """Whether the sample shows an instrument with nothing on it, which not even a person may take."""
        return False

    def settings(self) -> dict[str, str]:
        return {}

    def _repeats(self, sample: Sample, steps: float = SAME, seconds: float | None = None) -> bool:
        previous = self._previous
        if previous is None or abs(float(sample.value - previous.value)) > steps * self.step:
            return False
        return seconds is None or (
            previous.seconds is not None and sample.seconds - previous.seconds <= seconds
        )


class Pan(Readiness):
    """Follows a balance's pan, so that a load counts only if it went on an empty pan at zero."""

    def __init__(self, step: Decimal, previous: Previous | None, in_water: bool, strict: bool) -> None:
        super().__init__(step, previous)
        self._in_water = in_water
        self._strict = strict
        self._zero = ""  # how the pan was found empty; nothing if it has not been
        self._residue: Decimal | None = None  # what the pan rested at, where that should have been zero
        self._first_rest: Decimal | None = None  # the first steady load since the pan was empty
        self._zero_before_residue = False
        self._early = False
        self._carried = abs(float(previous.value)) if previous else 0.0
        self._value = 0.0
        self._rest = _Rest()

    def see(self, sample: Sample, value: float) -> None:
        self._value = value
        steps = value / self.step
        if abs(steps) >= LEAST_LOAD:
            self._carried = max(self._carried, abs(value))
            self._rest.leave()
            return
        rested, level = self._rest.add(sample.seconds, steps)
        trusting = self._residue is None and not self._strict
        if abs(level) < AT_ZERO and (trusting or rested >= 0.3):
            self._emptied("seen")
        elif rested >= (2.0 if self._in_water else 0.6):  # a swing lingers where it turns
            self._rests_off_zero(sample.value)
        elif trusting and self._is_lifted(abs(value)):
            self._emptied(self._zero or "passed")

    def _is_lifted(self, size: float) -> bool:
        return size <= min(LIFTED * self.step, self._carried / 20)

    def _emptied(self, how: str) -> None:
        self._zero, self._residue, self._first_rest, self._early = how, None, None, False

    def _rests_off_zero(self, value: Decimal) -> None:
        if self._residue is None:
            self._zero_before_residue = self._zero == "seen"
        self._zero, self._residue = "", value

    def forget(self) -> None:
        self._zero = ""

    def rested_early(self) -> None:
        self._early = True

    def idle(self) -> Objection | None:
        if abs(self._value) >= LEAST_LOAD * self.step:
            if not self._zero and self._previous and self._residue is None:
                away = abs(self._value - float(self._previous.value))
                return self._take_off() if away < LEAST_LOAD * self.step else None
            return None
        if self._residue is None:
            return self._waiting() if self._zero else self._take_off()
        if self._in_water and self._zero_before_residue:
            return None  # it may be a specimen that all but floats
        return self._not_at_zero(self._residue)

    def against(self, sample: Sample) -> Objection | None:
        shown = written(sample.value, "g")
        if self.is_nothing(sample):
            return self._waiting()
        if sample.value < 0 and not self._in_water:
            if not sample.keyed:  # without a stream, nothing would ever show that it was put right
                self._rests_off_zero(sample.value)
            return self._not_at_zero(sample.value)
        if abs(float(sample.value)) < LEAST_LOAD * self.step:
            return _ask(f"{shown} is close to nothing. Confirm it if that is the load, or zero the balance.")
        if self._residue is not None:
            return Objection(
                State.NOT_AT_ZERO,
                f"The balance showed {written(self._residue, 'g')} before this load went on. "
                "Take the load off, zero the balance and put it back.",
            )
        doubt = self._doubt_keyed(sample) if sample.keyed else self._doubt_streamed(sample)
        return _ask(f"{shown} {doubt}") if doubt else None

    def _doubt_keyed(self, sample: Sample) -> str:
        if self._repeats(sample, seconds=PUT_BACK_SECONDS if self._zero else None):
            return "is the same as the last weighing. Confirm it if this is the right load."
        return ""

    def _doubt_streamed(self, sample: Sample) -> str:
        if self._first_rest is None:
            self._first_rest = sample.value
        if self._in_water and not self._zero:
            return "was not weighed from zero. Tare if the basket is empty; confirm if this is the specimen."
        if not self._zero:
            return "was not weighed from an empty pan. Lift it and put it back, or confirm it."
        if self._early:
            return "was on the balance before this step began. Confirm it if this is the right load."
        if float(abs(sample.value) - abs(self._first_rest)) > SAME * self.step:
            return (
                f"went on top of {written(self._first_rest, 'g')}. "
                "Confirm it if all of it belongs to this weighing."
            )
        if self._repeats(sample, seconds=PUT_BACK_SECONDS):
            return "is the same as the last weighing. Confirm it if this is the right load."
        return ""

    def is_nothing(self, sample: Sample) -> bool:
        # A specimen may weigh nothing under water, so there the operator's word stands.
        return not self._in_water and abs(float(sample.value)) < AT_ZERO * self.step

    def settings(self) -> dict[str, str]:
        return {"zero": self._zero or "not seen"}

    def _waiting(self) -> Objection:
        if self._in_water:
            return Objection(State.WAITING, "At zero. Lower the specimen into the basket.")
        return Objection(State.WAITING, "At zero. Put the load on the pan.")

    def _take_off(self) -> Objection:
        if self._in_water:
            return Objection(State.EMPTY_PAN, "Tare the balance with the empty basket under water.")
        return Objection(State.EMPTY_PAN, "Take everything off the pan and let it return to zero.")

    def _not_at_zero(self, value: Decimal) -> Objection:
        cure = "Tare it with the empty basket under water" if self._in_water else "Clean the pan and zero it"
        return Objection(
            State.NOT_AT_ZERO, f"The balance rests at {written(value, 'g')}, not at zero. {cure}."
        )


class _Rest:
    """How long a reading has stayed within one step, and at what level."""

    def __init__(self) -> None:
        self._since = self._anchor = self._level = 0.0
        self._count = 0

    def leave(self) -> None:
        self._count = 0

    def add(self, seconds: float, steps: float) -> tuple[float, float]:
        if not self._count or abs(steps - self._anchor) > 1.01:
            self._since, self._anchor, self._count = seconds, steps, 0
        self._count += 1
        self._level += (steps - self._level) / min(self._count, 8)
        return seconds - self._since, self._level


class Jaws(Readiness):
    """Follows a caliper, so that one left lying is not read twice."""

    MOVED_MM = 0.2
    CLOSED_MM = 0.5

    def __init__(self, step: Decimal, previous: Previous | None) -> None:
        super().__init__(step, previous)
        self._lowest = self._highest = float(previous.value) if previous else None
        self._opened = self._closed = self._early = False
        self._value = 0.0

    def see(self, sample: Sample, value: float) -> None:
        if self._early and abs(value - self._value) > self.MOVED_MM:
            self._early = False
        if not self._early:
            self._value = value
        self._lowest = value if self._lowest is None else min(self._lowest, value)
        self._highest = value if self._highest is None else max(self._highest, value)
        self._opened |= value - self._lowest > self.MOVED_MM
        self._closed |= self._highest - value > self.MOVED_MM

    def rested_early(self) -> None:
        self._early = True

    def idle(self) -> Objection | None:
        unmoved = self._previous is not None and not (self._opened or self._closed)
        return self._waiting() if unmoved or abs(self._value) < self.CLOSED_MM else None

    def against(self, sample: Sample) -> Objection | None:
        shown = written(sample.value, "mm")
        if self.is_nothing(sample):
            return self._waiting()
        if sample.keyed:
            twice = self._repeats(sample, seconds=DOUBLE_PRESS_SECONDS)
            return _ask(f"{shown} came twice. Confirm it if it is a new measurement.") if twice else None
        if self._early or not (self._opened or self._closed):
            return _ask(f"The caliper already showed {shown}. Measure afresh, or confirm it.")
        if self._previous is not None and not self._closed:
            # Jaws opened to free the specimen are often held still for a moment.
            return _ask(f"The jaws have only opened, to {shown}. Close them on the specimen, or confirm it.")
        return None

    def is_nothing(self, sample: Sample) -> bool:
        return abs(float(sample.value)) < self.CLOSED_MM

    def _waiting(self) -> Objection:
        return Objection(State.WAITING, "Set the caliper to the next place and hold it still.")


def _ask(question: str) -> Objection:
    return Objection(State.QUESTION, question)
