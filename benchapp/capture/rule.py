"""What every test of stability has in common. Values here are floats, counted in display steps."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from benchapp.capture.history import History, Trouble, mean


class Verdict(NamedTuple):
    centre: float  # where the reading seems to rest
    steady: bool = False  # the newest value may be taken
    trouble: Trouble | None = None


class Rule(ABC):
    """A test of stability over time, which also says why a reading does not pass it."""

    name: ClassVar[str]  # stored with each reading; its number changes when the rule does
    half_width: float
    #: A restless reading is explained from this many seconds, and called unsteady after five times as many.
    explain_seconds: ClassVar[float]
    least_drift = 0.4

    def __init__(self, memory_seconds: float) -> None:
        self._history = History(memory_seconds)
        self._verdict: Verdict | None = None
        self._trouble: Trouble | None = None
        self._restless_since: float | None = None
        self._findings: deque[Trouble | None] = deque(maxlen=4)
        self._explained = -float("inf")

    @abstractmethod
    def settings(self) -> Mapping[str, str]:
        """What the record needs to know of the test that the newest value passed."""

    @abstractmethod
    def _resting_at(self) -> float | None:
        """Where the reading rests, if the newest value may be taken."""

    def _note_update(self) -> None:  # noqa: B027 - most rules need only the history
        """Called after each update of the display, judged or not."""

    def add(self, seconds: float, value: float) -> None:
        if self._history.add(seconds, value):
            if self._verdict is None:  # nobody asked about the last update, so there was no load to judge
                self._restless_since = self._trouble = None
            self._verdict = None
            self._note_update()

    def judge(self) -> Verdict:
        if self._verdict is None:
            centre = self._resting_at()
            if centre is None:
                recent = self._history.values[self._history.index(self.explain_seconds / 8) :]
                self._verdict = Verdict(mean(recent), False, self._explain())
            else:
                self._restless_since = self._trouble = None
                self._verdict = Verdict(centre, True)
        return self._verdict

    def _explain(self) -> Trouble | None:
        now = self._history.times[-1]
        if self._restless_since is None:
            self._restless_since = now
            self._findings.clear()
        waited = now - self._restless_since
        # Once a second is cheap, and slow enough to read.
        if waited >= self.explain_seconds and now - self._explained >= 1:
            self._explained = now
            found = self._history.trouble(self.explain_seconds, self.least_drift)
            self._findings.append(found)
            # Noise may suggest a cause, or hide it, for a second; the message must not flicker with it.
            if found and self._findings.count(found) >= 2:
                self._trouble = found
            elif self._trouble not in self._findings or self._trouble is None:
                self._trouble = Trouble.UNSTEADY if waited >= 5 * self.explain_seconds else None
        return self._trouble
