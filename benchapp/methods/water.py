"""The density of water, and the readings that every weighing in or of water shares."""

from dataclasses import replace
from decimal import Decimal

from benchapp.methods.model import BalanceNeed, Field, Kind, Measure, Span
from benchapp.methods.value import Value, between, near
from benchapp.methods.worksheet import Worksheet

#: The bounds of a weighing under water, which is negative for what floats.
SIGNED = Span(Decimal(-(10**7)), Decimal(10**7), "It must be within 10 000 kg of zero.")
_LIQUID = between(0, 40, "The water must be from 0 to 40 °C.")
_THERMOMETER = Measure("thermometer", _LIQUID, between(10, 35, "That is far from room temperature."))
_A1, _A2, _A3, _A4, _A5 = map(Decimal, ("3.983035", "301.797", "522528.9", "69.34881", "0.999974950"))


def density_at(celsius: Value) -> Value:
    """Air-free water in Mg/m³ from 0 to 40 °C (Tanaka and others 2001, Metrologia 38, 301)."""
    above = celsius - _A1
    return _A5 * (1 - above * above * (celsius + _A2) / (_A3 * (celsius + _A4)))


def temperature_field(path: str = "water_temperature", label: str = "Water temperature") -> Field:
    return Field(path, label, Kind.TEMPERATURE, "C", within=_LIQUID)


def measure_density(t: Worksheet, clause: str, path: str = "water_temperature") -> Value:
    instruction = "Put the probe in the water and let it settle."
    return density_at(t.measure(path, instruction, _THERMOMETER, "water-temperature", clause))


def fill(
    t: Worksheet,
    path: str,
    empty: Value,
    about: Value,
    balance: BalanceNeed,
    clause: str,
    *,
    optional: bool = False,
    needed: bool = True,
) -> Value:
    """The mass of water that fills a container under a glass plate. `about` is its likely volume."""
    likely = near(
        empty + about,
        about * Decimal("0.03"),
        "That is far from the volume expected. Is it full, with no air under the plate?",
    )
    how = Measure(
        "balance",
        between(empty.otherwise(0) + 1, None, "Full of water, it must be heavier than empty."),
        likely if about.known else between(empty + 100, None, "That is little more than empty. Is it full?"),
        balance=replace(balance, load=(empty + about).or_none),
    )
    instruction = "Fill it with water and slide the plate on, trapping no air. Dry the outside and weigh it."
    return (
        t.measure(path, instruction, how, "plate-water", clause, optional=optional, needed=needed, warn=False)
        - empty
    )
