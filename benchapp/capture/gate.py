"""The one place that decides whether a step's value may be taken. It has no clock and does no I/O."""

from collections import deque
from collections.abc import Iterable, Mapping
from decimal import Decimal

from benchapp.capture.instruments import profile
from benchapp.capture.model import STRICTNESS, Band, Capture, Previous, Sample, State, Status, written
from benchapp.capture.readiness import Objection
from benchapp.capture.rule import Verdict
from benchapp.methods.model import Measure

TRACE_SECONDS = 20.0
TRACE_SAMPLES = 500
FORGET_SECONDS = 60.0  # after such a silence, a zero or a keyed value is no longer trusted
PATIENCE_SECONDS = 3.0  # how long a steady value's status outlives the noise that briefly hides it


class Gate:
    """Watches one instrument for one step. Once it has captured, its status never changes."""

    def __init__(
        self, measure: Measure, step: Decimal, strictness: str = "normal", previous: Previous | None = None
    ) -> None:
        if strictness not in STRICTNESS:
            raise ValueError(f"Strictness is {' or '.join(STRICTNESS)}, not {strictness!r}.")
        self._measure = measure
        self._strictness = strictness
        self._previous = previous
        self._profile = profile(measure, step, strictness == "strict", previous)
        self._readiness = self._profile.readiness
        self._trace: deque[Sample] = deque(maxlen=TRACE_SAMPLES)
        self._last: Sample | None = None  # the newest sample, while it is fresh
        self._heard: float | None = None
        self._held: Sample | None = None  # the steady sample that the status objects to
        self._priming = False
        self._step = Decimal(0)
        self.set_step(step)
        self.status = self._silence()

    def set_step(self, step: Decimal) -> None:
        """Follow a change of the display step, as a dual-range balance makes. Cheap if there is none."""
        if not step > 0:
            raise ValueError(f"A display step must be above zero, not {step}.")
        if step == self._step:
            return
        self._step = step
        self._d = self._readiness.step = float(step)
        self._rule = self._profile.rule(self._d)
        for sample in self._trace:
            self._rule.add(sample.seconds, float(sample.value) / self._d)

    def prime(self, samples: Iterable[Sample]) -> Status:
        """Learn from the samples that came before the step began. None of them can be captured."""
        since = self._previous.seconds if self._previous else None
        self._priming = True
        for sample in samples:
            if not sample.keyed and (since is None or sample.seconds > since):
                self.feed(sample)
        self._priming = False
        return self.status

    def feed(self, sample: Sample) -> Status:
        if self.status.capture is None:
            self._follow(sample)
            self.status = self._keyed(sample) if sample.keyed else self._streamed(sample)
        return self.status

    def fault(self, message: str) -> Status:
        """An overload, a garbled frame or a lost link: steadiness has to be shown afresh."""
        if self.status.capture is None:
            self._restart()
            self.status = Status(State.NO_SIGNAL, message)
        return self.status

    def tick(self, now: float) -> Status:
        """Let time pass, so that a value that is no longer sent is no longer offered."""
        last = self._last
        if last is not None and now - last.seconds > (
            FORGET_SECONDS if last.keyed else self._profile.stale_seconds
        ):
            self.fault(self._silence().message)
        return self.status

    def confirm(self, now: float) -> Status:
        """The operator's yes. It captures only while the question stands and its value is still shown."""
        self.tick(now)
        if self.status.state is State.QUESTION and self._held is not None:
            self.status = self._capture(self._held, self.status.band, confirmed=self.status.message)
        return self.status

    def take_by_hand(self, now: float) -> Status:
        """Take the newest value although it has not settled. A stale or impossible one is still refused."""
        self.tick(now)
        sample = self._last
        if self.status.capture is None and sample is not None and not self._readiness.is_nothing(sample):
            impossible = self._impossible(sample)
            self.status = (
                Status(*impossible, self.status.band)
                if impossible
                else self._capture(sample, self.status.band, by_hand=True)
            )
        return self.status

    def _silence(self) -> Status:
        return Status(
            State.NO_SIGNAL,
            f"No signal from the {self._measure.instrument}. Check its cable, or press its print key.",
        )

    def _restart(self) -> None:
        self._rule = self._profile.rule(self._d)
        self._trace.clear()
        self._last = self._held = None

    def _follow(self, sample: Sample) -> None:
        silence = 0.0 if self._heard is None else sample.seconds - self._heard
        if not 0 <= silence <= self._profile.stale_seconds:
            self._restart()
        if silence > FORGET_SECONDS:
            self._readiness.forget()
        self._last, self._heard = sample, sample.seconds
        trace = self._trace
        # Fast polling repeats each value many times, which the record does not need.
        if not trace or sample.value != trace[-1].value or sample.seconds - trace[-1].seconds >= 0.045:
            trace.append(sample)

    def _keyed(self, sample: Sample) -> Status:
        self._held = None
        if sample.stable is False:
            return Status(State.SETTLING, "That value was sent before it settled. Wait, then send it again.")
        return self._decide(sample, None)

    def _streamed(self, sample: Sample) -> Status:
        value = float(sample.value)
        self._readiness.see(sample, value)
        self._rule.add(sample.seconds, value / self._d)
        if idle := self._readiness.idle():
            self._held = None
            return Status(*idle)
        verdict = self._rule.judge()
        band = Band(verdict.centre * self._d, self._rule.half_width * self._d)
        if verdict.steady and sample.stable is not False:
            return self._decide(sample, band)
        if self._still_holds(sample, verdict):
            return self.status
        self._held = None
        if verdict.trouble:
            return Status(State.DRIFTING, self._profile.troubles[verdict.trouble], band)
        if verdict.steady:
            return Status(State.SETTLING, "Waiting for the instrument's own stable mark.", band)
        return Status(State.SETTLING, self._profile.settling, band)

    def _still_holds(self, sample: Sample, verdict: Verdict) -> bool:
        held = self._held
        return (
            held is not None
            and sample.stable is not False
            and verdict.trouble is None
            and sample.seconds - held.seconds <= PATIENCE_SECONDS
            and abs(float(sample.value - held.value)) <= max(1.01, self._rule.half_width) * self._d
        )

    def _decide(self, sample: Sample, band: Band | None) -> Status:
        if self._priming:
            self._readiness.rested_early()
        objection = self._readiness.against(sample)
        if objection is None or objection.state is State.QUESTION:
            objection = self._impossible(sample) or self._question(sample, objection)
        if objection is not None:
            self._held = sample
            return Status(*objection, band)
        if self._priming:
            return Status(State.SETTLING, self._profile.settling, band)
        return self._capture(sample, band)

    def _impossible(self, sample: Sample) -> Objection | None:
        possible = self._measure.possible
        if possible is None or sample.value in possible:
            return None
        return Objection(State.CANNOT_BELONG, possible.otherwise)

    def _question(self, sample: Sample, doubt: Objection | None) -> Objection | None:
        """One yes answers every doubt, so the question must name them all."""
        likely = self._measure.likely
        shown = written(sample.value, self._profile.unit)
        if likely is not None and sample.value not in likely:
            rest = doubt.message if doubt else f"Confirm {shown} if it is right."
            return Objection(State.QUESTION, f"{likely.otherwise} {rest}")
        if doubt is None and self._measure.confirm and not sample.keyed:
            return Objection(State.QUESTION, f"Steady at {shown}. Confirm it when you are ready.")
        return doubt

    def _capture(
        self, sample: Sample, band: Band | None, by_hand: bool = False, confirmed: str = ""
    ) -> Status:
        rule: str
        own: Mapping[str, str]
        if by_hand or sample.keyed:
            rule, own = "by hand" if by_hand else "keyed", {}
        else:
            rule, own = self._rule.name, self._rule.settings()
        settings = {
            "strictness": self._strictness,
            "step": f"{self._step:f} {self._profile.unit}",
            "flag": {True: "stable", False: "unstable", None: "none"}[sample.stable],
            **own,
            **self._readiness.settings(),
            **({"confirmed": confirmed} if confirmed else {}),
        }
        lead_in = [
            s for s in self._trace if s is not sample and 0 <= sample.seconds - s.seconds <= TRACE_SECONDS
        ]
        capture = Capture(sample, (*lead_in, sample), rule, settings, by_hand, confirmed)
        shown = written(sample.value, self._profile.unit)
        return Status(
            State.CAPTURED, f"{'Taken by hand:' if by_hand else 'Captured'} {shown}.", band, capture
        )
