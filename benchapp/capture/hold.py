"""A band held for a time: the test for calipers and thermometers."""

from collections import deque
from collections.abc import Mapping

from benchapp.capture.rule import Verdict


class Hold:
    name = "hold"

    def __init__(self, seconds: float, spread: float) -> None:
        self._seconds = seconds
        self.half_width = spread / 2
        self._points: deque[tuple[float, float]] = deque(maxlen=2000)

    def settings(self) -> Mapping[str, str]:
        return {"hold": f"{self._seconds:g} s"}

    def add(self, seconds: float, value: float) -> None:
        self._points.append((seconds, value))
        while len(self._points) > 3 and seconds - self._points[1][0] >= self._seconds:
            self._points.popleft()

    def judge(self) -> Verdict:
        values = [value for _, value in self._points]
        held = self._points[-1][0] - self._points[0][0] >= self._seconds and len(values) >= 3
        return Verdict(values[-1], held and max(values) - min(values) <= 2 * self.half_width + 1e-6)
