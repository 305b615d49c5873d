"""A simulated caliper and a simulated thermometer."""

import math
from decimal import Decimal
from typing import Any

from drivers.simulated.behaviour import Display
from drivers.simulated.instrument import SimulatedInstrument, in_steps


class SimulatedCaliper(SimulatedInstrument):
    kind = "caliper"

    def __init__(
        self, protocol: str = "mitutoyo", *, unit: str = "mm", channel: int = 1, **options: Any
    ) -> None:
        super().__init__(protocol, unit, **options)
        self.channel = channel
        #: While set, the gauge fails to give its cable a value.
        self.faulty = False
        self._millimetres = 0.0

    def move(self, millimetres: float | Decimal) -> None:
        self._millimetres = float(millimetres)

    def display(self) -> Display:
        if self.unit == "in":
            value = in_steps(self._millimetres / 25.4, Decimal("0.0005"))
        else:
            value = in_steps(self._millimetres, Decimal("0.01"))
        return Display(value, self.unit, over=self.faulty, channel=self.channel)


class SimulatedThermometer(SimulatedInstrument):
    """`lag_seconds` is the probe's time constant."""

    kind = "thermometer"

    def __init__(
        self,
        protocol: str = "fluke-1502",
        *,
        celsius: float = 21.0,
        lag_seconds: float = 0.3,
        unit: str = "C",
        **options: Any,
    ) -> None:
        super().__init__(protocol, unit, **options)
        self.lag_seconds = lag_seconds
        #: While set, the probe is unplugged.
        self.faulty = False
        self._before = self._after = celsius
        self._since = self._clock()

    def set_temperature(self, celsius: float | Decimal) -> None:
        with self._lock:
            self._before, self._after, self._since = self._celsius(), float(celsius), self._clock()

    def _celsius(self) -> float:
        left = math.exp((self._since - self._clock()) / self.lag_seconds) if self.lag_seconds else 0.0
        return self._after + (self._before - self._after) * left

    def display(self) -> Display:
        with self._lock:
            celsius = self._celsius()
        value = {"C": celsius, "F": celsius * 1.8 + 32, "K": celsius + 273.15}[self.unit]
        return Display(in_steps(value, Decimal("0.001")), self.unit, over=self.faulty)
