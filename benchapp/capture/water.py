"""Stability of a specimen hanging in water: the swing has died down, and its centre is not moving.

Values are in display steps (d). Run tests/benchmarks/capture.py after changing a limit.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from benchapp.capture.history import mean
from benchapp.capture.rule import Rule

_PERIOD = 2.0  # seconds, of the slowest swing
_SHIFT = _PERIOD / 4  # what is left of a swing cannot cancel a leak in two windows this far apart
_LEAK = 0.55  # d a second; the drift must be surely less than this
_STILL = 0.7  # d, root mean square; a short window is not deaf to a larger swing
_SHORT = 6.0  # seconds


class _Line(NamedTuple):
    level: float
    drift: float  # d a second
    doubt: float  # of the drift: over five standard deviations of half a step of noise


class InWater(Rule):
    name = "swing 1"
    half_width = 2.5
    explain_seconds = 6.0

    def __init__(self, strict: bool) -> None:
        self._windows = (12.0, 9.0) if strict else (9.0, 6.5, 5.0, 4.0)
        super().__init__(self._windows[0] + 1)
        self._hold = 2 * _PERIOD if strict else _PERIOD
        self._most_swing = 0.8 if strict else 1.15  # root mean square
        self._most_drift = 0.05 if strict else 0.12
        self._window = 0.0

    def settings(self) -> Mapping[str, str]:
        return {
            "hold": f"{self._hold:g} s",
            "band": f"±{self.half_width:g} d",
            "swing limit": f"{self._most_swing:g} d rms",
            "drift limit": f"{self._most_drift:g} d/s",
            "drift window": f"{self._window:g} s",
            "tolerance": "1 d",
        }

    def _resting_at(self) -> float | None:
        history = self._history
        values = history.values
        start, earlier = history.covering(self._hold, 5), history.covering(self._hold + 1.5, 10)
        if earlier < 0:
            return None
        held = values[start:]
        level = mean(held)
        if max(held) - level > self.half_width or level - min(held) > self.half_width:
            return None
        swing = math.dist(held, [level] * len(held)) / math.sqrt(len(held))
        if swing > self._most_swing:
            return None
        # Plain means turn a leak away cheaply, before any line is fitted.
        if abs(level - mean(values[earlier:start] or held)) > 0.8:
            return None
        centre = self._line(history.times[-1] - history.times[earlier], 0).level
        doubt = 1.8 / math.sqrt(len(values) - earlier)
        if abs(centre - level) > 0.4 or abs(values[-1] - centre) + doubt > 1:
            return None
        return centre if self._is_level(swing) else None

    def _is_level(self, swing: float) -> bool:
        """Whether some window rules out a leak, and no longer one shows a steady drift."""
        for seconds in self._windows:
            if self._history.covering(seconds + _SHIFT, 10) < 0 or (seconds < _SHORT and swing > _STILL):
                continue
            now, before = self._line(seconds, 0), self._line(seconds, _SHIFT)
            drift = max(abs(now.drift), abs(before.drift))
            if drift <= self._most_drift:
                self._window = seconds
                return drift + now.doubt <= _LEAK
            # The end of the approach, and the swing, change from one window to the next. A leak does not.
            if abs(now.drift - before.drift) <= 0.15 * drift and drift < 4 * _LEAK:
                return False
        return False

    def _line(self, seconds: float, shift: float) -> _Line:
        """A least-squares line whose weights fade to nothing at both ends, which makes it deaf to a swing."""
        history = self._history
        start, end = history.index(seconds + shift), history.index(shift)
        half = seconds / 2
        middle, base = history.times[-1] - shift - half, history.values[-1]
        sum_w = sum_wu = sum_wuu = sum_wx = sum_wux = 0.0
        for when, value in zip(history.times[start:end], history.values[start:end], strict=True):
            u = (when - middle) / half
            w = (1 - u * u) ** 2
            sum_w += w
            sum_wu += w * u
            sum_wuu += w * u * u
            sum_wx += w * (value - base)
            sum_wux += w * u * (value - base)
        spread = sum_wuu - sum_wu**2 / sum_w if sum_w else 0.0
        if spread < 1e-9:
            return _Line(math.inf, math.inf, math.inf)
        drift = (sum_wux - sum_wu * sum_wx / sum_w) / spread / half
        return _Line(base + sum_wx / sum_w, drift, 1.6 / math.sqrt(spread) / half)
