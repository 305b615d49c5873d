"""The make-believe specimens: what a step would measure, and handling the simulated instruments."""

import random
from decimal import Decimal
from functools import cache

from benchapp.assets import RESOURCES
from benchapp.bench.settings import MEASURES
from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.model import Input, Measure, Step
from benchapp.methods.quantity import in_unit
from benchapp.methods.sheet import read_sheet
from benchapp.records.model import StoredTest
from benchapp.text import parse_toml, read_text
from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.gauges import SimulatedCaliper, SimulatedThermometer
from drivers.simulated.instrument import SimulatedInstrument


@cache
def sample(method: str) -> dict[str, Input]:
    path = RESOURCES / "samples" / f"{method}.toml"
    if not path.is_file():
        raise Refused(f"The demo has no sample sheet for {method} to play. It looks for {path}.")
    return read_sheet(parse_toml(read_text(path)))[1]


def true_value(test: StoredTest, step: Step, *, varied: bool) -> Decimal:
    """In g, mm or C: the sample sheet's value, made to suit the readings that this test has so far.

    `varied` specimens differ in size from test to test, as those of a batch must.
    """
    measure = step.measure
    assert measure
    inputs = sample(test.method) if (RESOURCES / "samples" / f"{test.method}.toml").is_file() else {}
    given = inputs.get(step.key)
    if given is None:
        return _plausible(measure)
    unit = MEASURES[measure.instrument][1]
    value = in_unit(given, unit)
    if not varied:
        return value
    twin = registry.evaluate(test.method, inputs, uncertainty=False).step(step.key)
    there = twin.measure.expected if twin and twin.measure else None
    if there and measure.expected:
        value *= measure.expected / there
    elif step.key.endswith((".wet", ".tare")) or (step.key == "moist_mass" and "submerged_mass" in inputs):
        value *= Decimal(random.Random(test.id + step.key).uniform(0.8, 1.2))
    elif step.key.startswith("trials.") or step.key.endswith(("moist_mass", "tare_mass")):
        # One factor for the whole test, so that its trials agree as those of the sample sheet do.
        value *= Decimal(random.Random(test.id).uniform(0.98, 1.02))
    return value if measure.likely is None or value in measure.likely else _plausible(measure)


def _plausible(measure: Measure) -> Decimal:
    span = measure.likely or measure.possible
    low, high = (span.low, span.high) if span else (None, None)
    if low is not None and high is not None:
        return (low + high) / 2
    return measure.expected or (low or Decimal(0)) + 100


def apply(
    instrument: SimulatedInstrument, value: Decimal, *, in_water: bool = False, leak: float = 0
) -> None:
    """Put the load on, close the jaws, or put the probe in."""
    if isinstance(instrument, SimulatedBalance):
        instrument.put(value, in_water=in_water, leak=leak)
    elif isinstance(instrument, SimulatedCaliper):
        instrument.move(value)
    elif isinstance(instrument, SimulatedThermometer):
        instrument.set_temperature(value)


def release(instrument: SimulatedInstrument) -> None:
    """Take the load off, or close the empty jaws."""
    if isinstance(instrument, SimulatedBalance):
        instrument.take_off()
    elif isinstance(instrument, SimulatedCaliper):
        instrument.move(0)
