"""A second look at a load that stays on the balance after it was taken.

No rule that takes a value promptly can see a creep that is slower than its wait. This sees it afterwards.
"""

from collections import deque
from decimal import Decimal

from benchapp.capture.history import mean
from benchapp.capture.model import Capture, Sample
from benchapp.methods.model import Measure

# In display steps.
_MOVED = 2.0  # a right capture is within 1 d of the load, and noise adds little to a mean
_HANDLED = 8.0  # so much movement within one stretch is a hand at work, and no creep


class Afterwards:
    def __init__(self, capture: Capture, step: Decimal, measure: Measure) -> None:
        self.taken = capture.sample
        self._step = step
        # Under water a stretch spans the slowest swing. In air a longer watch would only see wet soil dry.
        self._stretch, self._watch = (2.0, 15.0) if measure.in_water else (1.0, 6.0)
        self._recent: deque[tuple[float, float]] = deque([(self.taken.seconds, 0.0)])
        # A value taken by hand is on record as unsettled already.
        self.over = measure.instrument != "balance" or capture.by_hand

    def feed(self, sample: Sample) -> bool:
        """True, once, if the load has moved on although nobody touched it."""
        recent = self._recent
        self.over |= (
            sample.keyed
            or sample.seconds - self.taken.seconds > self._watch
            or sample.seconds - recent[-1][0] > 2 * self._stretch
        )
        if self.over:
            return False
        recent.append((sample.seconds, float((sample.value - self.taken.value) / self._step)))
        while len(recent) > 3 and sample.seconds - recent[1][0] >= self._stretch:
            recent.popleft()
        offsets = [offset for _, offset in recent]
        low, high = min(offsets), max(offsets)
        handled = high - low > _HANDLED
        moved = not handled and low * high > 0 and min(abs(mean(offsets)), abs(offsets[-1])) >= _MOVED
        self.over = handled or moved
        return moved
