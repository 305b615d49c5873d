"""Stability of a load on the pan, judged from how it approached. Values are in display steps (d).

The newest value is taken when its distance from the estimated final value, plus the doubt about that
estimate, is at most 1 d. The estimate only chooses among displayed values, and is never stored.
The weights in the doubts were tuned with tests/benchmarks/capture.py; run it after changing one.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

from benchapp.capture import approach
from benchapp.capture.history import mean, slope
from benchapp.capture.rule import Rule

_FITTED_HOLD = 0.35  # seconds
_FITTED_AFTER_PUSH = 1.55  # a light press that begins in the steep first half second hides in the curve
_UNSEEN_HOLD = 2.0  # when a fault or a gap hid the approach
_LONGEST_HOLD = 6.0


class _Estimate(NamedTuple):
    final: float
    doubt: float
    held: float  # seconds
    how: str


class InAir(Rule):
    name = "approach 1"
    half_width = 1.5
    explain_seconds = 4.5

    def __init__(self, strict: bool) -> None:
        super().__init__(2 * _LONGEST_HOLD)
        self._strict = strict
        self._hold = 3.0 if strict else 0.55
        # A hand may press for a second, and looks like a load for as long.
        self._after_push = 3.0 if strict else 1.1
        self._pushed = -math.inf
        self._passed = _Estimate(0, 0, 0, "")

    def settings(self) -> Mapping[str, str]:
        fitted = self._passed.how == "exponential"
        return {
            "approach": self._passed.how,
            "hold": f"{self._passed.held:.2f} s",
            "band": f"±{self.half_width:g} d",
            "after a push": f"{_FITTED_AFTER_PUSH if fitted else self._after_push:g} s",
            "tolerance": "1 d",
        }

    def _note_update(self) -> None:
        if approach.is_push(self._history):
            self._pushed = self._history.times[-1]

    def _resting_at(self) -> float | None:
        history = self._history
        start = history.covering(_FITTED_HOLD, 3)
        if start < 0 or history.times[-1] - self._pushed < self._after_push:
            return None
        held = history.values[start:]
        if max(held) - min(held) > 2.01:
            return None
        level = mean(held)
        estimate = (None if self._strict else self._fitted(level)) or self._held(level)
        if estimate is None or abs(held[-1] - estimate.final) + estimate.doubt > 1:
            return None
        self._passed = estimate
        return estimate.final

    def _fitted(self, level: float) -> _Estimate | None:
        """After a clean exponential, every update of its tail is evidence of the final value."""
        # A curve that fits only its last part may hide the end of a ring or a press, so it is trusted less.
        for distance, distrust in ((100, 0.1), (25, 0.3)):
            if fit := approach.exponential(self._history, level, distance):
                noise = 1 / math.sqrt(fit.updates)
                clear = self._history.times[-1] - self._pushed >= _FITTED_AFTER_PUSH
                arrived = clear and fit.left <= 0.6 and fit.trend <= 0.3 + 2.5 * noise
                doubt = 1.4 * max(1.0, fit.scatter / 0.42) * noise + 0.1 * fit.trend + distrust
                return _Estimate(fit.final, doubt if arrived else math.inf, _FITTED_HOLD, "exponential")
        return None

    def _held(self, level: float) -> _Estimate | None:
        """Any other approach must hold the band, and the longer the more slowly it came in."""
        history = self._history
        outside = approach.last_beyond(history, level, 4)
        near_for = history.times[-1] - history.times[outside + 1]
        least = max(self._hold, near_for / 2, _UNSEEN_HOLD if outside < 0 else 0)
        start = history.covering(min(least, _LONGEST_HOLD), 4)
        if start < 0:
            return None
        times, values = history.times[start:], history.values[start:]
        centre, seconds, noise = mean(values), times[-1] - times[0], 1 / math.sqrt(len(values))
        # In a long hold, noise alone puts a value outside the band now and then.
        if sum(abs(value - centre) > self.half_width for value in values) > len(values) // 30:
            return None
        trend = abs(slope(times, values)) * seconds
        if trend > 0.3 + 2 * noise:
            return None
        rings = approach.rings(history, centre, max(outside, 0))
        left = approach.unsettled(history, centre, start) * (0.35 if rings else 1.4)
        return _Estimate(centre, 1.1 * noise + 0.1 * trend + left, seconds, "ringing" if rings else "other")
