"""One step at the instruments: picks the one to use, sees to the tare, and watches until a value is taken."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from benchapp.bench.instrument import Instrument
from benchapp.bench.lineup import Lineup
from benchapp.capture.gate import Gate
from benchapp.capture.model import Band, Capture, Previous, State, Status
from benchapp.methods.model import Measure
from drivers.events import Event, Outcome
from drivers.reading import Fault, Reading

Action = Literal["confirm", "tare", "zero"]
Mood = Literal["calm", "attention", "trouble"]

_MOODS: dict[State, Mood] = {
    State.NO_SIGNAL: "trouble",
    State.CANNOT_BELONG: "trouble",
    State.NOT_AT_ZERO: "attention",
    State.DRIFTING: "attention",
    State.QUESTION: "attention",
}


@dataclass(frozen=True)
class Prompt:
    """What the operator is told now, and what their yes would do."""

    words: str
    message: str
    mood: Mood = "calm"
    action: Action | None = None
    band: Band | None = None


@dataclass(frozen=True)
class Taken:
    instrument: Instrument
    capture: Capture
    confirmed: str = ""  # a doubt of the station's that the operator answered


class Station:
    """It has no clock and no Qt. Tell it each event and the time; `taken` is set once it has a value."""

    def __init__(
        self,
        measure: Measure,
        lineup: Lineup,
        strictness: str,
        doubt: Callable[[Decimal], str] = lambda _: "",
    ) -> None:
        """`doubt` may give a further reason to question a value, as a batch does."""
        self.measure = measure
        self.lineup = lineup
        self.instrument: Instrument | None = None
        self.taken: Taken | None = None
        self._strictness = strictness
        self._doubt = doubt
        self._gate: Gate | None = None
        self._load: Decimal | None = None  # what a first try showed the load to be
        self._insisted = False
        self._heard = False
        self._taring = False
        self._doubted: Taken | None = None
        self._remark = ""
        self._pick()

    @property
    def notes(self) -> list[str]:
        """What must be known about the instruments before the reading is taken."""
        if self.instrument is None:
            return [
                *self.lineup.barred,
                *(self.lineup.objection(each, self._load) for each in self.lineup.offered),
            ]
        unfit = self.lineup.objection(self.instrument, self._load) or self.lineup.proviso(self.instrument)
        return [note for note in (self._remark, unfit, self.instrument.status.warning) if note]

    @property
    def prompt(self) -> Prompt:
        instrument, kind = self.instrument, self.measure.instrument
        if instrument is None:
            if self.lineup.offered or self.lineup.barred:
                return Prompt(f"no fit {kind}", f"Use a {kind} that is fit, and type its reading.", "trouble")
            return Prompt("type the reading", f"No {self.measure.only or kind} is connected to this bench.")
        if self._doubted:
            return Prompt(State.QUESTION, self._doubted.confirmed, "attention", "confirm")
        if instrument.status.state != "live" or instrument.fault:
            return _out_of_order(instrument, self._needs_tare)
        if self._needs_tare:
            return self._tare_prompt(instrument)
        if self._gate is None:
            return Prompt("waiting", instrument.status.message)
        return self._gate_prompt(instrument, self._gate.status)

    def use(self, instrument: Instrument) -> None:
        """The operator's own choice stands even if it is unfit. The method's check then fails."""
        self._insisted, self._remark = True, ""
        self._watch(instrument)

    def hear(self, instrument: Instrument, event: Event) -> None:
        if instrument is not self.instrument or self.taken:
            return
        match event.what:
            case Reading() if instrument.sample:
                self._heard = True
                self._read(instrument)
            case Outcome(action="tare" | "zero") as outcome:
                self._taring = False
                self._remark = "" if outcome.done else outcome.message
                if outcome.done:
                    self._tared(instrument)
            case Fault(name="overload") if self._move_up(instrument):
                pass
            case _ if instrument.sample is None:
                self._taring &= instrument.status.state == "live"
                if self._doubted:
                    self._doubted = self._gate = None
                elif self._gate:
                    self._gate.fault(instrument.trouble)

    def tick(self, now: float) -> None:
        if self.taken is None:
            self._pick()
            if self._gate:
                self._gate.tick(now)

    def act(self, now: float) -> None:
        """The operator's yes to the prompt."""
        action = self.prompt.action
        if action == "confirm" and self._doubted:
            self.taken = self._doubted
        elif action == "confirm" and self._gate:
            self._consider(self._gate.confirm(now))
        elif action in ("tare", "zero"):
            self.zero()

    def zero(self) -> None:
        """Zero the balance or, under water, tare it. One that takes no commands has been tared by hand."""
        instrument = self.instrument
        if instrument is None or self._taring:
            return
        # Not its zero command, which works only near the calibrated zero: the basket may be hanging from it.
        if instrument.still_loaded:
            self._remark = "Take the last load off before you zero the balance."
        elif instrument.link.can("tare"):
            self._taring = True
            instrument.link.request("tare")
        else:
            self._tared(instrument)

    def take_by_hand(self, now: float) -> bool:
        if self._gate is None or self._needs_tare or self._doubted:
            return False
        status = self._gate.take_by_hand(now)
        self._consider(status)
        return status.capture is not None

    def typed_instead(self) -> None:
        """The load that was typed may still be lying there, and must not serve the next step."""
        if self.instrument and self.instrument.sample and self.instrument.kind == "balance":
            self.instrument.gave(self.instrument.sample, self.measure.in_water)

    @property
    def _needs_tare(self) -> bool:
        return self.measure.in_water and self.instrument is not None and not self.instrument.tared_in_water

    def _tare_prompt(self, instrument: Instrument) -> Prompt:
        if self._taring:
            return Prompt("taring", "Leave the basket hanging still.")
        if instrument.still_loaded:
            return Prompt(State.EMPTY_PAN, "Take the last load off. Only the empty basket is tared.")
        then = "then tare" if instrument.link.can("tare") else "press Tare on the balance, then say so here"
        return Prompt(
            "tare the basket", f"Hang the empty basket fully under water, {then}.", "attention", "tare"
        )

    def _gate_prompt(self, instrument: Instrument, status: Status) -> Prompt:
        if status.state is State.NO_SIGNAL and instrument.settings.connection.mode == "listen":
            return Prompt("waiting", f"Press the print or data key of {instrument.name}.")
        action: Action | None = "confirm" if status.state is State.QUESTION else None
        if status.state is State.NOT_AT_ZERO and instrument.link.can("tare") and not self._taring:
            action = "zero"
        words: str = status.state
        if status.state is State.WAITING and instrument.kind != "balance":
            words = "waiting"
        elif status.state is State.QUESTION and self.measure.confirm:
            words = "confirm it"
        message = status.message.removeprefix("Settling. ")
        return Prompt(words, message, _MOODS.get(status.state, "calm"), action, status.band)

    def _pick(self) -> None:
        current = self.instrument
        if self._insisted or self._doubted:
            return
        fit = self.lineup.fit(self._load)
        best = fit[0] if fit else None
        # One that drops out in mid-step is waited for. One that was never there is passed over.
        stays = current in fit and current and (self._heard or not current.is_out or (best and best.is_out))
        if not stays and best is not current:
            self._watch(best)

    def _watch(self, instrument: Instrument | None) -> None:
        self.instrument, self._gate, self._doubted = instrument, None, None
        self._heard = self._taring = False
        if instrument and instrument.step:
            self._gate = self._new_gate(instrument, instrument.step)
            # A probe lying on the bench is steady too, so its past proves nothing: it gets time to be moved.
            if instrument.kind != "thermometer":
                self._gate.prime(instrument.recent)

    def _new_gate(self, instrument: Instrument, step: Decimal) -> Gate:
        previous = None if instrument.kind == "thermometer" else instrument.previous
        return Gate(self.measure, step, self._strictness, previous)

    def _tared(self, instrument: Instrument) -> None:
        instrument.tared_in_water = self.measure.in_water
        instrument.recent.clear()
        self._watch(instrument)

    def _read(self, instrument: Instrument) -> None:
        step, sample = instrument.step, instrument.sample
        if step is None or sample is None or self._needs_tare:
            return
        if self._doubted:
            # The question was about that load. Once it is lifted or changed, the step begins again.
            if sample.keyed or abs(sample.value - self._doubted.capture.sample.value) > 5 * step:
                self._doubted = None
                self._gate = self._new_gate(instrument, step)
            else:
                return
        self._gate = self._gate or self._new_gate(instrument, step)
        self._gate.set_step(step)
        self._consider(self._gate.feed(sample))

    def _consider(self, status: Status) -> None:
        instrument, capture = self.instrument, status.capture
        if instrument is None or capture is None:
            return
        value, event = capture.sample.value, capture.sample.payload
        assert isinstance(event, Event) and isinstance(event.what, Reading)
        unfit = "" if self._insisted else self.lineup.objection(instrument, value)
        if unfit and (others := self.lineup.fit(value)):
            instrument.previous = Previous(value, capture.sample.seconds)
            self._load, self._remark = value, f"{unfit} Weigh it on {others[0].name}."
            self._watch(others[0])
            return
        doubts = (
            unfit and f"{unfit} Confirm to use it all the same: the check will fail.",
            ""
            if event.what.unit
            else f"{instrument.name} sent no unit. Confirm if it shows {instrument.unit}.",
            event.doubt,
            instrument.status.warning,
            self._doubt(value),
        )
        taken = Taken(instrument, capture, " ".join(filter(None, doubts)))
        if taken.confirmed:
            self._doubted = taken
        else:
            self.taken = taken

    def _move_up(self, instrument: Instrument) -> bool:
        """After an overload, turn to a balance that carries more, if there is one."""
        capacity = instrument.as_balance().capacity
        if self._insisted or capacity is None or self.measure.balance is None or self.measure.in_water:
            return False
        if not (larger := self.lineup.fit(capacity + 1)):
            return False
        self._load = capacity + 1
        self._remark = f"That is too heavy for {instrument.name}. Weigh it on {larger[0].name}."
        self._watch(larger[0])
        return True


def _out_of_order(instrument: Instrument, needs_tare: bool) -> Prompt:
    if instrument.status.state == "connecting":
        by_hand = needs_tare and instrument.settings.connection.mode == "listen"
        if by_hand:
            return Prompt(
                "tare the basket", "Tare the empty basket under water, then say so.", "attention", "tare"
            )
        return Prompt("waiting", instrument.trouble)
    if instrument.fault:
        named = instrument.fault.name in ("overload", "underload")
        return Prompt(instrument.fault.name if named else "no reading", instrument.trouble, "trouble")
    words = "disconnected" if instrument.status.state == "disconnected" else State.NO_SIGNAL
    return Prompt(words, f"{instrument.name}: {instrument.trouble}", "trouble")
