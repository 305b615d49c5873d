"""The display step as seen on the wire, which may be coarser than the one on the balance's label."""

from collections import deque
from decimal import Decimal

#: A step of so many last digits, and how many different values in a row must be multiples of it.
#: Each run would come about by chance once in a million.
_RUNS = {50: 4, 20: 5, 10: 6, 5: 9, 2: 20}


class StepTracker:
    """Finds the step from the decimals sent and from what recent values have in common."""

    def __init__(self) -> None:
        self.step: Decimal | None = None
        self._digit: Decimal | None = None
        self._runs = dict.fromkeys(_RUNS, 0)
        self._size = 1
        self._recent: deque[int] = deque(maxlen=32)

    def feed(self, displayed: Decimal, factor: Decimal = Decimal(1)) -> Decimal:
        """Take a value with its displayed digits, and what its unit is in g, mm or C; give the step."""
        exponent = int(displayed.as_tuple().exponent)
        digit = factor.scaleb(exponent)
        if digit != self._digit:
            self._digit = digit
            self._runs = dict.fromkeys(_RUNS, 0)
            self._recent.clear()
            self._size = 1
        count = int(displayed.scaleb(-exponent))
        if count and count not in self._recent:
            self._recent.append(count)
            self._runs = {size: 0 if count % size else run + 1 for size, run in self._runs.items()}
            self._size = next((size for size in _RUNS if self._is_step(size)), 1)
        self.step = digit * self._size
        return self.step

    def _is_step(self, size: int) -> bool:
        if self._runs[size] < _RUNS[size]:
            return False
        # Check weights are round numbers too, but only a coarse display moves by one such step.
        return size == self._size or any(count + size in self._recent for count in self._recent)
