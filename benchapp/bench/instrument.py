"""One connected instrument, and what has lately been heard from it."""

from collections import deque
from collections.abc import Callable
from decimal import Decimal

from benchapp.bench.settings import MEASURES, InstrumentSettings
from benchapp.capture.balances import Balance
from benchapp.capture.model import Previous, Sample
from benchapp.capture.readiness import LEAST_LOAD
from benchapp.capture.steps import StepTracker
from benchapp.methods.quantity import amount, convert
from drivers.events import Event, Status
from drivers.link import Link
from drivers.reading import Fault, Identity, Reading

RECENT_SAMPLES = 500
#: Faster polling than this only repeats a value, and would crowd the past out of `recent`.
_REPEAT_SECONDS = 0.04


class Instrument:
    """Its link has a thread of its own. Everything else here belongs to the thread that calls `hear`."""

    def __init__(self, settings: InstrumentSettings, post: Callable[["Instrument", Event], None]) -> None:
        self.settings = settings
        self.name = settings.name
        self.kind = settings.kind
        self.unit = MEASURES[self.kind][1]
        self.link = Link(settings.connection, lambda event: post(self, event))
        self.status = Status("connecting", f"Opening {settings.connection.port}.")
        self.identity = Identity()
        self.reading: Reading | None = None  # what it shows now, as far as is known
        self.fault: Fault | None = None
        self.sample: Sample | None = None  # `reading` in `unit`, with its event as the payload
        self.recent: deque[Sample] = deque(maxlen=RECENT_SAMPLES)
        self.previous: Previous | None = None
        #: Whether its zero is that of the empty basket under water.
        self.tared_in_water = False
        self._steps = StepTracker()
        self._readability = self._size(settings.readability)
        self._peak: Decimal | None = None  # the most it has shown since `previous`, until that was lifted

    @property
    def trouble(self) -> str:
        if self.status.state != "live":
            return self.status.message
        return self.fault.message if self.fault else self.status.warning or ""

    @property
    def is_out(self) -> bool:
        return self.status.state in ("silent", "disconnected")

    @property
    def step(self) -> Decimal | None:
        """The coarser of the readability that was set and the step on the wire."""
        return max(filter(None, (self._readability, self._steps.step)), default=None)

    @property
    def still_loaded(self) -> bool:
        """Whether the last load that was weighed has not been seen to come off."""
        return self._peak is not None

    def as_balance(self) -> Balance:
        return Balance(self.name, self._readability, self._size(self.settings.capacity), self._steps.step)

    def hear(self, event: Event) -> None:
        match event.what:
            case Reading() as reading:
                self._read(reading, event)
            case Fault() as fault:
                self.fault, self.reading, self.sample = fault, None, None
                self.recent.clear()
            case Identity() as identity:
                self.identity = identity
            case Status() as status:
                self.status = status
                if status.state != "live":
                    self.fault = self.reading = self.sample = None
                    self.tared_in_water = False

    def gave(self, sample: Sample, in_water: bool) -> None:
        """Note that this sample was taken, so that the next step does not take the same load again."""
        self.previous = Previous(sample.value, sample.seconds)
        self.tared_in_water &= in_water
        is_load = sample.value >= LEAST_LOAD * (self.step or 1)
        self._peak = sample.value if is_load and not sample.keyed else None

    def expect_again(self) -> None:
        """As if the last load had been taken long ago: it must come off, but its return is no surprise."""
        last = self.previous
        if last and last.seconds is not None:
            self.previous = Previous(last.value)
            while self.recent and self.recent[0].seconds <= last.seconds:
                self.recent.popleft()

    def _read(self, reading: Reading, event: Event) -> None:
        unit = reading.unit or self.unit
        self._steps.feed(reading.value, self._interval(Decimal(1), unit))
        sample = Sample(
            event.time, convert(reading.value, unit, self.unit), reading.stable, event.pressed, event
        )
        self.reading, self.fault, self.sample = reading, None, sample
        last = self.recent[-1] if self.recent else None
        if last is None or last.value != sample.value or sample.seconds - last.seconds >= _REPEAT_SECONDS:
            self.recent.append(sample)
        if self._peak is not None and self.previous is not None:
            # A basket may be hung on first, so the pan need not pass through zero: the fall is what shows.
            self._peak = max(self._peak, sample.value)
            if sample.keyed or self._peak - sample.value > self.previous.value * Decimal("0.8"):
                self._peak = None

    def _size(self, quantity: str) -> Decimal | None:
        if not quantity:
            return None
        unit = quantity.split()[-1]
        return self._interval(amount(quantity, unit), unit)

    def _interval(self, size: Decimal, unit: str) -> Decimal:
        """A difference in this instrument's unit. Temperature scales have different zeros."""
        if unit == self.unit:
            return size
        return convert(size, unit, self.unit) - convert(Decimal(0), unit, self.unit)
