"""A simulated balance: settling, noise, a swing under water, and a stability flag of its own."""

import math
import random
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from drivers.simulated.behaviour import Display
from drivers.simulated.instrument import SimulatedInstrument, in_steps

#: The flag is set when the load has stayed within a digit for this long, as on a real balance.
_FLAG_SECONDS = 0.3
_SWING_SECONDS = 0.9


@dataclass(frozen=True)
class _Movement:
    """The way from one load to the next, dying away to a fifth of a digit in `seconds`."""

    start: float = -math.inf
    before: float = 0.0
    after: float = 0.0
    seconds: float = 1.0
    swing: float = 0.0
    leak: float = 0.0

    def grams(self, now: float, digit: float) -> float:
        if self.start == -math.inf:
            return self.after
        age = max(now - self.start, 0.0)

        def dying(size: float, seconds: float) -> float:
            if abs(size) < digit / 5 or seconds <= 0:
                return 0.0
            return size * math.exp(-age / seconds * math.log(abs(size) / (digit / 5)))

        rise = dying(self.before - self.after, self.seconds / 2 if self.swing else self.seconds)
        swing = dying(self.swing, self.seconds) * math.sin(2 * math.pi * age / _SWING_SECONDS)
        return self.after + rise + swing + self.leak * age


class SimulatedBalance(SimulatedInstrument):
    """Masses are in grams. `noise` is a standard deviation in digits; `basket` hangs on it all the time."""

    kind = "balance"

    def __init__(
        self,
        protocol: str = "mt-sics",
        *,
        readability: Decimal | str = "0.01",
        capacity: Decimal | str = "4200",
        seed: int = 0,
        noise: float = 0.15,
        settle_seconds: float = 1.0,
        water_settle_seconds: float = 3.5,
        basket: float = 0.0,
        **options: Any,
    ) -> None:
        super().__init__(protocol, "g", **options)
        self.readability = Decimal(readability)
        self.capacity = Decimal(capacity)
        self.noise = noise
        self.settle_seconds = settle_seconds
        self.water_settle_seconds = water_settle_seconds
        self._random = random.Random(seed)
        self._basket = basket
        self._tare = 0.0
        self._movement = _Movement()

    @property
    def load(self) -> float:
        """What lies on it, without the basket."""
        return self._movement.after

    def put(self, grams: float | Decimal, *, in_water: bool = False, leak: float = 0.0) -> None:
        """Replace the load. Under water give the apparent mass; `leak` is its gain in grams a second."""
        digit = float(self.readability)
        with self._lock:
            now = self._clock()
            self._movement = _Movement(
                now,
                self._movement.grams(now, digit),
                float(grams),
                self.water_settle_seconds if in_water else self.settle_seconds,
                max(0.01 * abs(float(grams)), 30 * digit) if in_water else 0.0,
                leak,
            )

    def take_off(self) -> None:
        self.put(0)

    def hang_basket(self, grams: float) -> None:
        with self._lock:
            self._basket = grams

    def tare(self) -> None:
        """Press the tare key. A real balance waits to settle first, so the settled load is what is taken."""
        with self._lock:
            moving = self._movement
            leaked = moving.leak * (self._clock() - moving.start) if moving.leak else 0.0
            self._tare = self._basket + moving.after + leaked

    def display(self) -> Display:
        digit = float(self.readability)
        with self._lock:
            now = self._clock()
            recent = [self._movement.grams(now - _FLAG_SECONDS * n / 4, digit) for n in range(5)]
            just_moved = now - self._movement.start < _FLAG_SECONDS and abs(self.load - recent[0]) > digit
            gross = recent[0] + self._basket
            net = gross - self._tare + self._random.gauss(0, self.noise) * digit
        return Display(
            in_steps(net, self.readability),
            self.unit,
            stable=max(recent) - min(recent) <= digit and not just_moved,
            over=gross > float(self.capacity) + 9 * digit,
        )

    def _do(self, change: str) -> None:
        if change in ("tare", "zero"):
            self.tare()
