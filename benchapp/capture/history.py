"""The last seconds of a display, one point for each of its updates, and what they say of a restless one."""

from bisect import bisect_left
from collections import deque
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise

_MOST_POINTS = 2000


class Trouble(Enum):
    """Why a reading will not settle."""

    RISING = auto()
    FALLING = auto()
    UNSTEADY = auto()


def mean(values: Sequence[float]) -> float:
    return sum(values) / len(values)


def slope(times: Sequence[float], values: Sequence[float]) -> float:
    """The least-squares slope, or zero where no time has passed."""
    middle = mean(times)
    spread = sum((t - middle) ** 2 for t in times)
    return sum((t - middle) * x for t, x in zip(times, values, strict=True)) / spread if spread else 0.0


class History:
    """Fast polling repeats each update many times. Repeats are no evidence, so they are left out."""

    def __init__(self, seconds: float) -> None:
        self.times: list[float] = []
        self.values: list[float] = []
        self._seconds = seconds
        self._period = 0.2  # between updates; the slowest usual, until a moving load shows better
        self._periods = deque([self._period] * 5, maxlen=5)
        self._polled = self._jumped = -float("inf")

    def add(self, seconds: float, value: float) -> bool:
        """Whether the sample was a new update."""
        times, values = self.times, self.values
        since_poll, self._polled = seconds - self._polled, seconds
        if values and value == values[-1]:
            if since_poll < self._period / 2 and seconds - times[-1] < 0.9 * self._period:
                return False
        elif values and abs(value - values[-1]) >= 3:
            # A display that is moving fast changes at every update.
            if seconds - self._jumped <= 1.1:
                self._periods.append(seconds - self._jumped)
                self._period = sorted(self._periods)[2]
            self._jumped = seconds
        times.append(seconds)
        values.append(value)
        if seconds - times[0] > 1.5 * self._seconds or len(times) > _MOST_POINTS:
            old = max(self.index(self._seconds) - 1, len(times) - _MOST_POINTS // 2)
            del times[:old], values[:old]
        return True

    def index(self, seconds_ago: float) -> int:
        """The first point that is no older than this."""
        return bisect_left(self.times, self.times[-1] - seconds_ago - 1e-6)

    def covering(self, seconds: float, points: int) -> int:
        """The start of the last stretch this long and with this many points; below 0 if there is none."""
        return min(self.index(seconds - 2e-6) - 1, len(self.times) - points)

    def trouble(self, seconds: float, least: float) -> Trouble | None:
        """Compare the thirds of the last seconds. A change of under `least` from one to the next is none."""
        edges = [*(self.index(seconds * part / 3) for part in (3, 2, 1)), len(self.times)]
        thirds = [self.values[start:end] for start, end in pairwise(edges)]
        if not all(thirds):
            return None
        first, second = (mean(later) - mean(earlier) for earlier, later in pairwise(thirds))
        before, _, now = (max(third) - min(third) for third in thirds)
        # An approach slows down and a swing outweighs its own means; a drift does neither.
        if abs(first) >= least and 0.6 <= second / first <= 1.7 and abs(second) >= 0.4 * now:
            return Trouble.RISING if second > 0 else Trouble.FALLING
        return Trouble.UNSTEADY if now > 2.5 and 0.8 * before <= now <= 4 * before else None
