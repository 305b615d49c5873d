"""A band held for a time: the tests for calipers and thermometers."""

from collections.abc import Mapping

from benchapp.capture.history import mean, slope
from benchapp.capture.rule import Rule


class Hold(Rule):
    """Within one step of a middle value for some seconds."""

    name = "hold 1"
    half_width = 1.0
    explain_seconds = 6.0

    def __init__(self, seconds: float) -> None:
        super().__init__(max(3 * seconds, self.explain_seconds))
        self._seconds = seconds

    def settings(self) -> Mapping[str, str]:
        return {"hold": f"{self._seconds:g} s", "band": f"±{self.half_width:.3g} d"}

    def _resting_at(self) -> float | None:
        start = self._history.covering(self._seconds, 3)
        held = self._history.values[start:]
        return mean(held) if start >= 0 and max(held) - min(held) <= 2 * self.half_width + 1e-6 else None


class Levelled(Hold):
    """A temperature within 0.1 C that has also stopped creeping."""

    name = "levelled 1"
    explain_seconds = 9.0
    #: C a second. A probe with a time constant of 20 s then has 0.08 C left to go.
    CREEP = 0.004

    def __init__(self, seconds: float, step: float) -> None:
        super().__init__(seconds)
        self._step = step
        self.half_width = max(0.5, 0.05 / step)
        self.least_drift = 0.01 / step

    def settings(self) -> Mapping[str, str]:
        return {**super().settings(), "creep": f"{self.CREEP:g} C/s"}

    def _resting_at(self) -> float | None:
        centre = super()._resting_at()
        if centre is None:
            return None
        # A coarse display stands still between its digits, so creep shows only over a longer time.
        seconds = min(max(self._seconds, self._step / self.CREEP), 3 * self._seconds)
        start = max(0, self._history.covering(seconds, 3))
        creep = slope(self._history.times[start:], self._history.values[start:]) * self._step
        return centre if abs(creep) <= self.CREEP else None
