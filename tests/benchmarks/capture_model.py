"""Seeded placings on a modelled balance. Masses are in display steps; the load goes on at time zero."""

import itertools
import math
import random
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

Curve = Callable[[float], float]
Frame = tuple[float, int, bool | None]


def _rise(tau: float, start: float = 0.0) -> Curve:
    return lambda t: 1 - math.exp((start - t) / tau) if t > start else 0.0


def _wave(rng: random.Random, size: float, hertz: tuple[float, float], decay: tuple[float, float]) -> Curve:
    omega, tau, phase = math.tau * rng.uniform(*hertz), rng.uniform(*decay), rng.uniform(0, math.tau)
    return lambda t: size * math.exp(-t / tau) * math.cos(omega * t + phase)


def _log_uniform(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def approach(rng: random.Random, load: float) -> Curve:
    rise = _rise(rng.uniform(0.1, 0.8))
    return lambda t: load * rise(t)


def ringing(rng: random.Random, load: float) -> Curve:
    """Either the whole load rings, as on a spring, or a part of it rings on top of an approach."""
    if rng.random() < 0.5:
        omega, tau = math.tau * rng.uniform(1, 2.5), rng.uniform(0.1, 0.8)
        return lambda t: load * (1 - math.exp(-t / tau) * math.cos(omega * t))
    base, wave = approach(rng, load), _wave(rng, load * _log_uniform(rng, 0.005, 0.5), (1, 2.5), (0.1, 0.8))
    return lambda t: base(t) + wave(t)


def hand(rng: random.Random, load: float, seconds: tuple[float, float] = (0.2, 1.0)) -> Curve:
    """A press with the load or just after it: smoothed by the balance, dead level, or swelling and fading."""
    tau, force, length = rng.uniform(0.1, 0.8), _log_uniform(rng, 10, load / 2), rng.uniform(*seconds)
    start = rng.choice((0.0, rng.uniform(0, 0.5)))
    rise, press, release = _rise(tau), _rise(tau, start), _rise(tau, start + length)
    shapes: tuple[Curve, ...] = (
        lambda t: press(t) - release(t),
        lambda t: float(start <= t < start + length),
        lambda t: math.sin(math.pi * (t - start) / length) if start <= t < start + length else 0.0,
    )
    shape = rng.choice(shapes)
    return lambda t: load * rise(t) + force * shape(t)


def swing(rng: random.Random, load: float, decay: tuple[float, float] = (2, 5)) -> Curve:
    base, wave = approach(rng, load), _wave(rng, rng.uniform(10, 80), (0.5, 1.2), decay)
    return lambda t: base(t) + wave(t)


def leak(rng: random.Random, load: float, gain: tuple[float, float] = (0.6, 3.0)) -> Curve:
    base, rate = rng.choice((swing, swing, swing, approach))(rng, load), rng.uniform(*gain)
    return lambda t: base(t) + rate * t


def creep(rng: random.Random, load: float) -> Curve:
    """A second, slower time constant."""
    size = rng.choice((-1, 1)) * rng.uniform(3, 30)
    fast, slow = approach(rng, load - size), _rise(rng.uniform(1, 2))
    return lambda t: fast(t) + size * slow(t)


def two_parts(rng: random.Random, load: float) -> Curve:
    tau, share = rng.uniform(0.1, 0.8), rng.uniform(0.2, 0.95)
    first, second = _rise(tau), _rise(tau, rng.uniform(0.3, 1.5))
    return lambda t: load * (share * first(t) + (1 - share) * second(t))


def draught(rng: random.Random, load: float) -> Curve:
    """Gusts of several steps that die away after eight seconds."""
    base, size = approach(rng, load), rng.uniform(2, 8)
    gusts = [_wave(rng, size, (0.2, 1.5), (1e6, 1e6)) for _ in range(3)]
    return lambda t: base(t) + sum(gust(t) for gust in gusts) * min(1.0, math.exp(2 * (8 - t)))


def drift(rng: random.Random, load: float) -> Curve:
    base, rate = approach(rng, load), rng.choice((-1, 1)) * rng.uniform(1.5, 3)
    return lambda t: base(t) + rate * t


@dataclass(frozen=True)
class Case:
    name: str
    curve: Callable[[random.Random, float], Curve]
    in_water: bool = False
    settles: bool = True  # if not, any capture is wrong
    scatter: float = 0.0  # normal noise up to this standard deviation, in place of the bounded noise
    uneven: bool = False  # frames are stamped late by up to 40 ms, and one in ten is lost


MODEL = (
    Case("Approach", approach),
    Case("Ringing", ringing),
    Case("Hand", hand),
    Case("Swing", swing, in_water=True),
    Case("Leak", leak, in_water=True, settles=False),
)

BEYOND = (
    Case("Approach, uneven and lost frames", approach, uneven=True),
    Case("Approach, normal noise to 0.45 d", approach, scatter=0.45),
    Case("Second time constant, 3 to 30 d over 1 to 2 s", creep),
    Case("Hand resting for 1 to 1.5 s", lambda rng, load: hand(rng, load, (1.0, 1.5))),
    Case("Load in two parts, up to 1.5 s apart", two_parts),
    Case("Draught for 8 s", draught),
    Case("Drift in air, 1.5 to 3 d/s", drift, settles=False),
    Case("Swing, uneven and lost frames", swing, in_water=True, uneven=True),
    Case("Swing, normal noise to 0.45 d", swing, in_water=True, scatter=0.45),
    Case("Leak, normal noise to 0.45 d", leak, in_water=True, settles=False, scatter=0.45),
    Case("Slow leak, 0.25 to 0.6 d/s", lambda rng, load: leak(rng, load, (0.25, 0.6)), True, settles=False),
    Case("Swing that is gone in 2 to 5 s", lambda rng, load: swing(rng, load, (0.5, 1.25)), in_water=True),
    Case("Bubbles, 0.6 to 3 d/s", lambda rng, load: leak(rng, load, (-3, -0.6)), True, settles=False),
)


#: Updates a second, frames for each update, and whether there is a flag.
LINES = tuple(itertools.product((5, 10, 20), (1, 8), (False, True)))


class Placing:
    """One load on one balance. The same case and seed always give the same frames."""

    LEAD_SECONDS = 1.5

    def __init__(self, case: Case, seed: int) -> None:
        rng = random.Random(f"{case.name} {seed}")
        self.case = case
        self.rate, self.repeats, self.flagged = LINES[seed % len(LINES)]
        self.load = rng.uniform(2000, 40_000)  # not a whole number of steps
        self._curve = case.curve(rng, self.load)
        self._noise = rng.uniform(0, case.scatter or 0.5)
        self._start = rng.random() / self.rate - self.LEAD_SECONDS
        self._seed = rng.random()
        self.seconds = 40 if case.in_water else 20  # then the operator gives up

    def _updates(self) -> Iterator[tuple[float, float]]:
        for count in range(int((self.seconds + self.LEAD_SECONDS) * self.rate)):
            t = self._start + count / self.rate
            yield t, self._curve(t) if t > 0 else 0.0

    def limit(self) -> float:
        """The update from which the noise-free display stays within 1 d of the load."""
        return max(t for t, mass in self._updates() if abs(round(mass) - self.load) > 1) + 1 / self.rate

    def frames(self) -> Iterator[Frame]:
        rng = random.Random(self._seed)
        # The flag comes too early: as soon as 0.2 s of the display lies within 3 d.
        recent: deque[int] = deque(maxlen=self.rate // 5 + 1)
        stamp = -math.inf
        for t, mass in self._updates():
            noise = rng.gauss(0, 1) if self.case.scatter else rng.uniform(-1, 1)
            recent.append(shown := round(mass + self._noise * noise))
            flag = max(recent) - min(recent) <= 3 if self.flagged else None
            for repeat in range(self.repeats):
                sent = t + repeat / (self.rate * self.repeats)
                if not self.case.uneven:
                    yield sent, shown, flag
                elif rng.random() > 0.1:
                    yield (stamp := max(stamp, sent + rng.uniform(0, 0.04))), shown, flag
