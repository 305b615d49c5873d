"""Which test of stability, which readiness and which words go with each kind of instrument."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from benchapp.capture.air import InAir
from benchapp.capture.history import Trouble
from benchapp.capture.hold import Hold, Levelled
from benchapp.capture.model import Previous
from benchapp.capture.readiness import Jaws, Pan, Readiness
from benchapp.capture.rule import Rule
from benchapp.capture.water import InWater
from benchapp.methods.model import Measure


@dataclass(frozen=True)
class Profile:
    unit: str
    stale_seconds: float  # a longer silence ends the evidence
    rule: Callable[[float], Rule]  # makes a fresh test for a display step
    readiness: Readiness
    settling: str
    troubles: Mapping[Trouble, str]


_IN_AIR = {
    Trouble.RISING: "The reading keeps rising. Is the load still warm, or taking up moisture?",
    Trouble.FALLING: "The reading keeps falling. Suspect drying: cover the load.",
    Trouble.UNSTEADY: "The reading will not settle. Suspect a draught or vibration.",
}
_IN_WATER = {
    Trouble.RISING: "The reading keeps rising. Suspect a leak in the wax coat.",
    Trouble.FALLING: "The reading keeps falling. Suspect bubbles on the specimen or the basket.",
    Trouble.UNSTEADY: "The reading will not settle. Suspect a draught, vibration or moving water.",
}
_CALIPER = dict.fromkeys(Trouble, "The reading will not settle. Hold the jaws lightly and still.")
_THERMOMETER = {
    Trouble.RISING: "The temperature is still rising. Leave the probe in the water.",
    Trouble.FALLING: "The temperature is still falling. Leave the probe in the water.",
    Trouble.UNSTEADY: "The temperature will not settle. Stir the water and keep the probe under it.",
}


def profile(measure: Measure, step: Decimal, strict: bool, previous: Previous | None) -> Profile:
    longer = 2 if strict else 1
    if measure.instrument == "balance":
        return Profile(
            "g",
            2.0,
            lambda _: InWater(strict) if measure.in_water else InAir(strict),
            Pan(step, previous, measure.in_water, strict),
            "Settling. Keep your hands clear.",
            _IN_WATER if measure.in_water else _IN_AIR,
        )
    if measure.instrument == "caliper":
        return Profile(
            "mm", 2.0, lambda _: Hold(1.2 * longer), Jaws(step, previous), "Hold it still.", _CALIPER
        )
    if measure.instrument == "thermometer":
        return Profile(
            "C",
            6.0,
            lambda d: Levelled(6 * longer, d),
            Readiness(step, previous),
            "Settling. Leave the probe in the water.",
            _THERMOMETER,
        )
    raise ValueError(f"No rule captures a {measure.instrument}.")
