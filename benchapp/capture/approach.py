"""What the way a load came in says about how far it has still to go. Values are in display steps (d)."""

import math
from itertools import pairwise
from typing import NamedTuple

from benchapp.capture.history import History, mean, slope

_TAIL = 20  # nearer than this, an error in the fitted curve is small beside the noise
_LATEST = 2.5  # seconds within 1 d; by then the held values tell more than a curve that is a little off
_SLOWEST = 2.0  # seconds; a longer time constant is a drift, which the trend of the held values shows


class Fit(NamedTuple):
    """An exponential laid through the approach."""

    final: float
    left: float  # how far the newest update still is from it, noise aside
    updates: int  # those near enough to tell of the final value
    scatter: float  # the standard deviation of those updates about the curve
    trend: float  # how far they move away from the curve from first to last


def last_beyond(history: History, level: float, distance: float, before: int | None = None) -> int:
    """The last point at least this far from the level, or -1."""
    values = history.values
    index = (len(values) if before is None else before) - 1
    while index >= 0 and abs(values[index] - level) < distance:
        index -= 1
    return index


def exponential(history: History, level: float, distance: float) -> Fit | None:
    """Lay a curve through two far points, which noise hardly moves. None if any later point is off it."""
    times, values = history.times, history.values
    near = last_beyond(history, level, distance)
    far = last_beyond(history, level, 5 * abs(values[near] - level), near)
    if far < 0 or (values[far] - level) * (values[near] - level) < 0 or times[near] <= times[far]:
        return None
    stretch, shown = times[far:], values[far:]
    for _ in range(3):  # the final value and the curve depend on each other, but weakly
        gap = values[near] - level
        rate = math.log((values[far] - level) / gap) / (times[near] - times[far])
        left = [gap * math.exp(rate * (times[near] - when)) for when in stretch]
        finals = [value - rest for value, rest in zip(shown, left, strict=True)]
        first = next((i for i, rest in enumerate(left) if abs(rest) <= _TAIL), len(left))
        count = len(left) - first
        if count < 3 or abs(mean(finals[first:]) - level) > 3:
            return None
        level = mean(finals[first:])
    if abs(left[-1]) < math.exp(-rate * _LATEST):
        return None
    misses = [final - level for final in finals]
    if any(abs(miss) > 1.5 + 0.005 * abs(rest) for miss, rest in zip(misses, left, strict=True)):
        return None
    scatter = math.hypot(*misses[first:]) / math.sqrt(count - 1)
    trend = slope(stretch[first:], finals[first:]) * (stretch[-1] - stretch[first])
    return Fit(level, abs(left[-1]), count, scatter, abs(trend))


def unsettled(history: History, level: float, start: int) -> float:
    """How far from rest the points from `start` may be, if the slowest decay seen on the way in goes on."""
    return max(_decayed(history, level, distance, start) for distance in (1.7, 4, 12))


def _decayed(history: History, level: float, distance: float, start: int) -> float:
    times, values = history.times, history.values
    near = last_beyond(history, level, distance)
    gap = abs(values[near] - level)
    reach = min(3 * gap, 0.9 * abs(level))  # further back lies the empty pan, and not the approach
    if near < 0 or gap > 5 * distance or reach < 1.3 * gap:  # it crossed this distance in one leap
        return 0.0
    far = last_beyond(history, level, reach, near)
    if 0 <= far < near and abs(values[far] - level) > 3 * reach and abs(values[far + 1] - level) > 1.4 * gap:
        far += 1  # a leap, as when a hand lets go, says nothing of the slower decay after it
    tau = _SLOWEST if far < 0 else (times[near] - times[far]) / math.log(abs(values[far] - level) / gap)
    tau = min(max(tau, 0.01), _SLOWEST)
    return mean([gap * math.exp(min(0.0, times[near] - when) / tau) for when in times[start:]])


def rings(history: History, level: float, last: int) -> bool:
    """Whether the second before this point swung to both sides of the level, so that a mean cancels it."""
    offsets = [
        x - level for x in history.values[history.index(history.times[-1] - history.times[last] + 1) :]
    ]
    sides = sum(x for x in offsets if x > 0), -sum(x for x in offsets if x < 0)
    # One overshoot that sinks back, as after a hand, is not a ring.
    crossings = sum(a * b < 0 for a, b in pairwise(x for x in offsets if abs(x) > 1.5))
    return crossings >= 2 and min(sides) > 0.3 * max(sides) and min(max(offsets), -min(offsets)) > 3


def is_push(history: History) -> bool:
    """Whether the newest update rose by more than the movement before it explains."""
    times, values = history.times, history.values
    if len(values) < 4:
        return len(values) == 1 or values[-1] - values[-2] >= 2.5
    gain, last, before = (values[i] - values[i - 1] for i in (-1, -2, -3))
    expected = 1.5 * last * min(1.0, last / before) if last > 0 and before > 0 else 0.0
    stretch = (times[-1] - times[-2]) / max(times[-2] - times[-3], 1e-3)
    if gain < expected * max(1.0, stretch) + 2.5:
        return False
    # A ringing pan rises too, but never as fast as it has just fallen.
    return all(values[i - 1] - values[i] < gain for i in range(history.index(1.0) + 1, len(values)))
